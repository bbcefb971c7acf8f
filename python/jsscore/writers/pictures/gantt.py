"""One schedule as a Gantt chart."""

import colorsys
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from jsscore.model.arrays import Floats, Indices, Ticks
from jsscore.model.dates import SECONDS
from jsscore.model.instance import Instance, flat_of
from jsscore.model.schedule import Schedule, arrays_of
from jsscore.writers.closed_time import closed_stretches
from jsscore.writers.dates import has_dates
from jsscore.writers.pictures.axes import add_legend, add_title, axes_or_new, shortened

MAX_LEGEND_JOBS = 20
MAX_MACHINE_LABELS = 70
MAX_LABELLED_BARS = 500
SETUP, CLOSED, LATE = "#3b4452", "#e3e6eae0", "#c62828"


def gantt(schedule: Schedule, ax: Axes | None = None) -> Axes:
    """A row a machine and a colour a job, on an axis of dates if the shop has them.

    Set-ups are dark, closed time veils pauses, and work too late for its due date is red.
    """
    chart = _Chart(schedule, axes_or_new(ax, gantt_size(schedule.instance)))
    chart.draw_operations()
    chart.draw_marks()
    chart.draw_axes()
    chart.draw_names()
    return chart.ax


def gantt_size(shop: Instance) -> tuple[float, float]:
    legend_rows = shop.n_jobs + 4 if shop.n_jobs <= MAX_LEGEND_JOBS else 0
    rows = min(0.32 * shop.n_machines, 9.6)
    return 11 if shop.n_operations <= 500 else 15, 1.4 + max(rows, 0.2 * legend_rows, 1.5)


class _Chart:
    def __init__(self, schedule: Schedule, ax: Axes) -> None:
        self.arrays, self.ax, self.shop = arrays_of(schedule), ax, schedule.instance
        self.flat, self.machines = flat_of(self.shop), self.arrays.machines
        self.dated = has_dates(schedule)
        self.end = max(int(self.arrays.completions.max()), 1)
        self.colours = np.array([_job_colour(job) for job in range(self.shop.n_jobs)])
        self.keys: list[tuple[Any, str]] = []

    def x(self, ticks: Ticks) -> Floats:
        """Matplotlib counts dates in days."""
        times: Floats = ticks / self.flat.time_scale
        if self.dated:
            origin: float = dates.date2num(self.shop.date(0))  # type: ignore[no-untyped-call]
            return origin + times * (SECONDS[str(self.shop.unit)] / SECONDS["day"])
        return times

    def bars(
        self, rows: Indices, spans: tuple[Ticks, Ticks], band: tuple[float, float], **style: Any
    ) -> None:
        xs = self.x(np.stack([spans[0], spans[1], spans[1], spans[0]], axis=1))
        ys = rows[:, None] + np.repeat(band, 2)
        corners: Any = np.stack([xs, ys], axis=2)
        self.ax.add_collection(PolyCollection(corners, **style), autolim=False)

    def draw_operations(self) -> None:
        self.bars(
            self.machines,
            (self.arrays.starts, self.arrays.ends),
            (-0.4, 0.4),
            facecolors=self.colours[self.flat.job],
            edgecolors="white",
            linewidths=0.6 if self.shop.n_operations <= 500 else 0,
        )

    def draw_marks(self) -> None:
        arrays, flat = self.arrays, self.flat

        def mark(
            name: str, colour: str, rows: Any, begins: Ticks, ends: Ticks, band: tuple[float, float]
        ) -> None:
            if (shown := begins < ends).any():
                self.bars(
                    rows[shown], (begins[shown], ends[shown]), band, facecolors=colour, linewidths=0
                )
                self.keys.append((Patch(color=colour), name))

        if flat.setups:
            mark("set-up", SETUP, self.machines, *arrays.setup_spans, (-0.2, 0.2))
        if flat.due is not None:
            latest_end = flat.due - flat.wait[flat.last]
            overdue = np.maximum(arrays.starts, latest_end[flat.job])
            mark("past due", LATE, self.machines, overdue, arrays.ends, (0.3, 0.44))
        calendars = closed_stretches(self.shop, self.end)
        closed = [
            (row, *each) for rows, stretches in calendars for row in rows for each in stretches
        ]
        rows, begins, ends = np.array(closed, np.int64).reshape(-1, 3).T
        mark("closed", CLOSED, rows, begins, ends, (-0.5, 0.5))
        if flat.now:
            line = self.ax.axvline(self.x(np.array([flat.now]))[0], color="black", linewidth=1)
            self.keys.append((line, "now"))

    def draw_axes(self) -> None:
        ax, shop = self.ax, self.shop
        left, right = self.x(np.array([0, self.end]))
        label = "" if self.dated else f"time, {shop.unit}s" if shop.unit else "time"
        ax.set(xlim=(left, right + 0.01 * (right - left)), ylim=(shop.n_machines - 0.4, -0.6))
        ax.set(xlabel=label, ylabel="machine")
        if self.dated:
            ax.xaxis.set_major_locator(locator := dates.AutoDateLocator())  # type: ignore[no-untyped-call]
            ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
        rows = range(0, shop.n_machines, -(-shop.n_machines // MAX_MACHINE_LABELS))
        names = [shortened(shop.machine_names[row]) for row in rows]
        ax.set_yticks(rows, names, parse_math=False, size=10 if len(rows) <= 35 else 7)
        add_title(ax, shortened(shop.name), "left")
        ax.spines[["top", "right"]].set_visible(False)

    def draw_names(self) -> None:
        ax, jobs = self.ax, self.flat.job
        names = [shortened(name) for name in self.shop.job_names]
        starts, widths = self.arrays.starts, self.arrays.durations
        paused = self.arrays.ends - starts > widths
        characters = np.where(paused, 0, widths) / self.end * ax.bbox.width / ax.figure.dpi * 13
        named = np.flatnonzero(characters > np.array(list(map(len, names)))[jobs] + 0.3)
        if self.shop.n_machines <= 35 and len(named) <= MAX_LABELLED_BARS:
            middles = (self.x(starts) + self.x(starts + widths)) / 2
            for op in named:
                place = middles[op], self.machines[op]
                ax.text(*place, names[jobs[op]], ha="center", va="center", size=8, parse_math=False)
        if self.keys:
            handles, labels = zip(*self.keys, strict=True)
            add_legend(ax, handles, labels, loc="lower left", bbox_to_anchor=(1, 0))
        if self.shop.n_jobs <= MAX_LEGEND_JOBS:
            if keys := ax.get_legend():  # or the next one would replace it
                ax.add_artist(keys).set_clip_on(False)
            patches = [Patch(color=tuple(colour)) for colour in self.colours]
            add_legend(ax, patches, names, title="job", loc="upper left", bbox_to_anchor=(1, 1))


def _job_colour(job: int) -> tuple[float, float, float]:
    """Hues a golden angle apart, as in the report page."""
    return colorsys.hls_to_rgb((210 + job * 137.508) % 360 / 360, 0.74 if job % 2 else 0.64, 0.58)
