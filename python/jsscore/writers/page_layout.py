"""How a table lies on A4 pages, landscape: its columns' widths, its rows' heights and its breaks.

Long text wraps, since a page that is merely scaled to fit soon has type that nobody can read.
Widths are in digits, as spreadsheets count them, and heights in points.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from jsscore.writers.cell_styles import DATE_FORMATS, FONT_SIZE, TITLE_SIZE
from jsscore.writers.text_size import line_count, text_width

Table: TypeAlias = Sequence[Sequence[Any]]  # its first row has the headings

MARGINS = {"left": 0.4, "right": 0.4, "top": 0.8, "bottom": 0.6, "header": 0.4, "footer": 0.3}
PAGE_WIDTH = 150  # between those margins, which are in inches, with the type scaled to 9.4 points
PAGE_HEIGHT = 480  # unscaled, with a little to spare
ROW_HEIGHT = 18  # of one line, with room to write in by hand
MAX_BREAKS = 1026  # Excel takes a sheet with more for damaged
_MAX_ROW_HEIGHT = 409  # likewise
_LINE_HEIGHT = 13
_PADDING, _INDENT, _MAX_SPARE, _MAX_WIDTH = 1.5, 1.5, 5, 70
_BOLD = 1.1  # times as wide
_TITLE = TITLE_SIZE / FONT_SIZE


@dataclass(frozen=True)
class Printout:
    """What of a table goes on paper. What is left out must be its last rows and columns."""

    title: str = ""
    source: str = ""  # for the foot of the page
    optional: Collection[str] = ()  # the headings of columns that are printed where there is room
    unprinted: Collection[str] = ()
    rows: int | None = None  # how many below the headings; by default all
    by_owner: bool = False  # whether each name in the first column has pages of its own
    alerts: Collection[int] = ()  # the rows that stand out, with the headings as row 0

    def without(self, first_rows: int) -> "Printout":
        """For the rest of a table that is too long for one sheet."""
        rows = None if self.rows is None else max(self.rows - first_rows, 0)
        alerts = [row - first_rows for row in self.alerts if row > first_rows]
        return replace(self, rows=rows, alerts=alerts)


class PageLayout(NamedTuple):
    """Rows count from 0, which has the headings."""

    widths: list[float]
    heights: list[float]
    printed_columns: int
    printed_rows: int  # with the headings
    titled: set[int]  # the rows whose first cell is the title of a page
    breaks: list[int]  # the rows that begin a page


class _Column(NamedTuple):
    least: float  # a number or a date in less room would show as ####
    natural: float  # at which nothing wraps
    share: float  # of the room, where that is short; titles and sentences get more


def page_layout(table: Table, printout: Printout) -> PageLayout:
    columns = list(zip(*table, strict=True))
    sizes = [
        _measure(cells, _TITLE * _BOLD if printout.by_owner and not place else 1)
        for place, cells in enumerate(columns)
    ]
    n_columns = _printed_columns(table[0], sizes, printout)
    widths = _fitted(sizes[:n_columns]) + [size.natural + 2 for size in sizes[n_columns:]]
    heights = _heights(columns[:n_columns], widths)
    n_rows = len(table) if printout.rows is None else min(printout.rows + 1, len(table))
    if not printout.by_owner:
        return PageLayout(widths, heights, n_columns, n_rows, set(), [])
    owners = columns[0][:n_rows]
    tops = _paginate(owners, heights, widths[0])
    breaks = tops[1:]
    if len(breaks) > MAX_BREAKS:  # The spreadsheet is then left to break the long lists.
        breaks = [row for row in breaks if owners[row] != owners[row - 1]][:MAX_BREAKS]
    return PageLayout(widths, heights, n_columns, n_rows, set(tops), breaks)


def _measure(cells: Sequence[Any], text_scale: float) -> _Column:
    heading, values = cells[0], set(cells[1:]) - {None}
    kinds = set(map(type, values))
    least = max(
        _BOLD * min(max(map(text_width, heading.split()), default=0), 12),
        *(_date_width(DATE_FORMATS[kind]) for kind in kinds & DATE_FORMATS.keys()),
        *(min(len(str(value)), 16) + _INDENT for value in values if isinstance(value, int | float)),
        4,
    )
    longest = max((text_width(value) for value in values if isinstance(value, str)), default=0)
    natural = min(max(least, text_scale * longest) + _PADDING, _MAX_WIDTH)
    return _Column(least + _PADDING, natural, 2 if longest > _MAX_WIDTH else text_scale)


def _date_width(code: str) -> float:
    return text_width("".join("0" if char.isalpha() else char for char in code)) + 0.5


def _printed_columns(headings: Sequence[str], sizes: list[_Column], printout: Printout) -> int:
    used = 0.0
    for place, (heading, size) in enumerate(zip(headings, sizes, strict=True)):
        used += size.natural
        if heading in printout.unprinted or (heading in printout.optional and used > PAGE_WIDTH):
            return place
    return len(headings)


def _fitted(sizes: list[_Column]) -> list[float]:
    """Spare room is shared out. Where room is short, the widest columns of text give way."""
    spare = PAGE_WIDTH - sum(size.natural for size in sizes)
    if spare >= 0:
        return [size.natural + min(spare / len(sizes), _MAX_SPARE) for size in sizes]
    for quarters in range(4 * _MAX_WIDTH, 0, -1):
        widths = [max(size.least, min(size.natural, size.share * quarters / 4)) for size in sizes]
        if sum(widths) <= PAGE_WIDTH:
            break
    return widths


def _heights(columns: list[tuple[Any, ...]], widths: list[float]) -> list[float]:
    lines = [1] * len(columns[0])
    for cells, width in zip(columns, widths, strict=False):
        room = width - _PADDING + 0.01
        # A second line keeps most headings clear of the buttons of their filter.
        lines[0] = max(lines[0], line_count(cells[0], room / _BOLD), 2)
        wrapped = {
            text: line_count(text, room)
            for text in set(cells[1:])
            if isinstance(text, str) and (text_width(text) > room or "\n" in text)
        }
        for row in range(1, len(cells)) if wrapped else ():
            lines[row] = max(lines[row], wrapped.get(cells[row], 1))
    return list(map(_height, lines))


@cache
def _height(lines: int, scale: float = 1) -> float:
    return min(round(scale * (ROW_HEIGHT + (lines - 1) * _LINE_HEIGHT)), _MAX_ROW_HEIGHT)


def _paginate(owners: Sequence[str], heights: list[float], width: float) -> list[int]:
    """The first row of each page. Those rows grow in `heights` to hold their titles."""
    tops, used, room = [], 0.0, (width - _PADDING + 0.01) / (_TITLE * _BOLD)
    for row in range(1, len(owners)):
        if row == 1 or owners[row] != owners[row - 1] or used + heights[row] > PAGE_HEIGHT:
            tops.append(row)
            heights[row] = max(heights[row], _height(line_count(owners[row], room), _TITLE))
            used = heights[0]
        used += heights[row]
    return tops
