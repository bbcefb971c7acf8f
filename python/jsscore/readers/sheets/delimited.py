"""CSV and TSV text as a sheet."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import chain

from jsscore.errors import ReadError
from jsscore.model.limits import MAX_CELLS, MAX_COLUMNS
from jsscore.readers.sheets.cells import Sheet, filled_rows, is_numeric

SEPARATORS = ",;\t|"
_DECIMAL_MARKS = {",": ".", ";": ","}
_HEAD, _HEAD_ROWS = 64_000, 50


def separator_of(text: str, score: Callable[[list[str]], int]) -> tuple[int, str]:
    """The one under which a row near the top scores most as headings, after that score."""

    def scores(separator: str) -> tuple[int, int]:
        rows = _first_rows(text, separator)
        return max(map(score, rows), default=0), sum(map(len, rows))

    best = max(SEPARATORS, key=scores)
    return scores(best)[0], best


def looks_like_a_table(text: str, separator: str) -> bool:
    """A row of words, and as many cells in each row below it."""
    rows = _first_rows(text, separator)[:-1] if len(text) > _HEAD else _first_rows(text, separator)
    body = [row for row in rows if len(row) == len(rows[-1])]
    if len(body) < max(2, len(rows) - 3) or len(body[0]) < 2:
        return False
    return not any(is_numeric(cell.strip()) for cell in body[0][1:]) and any(body[0])


def to_sheet(text: str, place: str, separator: str) -> Sheet:
    if text.count(separator) > MAX_CELLS:
        raise ReadError(f"{place}: more than the limit of {MAX_CELLS:,} cells")
    rows = filled_rows(_records(text, separator, place), typed=False)
    return Sheet(place, rows, "line", _DECIMAL_MARKS.get(separator, ""), delimited=True)


def _first_rows(text: str, separator: str) -> list[list[str]]:
    lines = [line for line in text[:_HEAD].split("\n") if line.strip(f" {separator}")]
    head = io.StringIO("\n".join(lines[:_HEAD_ROWS]))
    return list(csv.reader(head, delimiter=separator, skipinitialspace=True))


def _records(text: str, separator: str, place: str) -> Iterator[tuple[int, list[str]]]:
    # Spaces after a closing quote are harmless, but a quote left open would swallow rows.
    text = re.sub(f'" +(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            if len(cells) > MAX_COLUMNS:
                raise ReadError(
                    f"{place}, line {line}: more than the limit of {MAX_COLUMNS:,} columns"
                )
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as cause:
        raise ReadError(
            f"{place}, line {line}: broken quotes or an oversized cell: {cause}"
        ) from None


def _lines(text: str) -> Iterator[str]:
    """By blocks, since one `StringIO` would hold the text again, at four bytes a character."""
    blocks = re.finditer(r"(?s:.{1,65536}).*\n?", text)
    return chain.from_iterable(io.StringIO(block[0]) for block in blocks)
