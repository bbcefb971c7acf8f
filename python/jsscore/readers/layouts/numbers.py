"""What the layouts of bare numbers share: their parts, sizes, numbering and durations."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from jsscore.errors import quoted
from jsscore.model.limits import MAX_OPTIONS_OF_ONE
from jsscore.model.units import Exact
from jsscore.readers.layouts.lines import Line
from jsscore.readers.sheets.cells import Numbers


class Misfit(Exception):
    def __init__(self, line: int, cause: str) -> None:
        self.line, self.cause = line, cause


class Parts(NamedTuple):
    """The lines of one instance."""

    titles: list[Line]
    header: Line  # the first line of numbers
    rows: list[Line]
    labels: list[Line]  # the prose among the rows


def whole(word: str) -> int | None:
    """None unless it is a whole number small enough to count or name something."""
    return int(word) if word.isdecimal() and len(word) < 10 else None


def sizes(header: Line, limits: Mapping[str, int], *, may_be_none: str = "") -> list[int]:
    """A header that has one number for each of these things."""
    counts = [count for word in header.words if (count := whole(word)) is not None]
    if not len(counts) == len(header.words) == len(limits):
        *others, last = limits
        raise Misfit(header.number, f"expected the numbers of {', '.join(others)} and {last}")
    for count, (what, limit) in zip(counts, limits.items(), strict=True):
        if count > limit:
            raise Misfit(header.number, f"the limit is {limit:,} {what}")
        if not count and what != may_be_none:
            raise Misfit(header.number, f"the header gives no {what}")
    return counts


def expect_rows(parts: Parts, count: int, of_what: str) -> None:
    if len(rows := parts.rows) == count:
        return
    for row in rows:
        if not row.is_numbers:
            raise Misfit(row.number, f"{quoted(' '.join(row.words[:9]))} is not a row of numbers")
    raise Misfit(
        rows[count].number if len(rows) > count else parts.header.number,
        f"the header gives {of_what}, which need {count} rows of numbers, "
        f"but there are {len(rows)}",
    )


def numbering(what: str, uses: Iterable[tuple[int, str]], count: int, *, usual: int) -> range:
    """The file's numbers for its machines or workers, from the line and the word of each use.

    They count from 0 or from 1, and from the `usual` one where both would fit.
    """
    lines: dict[str, int] = {}
    for line, word in uses:
        lines.setdefault(word, line)
    used: dict[int, int] = {}
    for word, line in lines.items():
        if (number := whole(word)) is None or number > count:
            raise Misfit(line, f"{what} {quoted(word)} is not one of the {count}")
        used.setdefault(number, line)
    if count in used and 0 in used:
        raise Misfit(
            used[0 if usual else count],
            f"{what} {count} and {what} 0 both occur, but there are only {count}; "
            "count them from 0 or from 1",
        )
    first = 1 if count in used else 0 if 0 in used else usual
    return range(first, first + count)


def duration(numbers: Numbers, word: str, line: int) -> Exact:
    try:
        return numbers.read(word)
    except ValueError as cause:
        raise Misfit(line, f"duration {cause}") from None


def refuse_too_many_options(count: int, line: int) -> None:
    if count > MAX_OPTIONS_OF_ONE:
        raise Misfit(line, f"more than the limit of {MAX_OPTIONS_OF_ONE:,} options of an operation")
