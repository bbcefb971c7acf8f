"""One schedule as a Gantt chart."""

import colorsys
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from jsscore.model.arrays import Indices, Ticks
from jsscore.model.instance import Instance
from jsscore.model.schedule import Schedule
from jsscore.writers.closed_time import closed_stretches
from jsscore.writers.pictures.axes import add_legend, given_or_new, shortened

MAX_LEGEND_JOBS = 20
MAX_MACHINE_LABELS = 50
SETUP, CLOSED = "#3b4452", "#e3e6eae0"


def gantt(schedule: Schedule, ax: Axes | None = None) -> Axes:
    """A row a machine and a colour a job. Set-ups are dark, and closed time veils its pauses."""
    shop, flat, machines = schedule.instance, schedule.instance._flat, schedule._machines
    ax = given_or_new(ax, gantt_size(shop))

    def draw(rows: Indices, begins: Ticks, ends: Ticks, height: float, **style: Any) -> None:
        corners_x = np.stack([begins, ends, ends, begins], axis=1) / flat.time_scale
        corners_y = rows[:, None] + height / 2 * np.array([-1, -1, 1, 1])
        ax.add_collection(PolyCollection(list(np.stack([corners_x, corners_y], axis=2)), **style))

    colours = np.array([_job_colour(job) for job in range(shop.n_jobs)])
    outline = {"edgecolors": "white", "linewidths": 0.6 if shop.n_operations <= 500 else 0}
    draw(machines, schedule._starts, schedule._ends, 0.8, facecolors=colours[flat.job], **outline)
    keys: list[tuple[Patch, str]] = []
    if (set_up := schedule._setups > 0).any():
        begins, ends = schedule._setup_starts[set_up], schedule._starts[set_up]
        draw(machines[set_up], begins, ends, 0.4, facecolors=SETUP, linewidths=0)
        keys.append((Patch(color=SETUP), "set-up"))
    calendars = closed_stretches(shop, int(schedule._completions.max()))
    if closed := [
        (row, *each) for rows, stretches in calendars for row in rows for each in stretches
    ]:
        table = np.array(closed)
        draw(table[:, 0], table[:, 1], table[:, 2], 1, facecolors=CLOSED, linewidths=0)
        keys.append((Patch(color=CLOSED), "closed"))
    start, width = schedule._starts / flat.time_scale, schedule._durations / flat.time_scale
    span = schedule.makespan or 1
    ax.set(
        xlim=(0, span * 1.01),
        ylim=(shop.n_machines - 0.4, -0.6),
        xlabel=f"time, {shop.unit}s" if shop.unit else "time",
        ylabel="machine",
    )
    rows = range(0, shop.n_machines, -(-shop.n_machines // MAX_MACHINE_LABELS))
    ax.set_yticks(rows, [shortened(shop.machine_names[row]) for row in rows], parse_math=False)
    ax.set_title(shortened(shop.name), loc="left", parse_math=False)
    ax.spines[["top", "right"]].set_visible(False)
    names = [shortened(name) for name in shop.job_names]
    if shop.n_machines <= MAX_MACHINE_LABELS:
        characters = width / span * ax.bbox.width / ax.figure.dpi * 13
        for op in np.flatnonzero(characters > np.array(list(map(len, names)))[flat.job] + 0.3):
            place = (start[op] + width[op] / 2, machines[op])
            ax.text(*place, names[flat.job[op]], ha="center", va="center", size=8, parse_math=False)
    if shop.n_jobs <= MAX_LEGEND_JOBS:
        keys[:0] = zip((Patch(color=tuple(colour)) for colour in colours), names, strict=True)
    if keys:
        patches, labels = zip(*keys, strict=True)
        title = "job" if shop.n_jobs <= MAX_LEGEND_JOBS else None
        add_legend(ax, patches, labels, title=title, loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def gantt_size(shop: Instance) -> tuple[float, float]:
    legend_rows = shop.n_jobs if shop.n_jobs <= MAX_LEGEND_JOBS else 0
    height = 1.4 + max(0.32 * min(shop.n_machines, 30), 0.2 * legend_rows, 1.5)
    return 11 if shop.n_operations <= 500 else 15, height


def _job_colour(job: int) -> tuple[float, float, float]:
    """Hues a golden angle apart, as in the report page."""
    return colorsys.hls_to_rgb((210 + job * 137.508) % 360 / 360, 0.74 if job % 2 else 0.64, 0.58)
