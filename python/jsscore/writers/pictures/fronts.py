"""Fronts in the plane of their objectives."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from jsscore.errors import SettingsError
from jsscore.model.arrays import Floats
from jsscore.model.findings import Findings
from jsscore.model.instance import Instance
from jsscore.model.objectives import OBJECTIVES
from jsscore.model.settings import Settings
from jsscore.writers.pictures.axes import add_legend, axes_or_new, shortened
from jsscore.writers.pictures.fonts import Lettering

SIZE = (7, 4.5)


class Runs(Protocol):
    """A group of a batch's summary."""

    instance: Instance
    settings: Settings

    @property
    def runs(self) -> int: ...
    @property
    def label(self) -> str: ...
    def attainment(self, percent: float) -> Floats: ...


def front(*results: Findings, labels: Sequence[str] | None = None, ax: Axes | None = None) -> Axes:
    """One front with its balanced choice ringed, or several overlaid.

    One objective alone is on both axes.
    """
    if len({result.objectives for result in results}) != 1:
        raise SettingsError("give one or more results, all with the same objectives")
    if labels is not None and len(labels) != len(results):
        raise SettingsError(f"there are {len(labels)} labels for {len(results)} results")
    ax = axes_or_new(ax, SIZE)
    lines = [
        ax.step(*result.values.T[[0, -1]], "o-", where="post", markersize=4.5)[0]
        for result in results
    ]
    if labels is None and len(results) == 1:
        lines = ax.plot(
            *np.take(results[0].balanced().values, [0, -1]),
            "o",
            color="C1",
            markersize=12,
            mfc="none",
        )
        labels = ["balanced"]
    labels = labels or [f"{result.method}, seed {result.seed}" for result in results]
    _describe(ax, results[0].objectives, results[0].instance, lines, labels)
    return ax


def attainment(*groups: Runs, ax: Axes | None = None) -> Axes:
    """What half of each group's runs reach, in a band from what one does to what all do."""
    if len({group.settings.objectives for group in groups}) != 1 or not all(g.runs for g in groups):
        raise SettingsError("give one or more groups with finished runs and the same objectives")
    ax = axes_or_new(ax, SIZE)
    surfaces = [
        [group.attainment(percent)[:, [0, -1]] for percent in (0, 50, 100)] for group in groups
    ]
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
    labels, title = [group.label for group in groups], "median run, in a band from best to worst"
    _describe(ax, groups[0].settings.objectives, groups[0].instance, lines, labels, title)
    return ax


def _describe(
    ax: Axes,
    objectives: tuple[str, ...],
    shop: Instance,
    lines: Sequence[Line2D],
    labels: Sequence[str],
    legend_title: str | None = None,
) -> None:
    name = shortened(shop.name)
    lettering = Lettering([name, *map(str, labels)])
    add_legend(ax, lines, labels, lettering, title=legend_title)
    ax.set(xlabel=OBJECTIVES[objectives[0]].label, ylabel=OBJECTIVES[objectives[-1]].label)
    ax.set_title(lettering.text(name), loc="left", **lettering.style)
    ax.ticklabel_format(useOffset=False)
    ax.grid(alpha=0.3)
    ax.spines[["top", "right"]].set_visible(False)
