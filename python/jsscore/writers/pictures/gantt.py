"""One schedule as a Gantt chart."""

import colorsys

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from jsscore.model.instance import Instance
from jsscore.model.schedule import Schedule
from jsscore.writers.pictures.axes import add_legend, given_or_new, shortened

MAX_LEGEND_JOBS = 20
MAX_MACHINE_LABELS = 50


def gantt(schedule: Schedule, ax: Axes | None = None) -> Axes:
    """A row a machine and a colour a job."""
    shop, flat = schedule.instance, schedule.instance._flat
    ax = given_or_new(ax, gantt_size(shop))
    start, width = schedule._starts / flat.time_scale, flat.duration / flat.time_scale
    corners_x = np.stack([start, start + width, start + width, start], axis=1)
    corners_y = flat.machine[:, None] + np.array([-0.4, -0.4, 0.4, 0.4])
    colours = np.array([_job_colour(job) for job in range(shop.n_jobs)])
    bars = PolyCollection(
        list(np.stack([corners_x, corners_y], axis=2)),
        facecolors=colours[flat.job],
        edgecolors="white",
        linewidths=0.6 if shop.n_operations <= 500 else 0,
    )
    ax.add_collection(bars)
    span = schedule.makespan or 1
    ax.set(
        xlim=(0, span * 1.01), ylim=(shop.n_machines - 0.4, -0.6), xlabel="time", ylabel="machine"
    )
    rows = range(0, shop.n_machines, -(-shop.n_machines // MAX_MACHINE_LABELS))
    ax.set_yticks(rows, [shortened(shop.machine_names[row]) for row in rows], parse_math=False)
    ax.set_title(shortened(shop.name), loc="left", parse_math=False)
    ax.spines[["top", "right"]].set_visible(False)
    names = [shortened(name) for name in shop.job_names]
    if shop.n_machines <= MAX_MACHINE_LABELS:
        characters = width / span * ax.bbox.width / ax.figure.dpi * 13
        for op in np.flatnonzero(characters > np.array(list(map(len, names)))[flat.job] + 0.3):
            place = (start[op] + width[op] / 2, flat.machine[op])
            ax.text(*place, names[flat.job[op]], ha="center", va="center", size=8, parse_math=False)
    if shop.n_jobs <= MAX_LEGEND_JOBS:
        patches = [Patch(color=tuple(colour)) for colour in colours]
        add_legend(ax, patches, names, title="job", loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def gantt_size(shop: Instance) -> tuple[float, float]:
    legend_rows = shop.n_jobs if shop.n_jobs <= MAX_LEGEND_JOBS else 0
    height = 1.4 + max(0.32 * min(shop.n_machines, 30), 0.2 * legend_rows, 1.5)
    return 11 if shop.n_operations <= 500 else 15, height


def _job_colour(job: int) -> tuple[float, float, float]:
    """Hues a golden angle apart, as in the report page."""
    return colorsys.hls_to_rgb((210 + job * 137.508) % 360 / 360, 0.74 if job % 2 else 0.64, 0.58)
