"""Matplotlib pictures. Each function draws on `ax`, or on a new figure, and returns the axes."""

import colorsys
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from jsscore.batches.summary import Group
from jsscore.errors import SettingsError, printable
from jsscore.instance import Instance
from jsscore.objectives import OBJECTIVES
from jsscore.result import Result
from jsscore.schedule import Schedule

__all__ = ["attainment", "front", "gantt", "trace"]

MAX_LEGEND_JOBS = 20
MAX_MACHINE_LABELS = 50
MAX_LABEL_LENGTH = 28


def front(*results: Result, labels: Sequence[str] | None = None, ax: Axes | None = None) -> Axes:
    """One front with its balanced choice ringed, or several overlaid."""
    if len({result.objectives for result in results}) != 1:
        raise SettingsError("give one or more results, all with the same objectives")
    if labels is not None and len(labels) != len(results):
        raise SettingsError(f"there are {len(labels)} labels for {len(results)} results")
    ax = _axes(ax, (7, 4.5))
    lines = [ax.step(*result.values.T, "o-", where="post", markersize=4.5)[0] for result in results]
    if labels is None and len(results) == 1:
        lines = ax.plot(*results[0].balanced().values, "o", color="C1", markersize=12, mfc="none")
        labels = ["balanced"]
    _legend(ax, lines, labels or [f"{result.method}, seed {result.seed}" for result in results])
    _label_objectives(ax, results[0].objectives, results[0].instance)
    return ax


def gantt(schedule: Schedule, ax: Axes | None = None) -> Axes:
    """A row a machine and a colour a job."""
    shop, flat = schedule.instance, schedule.instance._flat
    ax = _axes(ax, gantt_size(shop))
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
    ax.set_yticks(rows, [_shown(shop.machine_names[row]) for row in rows], parse_math=False)
    ax.set_title(_shown(shop.name), loc="left", parse_math=False)
    ax.spines[["top", "right"]].set_visible(False)
    names = [_shown(name) for name in shop.job_names]
    if shop.n_machines <= MAX_MACHINE_LABELS:
        characters = width / span * ax.bbox.width / ax.figure.dpi * 13
        for op in np.flatnonzero(characters > np.array(list(map(len, names)))[flat.job] + 0.3):
            place = (start[op] + width[op] / 2, flat.machine[op])
            ax.text(*place, names[flat.job[op]], ha="center", va="center", size=8, parse_math=False)
    if shop.n_jobs <= MAX_LEGEND_JOBS:
        patches = [Patch(color=tuple(colour)) for colour in colours]
        _legend(ax, patches, names, title="job", loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def trace(result: Result, ax: Axes | None = None) -> Axes:
    """Each phase's current and best value, and its temperature on a second axis."""
    if not result.trace:
        raise SettingsError("the result has no trace; solve with method paper and trace=True")
    ax = _axes(ax, (8, 4.5))
    thermometer = ax.twinx()
    lines, labels, offset = [], [], 0
    for number, phase in enumerate(result.trace):
        moves, colour = phase.move + offset, f"C{number}"
        lines += ax.plot(moves, phase.current, color=colour, linewidth=0.6, alpha=0.5)
        lines += ax.step(moves, phase.best, where="post", color=colour)
        labels += [f"{kind} {OBJECTIVES[phase.objective].label}" for kind in ("current", "best")]
        cooling = thermometer.plot(moves, phase.temperature, ":", color="0.4")
        offset = int(moves.max(initial=offset))
    _legend(ax, lines + cooling, [*labels, "temperature"], loc="upper right")
    ax.set(xlabel="move", ylabel="value")
    thermometer.set(yscale="log", ylabel="temperature")
    return ax


def attainment(*groups: Group, ax: Axes | None = None) -> Axes:
    """What half of each group's runs reach, in a band from what one does to what all do."""
    if len({group.settings.objectives for group in groups}) != 1 or not all(g.runs for g in groups):
        raise SettingsError("give one or more groups with finished runs and the same objectives")
    ax = _axes(ax, (7, 4.5))
    surfaces = [[group.attainment(percent) for percent in (0, 50, 100)] for group in groups]
    points = np.vstack([surface for three in surfaces for surface in three])
    right, top = points.max(axis=0) + 0.05 * np.maximum(np.ptp(points, axis=0), 1e-9)
    lines = []
    for three in surfaces:
        best, median, worst = (
            np.vstack([[each[0, 0], top], np.repeat(each, 2, axis=0), [right, each[-1, 1]]])
            for each in three
        )
        for stairs in (best, median, worst):
            stairs[1:-1:2, 1] = stairs[:-2:2, 1]
        lines += ax.plot(*median.T)
        band = np.vstack([best, worst[::-1]])
        ax.fill(*band.T, color=lines[-1].get_color(), alpha=0.15, linewidth=0)
    _legend(
        ax,
        lines,
        [group.label for group in groups],
        title="median run, in a band from best to worst",
    )
    _label_objectives(ax, groups[0].settings.objectives, groups[0].instance)
    return ax


def gantt_size(shop: Instance) -> tuple[float, float]:
    legend_rows = shop.n_jobs if shop.n_jobs <= MAX_LEGEND_JOBS else 0
    height = 1.4 + max(0.32 * min(shop.n_machines, 30), 0.2 * legend_rows, 1.5)
    return 11 if shop.n_operations <= 500 else 15, height


def _axes(ax: Axes | None, size: tuple[float, float]) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot  # only now, since it picks a window system

    return pyplot.figure(figsize=size, layout="constrained").add_subplot()


def _job_colour(job: int) -> tuple[float, float, float]:
    """Hues a golden angle apart, as in the report page."""
    return colorsys.hls_to_rgb((210 + job * 137.508) % 360 / 360, 0.74 if job % 2 else 0.64, 0.58)


def _shown(name: str) -> str:
    return printable(name if len(name) <= MAX_LABEL_LENGTH else name[: MAX_LABEL_LENGTH - 1] + "…")


def _legend(
    ax: Axes, handles: Sequence[Line2D | Patch], labels: Sequence[str], **options: Any
) -> None:
    # Set afterwards: Matplotlib hides labels that begin with "_", and typesets those with "$".
    legend = ax.legend(handles, ["?"] * len(handles), frameon=False, fontsize=9, **options)
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(text=label, parse_math=False)


def _label_objectives(ax: Axes, objectives: tuple[str, str], shop: Instance) -> None:
    ax.set(xlabel=OBJECTIVES[objectives[0]].label, ylabel=OBJECTIVES[objectives[1]].label)
    ax.set_title(_shown(shop.name), loc="left", parse_math=False)
    ax.ticklabel_format(useOffset=False)
    ax.grid(alpha=0.3)
    ax.spines[["top", "right"]].set_visible(False)
