"""One schedule as a Gantt chart."""

import colorsys
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from jsscore.errors import SettingsError, printable, quoted
from jsscore.model.arrays import Floats, Indices, Ticks
from jsscore.model.calendars import Stretch
from jsscore.model.dates import SECONDS, span_text
from jsscore.model.explanation import explain
from jsscore.model.instance import Instance, flat_of
from jsscore.model.schedule import Schedule, arrays_of
from jsscore.writers.closed_time import nights_and_downtime, pauses
from jsscore.writers.dates import has_dates
from jsscore.writers.overdue import overdue_from
from jsscore.writers.pictures.axes import add_legend, add_title, axes_or_new, shortened
from jsscore.writers.pictures.fonts import Lettering
from jsscore.writers.rows import Kind, Rows, all_rows
from jsscore.writers.text_size import text_width

MAX_LEGEND_JOBS = 20
MAX_KEYS = 7  # in the legend of marks
MAX_ROW_LABELS = 70
MAX_LABELLED_BARS = 500
SETUP, CLOSED, LATE = "#3b4452", "#e3e6eae0", "#c62828"
# Downtime lies above the pauses that it causes.
DOWNTIME = {"facecolor": "#fde9c8d8", "edgecolor": "#b45309", "hatch": "////", "zorder": 1.5}
MARGINS = 1.4  # inches above and below the rows


def gantt(schedule: Schedule, ax: Axes | None = None, *, by: Kind = "machine") -> Axes:
    """A row a machine and a colour a job, on an axis of dates if the shop has them.

    Set-ups are dark, closed time is grey, and downtime is hatched. A late job has a red outline,
    and a red foot where its work is past due.

    by: "worker" or "tool" for a row each, with its load and the times for which it is held.
    """
    shop = schedule.instance
    views = {rows.kind: rows for rows in all_rows(shop)}
    if not isinstance(by, str) or by not in views:
        raise SettingsError(f"this shop can be shown by {' or '.join(views)}, not by {quoted(by)}")
    ax = axes_or_new(ax, (_width(shop), MARGINS + _height_beside_legend(schedule, views[by])))
    _draw(schedule, [(views[by], ax)])
    return ax


def all_views(schedule: Schedule) -> Axes:
    """Below one another, in a figure off the screen. Returns the topmost."""
    shop = schedule.instance
    views = all_rows(shop)
    heights = [_height_beside_legend(schedule, views[0]), *map(_height, views[1:])]
    size = _width(shop), MARGINS + sum(heights) + 0.4 * (len(views) - 1)
    figure = Figure(size, layout="constrained")
    column = figure.subplots(len(views), squeeze=False, height_ratios=heights)[:, 0]
    _draw(schedule, list(zip(views, column, strict=True)))
    if len(views) > 1:
        figure.align_ylabels()
    return figure.axes[0]


def _width(shop: Instance) -> float:
    """Long names beside the chart must not take its room."""
    beside = (*shop.machine_names, *shop.resource_names), shop.job_names[:MAX_LEGEND_JOBS]
    digits = sum(max(text_width(shortened(name)) for name in names) for names in beside)
    return (12 if shop.n_operations <= 500 else 15) + 0.09 * max(digits - 15, 0)


def _height(rows: Rows) -> float:
    return min(0.32 * len(rows.names), 9.6)


def _height_beside_legend(schedule: Schedule, rows: Rows) -> float:
    listed = len(_listed_jobs(_lateness(schedule)))
    return max(_height(rows), 0.2 * (listed + MAX_KEYS + 1) if listed else 0, 1.5)


def _lateness(schedule: Schedule) -> Floats:
    return np.array([order.lateness for order in explain(schedule).orders], float)


def _listed_jobs(late_by: Floats) -> list[int]:
    """Those of the legend: all if they are few, and otherwise the latest."""
    if len(late_by) <= MAX_LEGEND_JOBS:
        return list(range(len(late_by)))
    latest = np.argsort(-late_by, kind="stable")[:MAX_LEGEND_JOBS]
    return [job for job in latest.tolist() if late_by[job]]


def _draw(schedule: Schedule, views: list[tuple[Rows, Axes]]) -> None:
    shop = schedule.instance
    names = [shop.name, *shop.job_names, *(name for rows, _ in views for name in rows.names)]
    lettering = Lettering(map(printable, names))
    charts = [_Chart(schedule, rows, ax, lettering) for rows, ax in views]
    paused = pauses(arrays_of(schedule))
    for chart in charts:
        chart.draw_operations()
        chart.draw_marks()
        chart.draw_pauses(paused)
        chart.draw_axes()
        chart.draw_names()
    for chart in charts[:-1]:
        chart.ax.set_xlabel("")
    add_title(charts[0].ax, shortened(shop.name), "left", lettering)
    charts[0].draw_legends({name: key for chart in charts for name, key in chart.keys.items()})


class _Chart:
    def __init__(self, schedule: Schedule, rows: Rows, ax: Axes, lettering: Lettering) -> None:
        self.arrays, self.ax, self.shop = arrays_of(schedule), ax, schedule.instance
        self.flat, self.rows, self.booked = flat_of(self.shop), rows, rows.bookings(self.arrays)
        self.jobs, self.starts = self.flat.job[self.booked.ops], self.arrays.starts[self.booked.ops]
        self.by_machine, self.dated = rows.kind == "machine", has_dates(schedule)
        self.end = max(int(self.arrays.completions.max()), 1)
        self.colours = np.array([_job_colour(job) for job in range(self.shop.n_jobs)])
        self.job_names = [shortened(name) for name in self.shop.job_names]
        self.lettering, self.lateness = lettering, _lateness(schedule)
        self.keys: dict[str, Any] = {}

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
        # An edge would hide the whole of a setter's short bar.
        has_edges = self.by_machine and self.shop.n_operations <= 500
        is_late = self.lateness[self.jobs] > 0
        self.bars(
            self.booked.rows,
            (self.booked.begins, self.booked.ends),
            (-0.4, 0.4),
            gid="work",
            facecolors=self.colours[self.jobs],
            edgecolors=np.where(is_late[:, None], to_rgb(LATE), to_rgb("white")),
            linewidths=np.where(is_late, 1.1 if has_edges else 0.5, 0.6 if has_edges else 0),
        )
        if is_late.any():
            self.keys["late job"] = Patch(facecolor="white", edgecolor=LATE)

    def draw_marks(self) -> None:
        booked, flat = self.booked, self.flat
        if flat.setups:
            begins, ends = (times[booked.ops] for times in self.arrays.setup_spans)
            self.mark("set-up", booked.rows, (begins, ends), (-0.2, 0.2), facecolor=SETUP)
        if (overdue := overdue_from(flat, self.end)) is not None:
            begins = np.maximum(self.starts, overdue[booked.ops])
            self.mark("past due", booked.rows, (begins, booked.ends), (0.3, 0.44), facecolor=LATE)
        calendars = nights_and_downtime(self.rows, self.end)
        self.veil("closed", [(each.rows, each.nights) for each in calendars], facecolor=CLOSED)
        self.veil("downtime", [(each.rows, each.downtime) for each in calendars], **DOWNTIME)
        if flat.now:
            now = self.x(np.array([flat.now]))[0]
            self.keys["now"] = self.ax.axvline(now, color="black", linewidth=1)

    def mark(
        self,
        name: str,
        rows: Any,
        spans: tuple[Ticks, Ticks],
        band: tuple[float, float],
        **style: Any,
    ) -> None:
        """Bars that have a key in the legend."""
        begins, ends = spans
        if (shown := begins < ends).any():
            self.bars(
                rows[shown], (begins[shown], ends[shown]), band, linewidth=0, gid=name, **style
            )
            self.keys[name] = Patch(linewidth=0, **style)

    def veil(
        self, name: str, groups: list[tuple[list[int], list[Stretch] | None]], **style: Any
    ) -> None:
        """Each group has rows, and the stretches in which all of them are closed."""
        closed = [(row, *each) for rows, own in groups for row in rows for each in own or ()]
        rows, begins, ends = np.array(closed, np.int64).reshape(-1, 3).T
        self.mark(name, rows, (begins, ends), (-0.5, 0.5), **style)

    def draw_pauses(self, paused: dict[int, list[Stretch]]) -> None:
        """Paler bars, since the cause of a pause may be the closed time of another row."""
        booked = self.booked
        found = [
            (booking, begin, end)
            for booking in np.flatnonzero(np.isin(booked.ops, list(paused))).tolist()
            for begin, end in paused[booked.ops[booking]]
            if begin < booked.ends[booking]
        ]
        if found:
            bookings, begins, ends = np.array(found, np.int64).T
            pale = 0.75 + 0.25 * self.colours[self.jobs[bookings]]
            rows = booked.rows[bookings]
            self.bars(
                rows, (begins, ends), (-0.4, 0.44), facecolors=pale, linewidths=0, gid="paused"
            )
            self.keys["paused"] = Patch(color=tuple(pale[0]))

    def draw_axes(self) -> None:
        ax, shop, count = self.ax, self.shop, len(self.rows.names)
        left, right = self.x(np.array([0, self.end]))
        label = "" if self.dated else f"time, {shop.unit}s" if shop.unit else "time"
        ax.set(xlim=(left, right + 0.01 * (right - left)), ylim=(count - 0.4, -0.6))
        ax.set(xlabel=label, ylabel="machine" if self.by_machine else f"{self.rows.kind} (load)")
        if self.dated:
            ax.xaxis.set_major_locator(locator := dates.AutoDateLocator())  # type: ignore[no-untyped-call]
            ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
        rows = range(0, count, -(-count // MAX_ROW_LABELS))
        size = 10 if len(rows) <= 35 else 7
        labels = list(map(self.lettering.text, self.row_labels(rows)))
        ax.set_yticks(rows, labels, size=size, **self.lettering.style)
        ax.spines[["top", "right"]].set_visible(False)

    def row_labels(self, rows: range) -> list[str]:
        # The members of a crew, or of a group of machines, differ only in the ends of their names.
        names = [shortened(self.rows.names[row], kept_at_end=5) for row in rows]
        if self.by_machine:
            return names
        # Halves are rounded up, as in the report page.
        loads = (self.rows.loads(self.arrays).percent + 0.5).astype(int)
        return [f"{name} ({loads[row]}%)" for row, name in zip(rows, names, strict=True)]

    def draw_names(self) -> None:
        ax, booked, names, widths = self.ax, self.booked, self.job_names, self.booked.work
        paused = booked.ends - self.starts > widths
        characters = np.where(paused, 0, widths) / self.end * ax.bbox.width / ax.figure.dpi * 13
        named = np.flatnonzero(characters > np.array(list(map(text_width, names)))[self.jobs] + 0.3)
        if len(self.rows.names) <= 35 and len(named) <= MAX_LABELLED_BARS:
            middles = (self.x(self.starts) + self.x(self.starts + widths)) / 2
            style = {"ha": "center", "va": "center", **self.lettering.style}
            for booking in named:
                place, name = (middles[booking], booked.rows[booking]), names[self.jobs[booking]]
                ax.text(*place, self.lettering.text(name), size=8, **style)

    def draw_legends(self, keys: dict[str, Any]) -> None:
        ax, jobs = self.ax, _listed_jobs(self.lateness)
        if keys:
            add_legend(ax, [*keys.values()], [*keys], loc="lower left", bbox_to_anchor=(1, 0))
        if not jobs:
            return
        if legend := ax.get_legend():  # or the next one would replace it
            ax.add_artist(legend).set_clip_on(False)
        patches = [
            Patch(
                facecolor=tuple(self.colours[job]), edgecolor=LATE if self.lateness[job] else "none"
            )
            for job in jobs
        ]
        labels, n_late = list(map(self.job_label, jobs)), np.count_nonzero(self.lateness)
        title = (
            "job" if len(jobs) == self.shop.n_jobs else f"{n_late} of {self.shop.n_jobs} jobs late"
        )
        place = {"loc": "upper left", "bbox_to_anchor": (1, 1)}
        add_legend(ax, patches, labels, self.lettering, title=title, **place)

    def job_label(self, job: int) -> str:
        if not self.lateness[job]:
            return self.job_names[job]
        late_by = self.lateness[job].item()
        late_by = int(late_by) if late_by.is_integer() else late_by
        return f"{self.job_names[job]}: {span_text(late_by, self.shop.unit)} late"


def _job_colour(job: int) -> tuple[float, float, float]:
    """Hues a golden angle apart, as in the report page."""
    return colorsys.hls_to_rgb((210 + job * 137.508) % 360 / 360, 0.74 if job % 2 else 0.64, 0.58)
