"""CSV and TSV text as a sheet."""

import csv
import io
import re
from collections.abc import Iterator

from jsscore.errors import ReadError
from jsscore.model.limits import MAX_CELLS
from jsscore.readers import headings
from jsscore.readers.cells import Sheet, filled_rows
from jsscore.readers.table import REQUIRED

SEPARATORS = ",;\t|"
_DECIMAL_MARKS = {",": ".", ";": ","}
_HEAD = 64_000


def to_sheet(text: str, place: str, *, forced: bool) -> Sheet | None:
    """None if no separator yields a row of headings, and the text may be another layout."""
    separator = max(SEPARATORS, key=lambda separator: _roles_named(text, separator))
    if _roles_named(text, separator) < 2 and (
        not forced or not re.search(r"[^\W\d]", text[:_HEAD])
    ):
        return None
    if text.count(separator) > MAX_CELLS:
        raise ReadError(f"{place}: more than the limit of {MAX_CELLS:,} cells")
    rows = list(filled_rows(_records(text, separator, place)))
    return Sheet(place, rows, "line", _DECIMAL_MARKS.get(separator, ""), delimited=True)


def _roles_named(text: str, separator: str) -> int:
    lines = [line for line in text[:_HEAD].split("\n") if line.strip(f" {separator}")]
    head = "\n".join(lines[: headings.MAX_TITLE_ROWS])
    rows = csv.reader(io.StringIO(head), delimiter=separator, skipinitialspace=True)
    return max(
        (
            len(REQUIRED & headings.candidates(cells).keys())
            for cells in rows
            if not _describes_another_layout(cells)
        ),
        default=0,
    )


def _describes_another_layout(cells: list[str]) -> bool:
    """Such as Taillard's "Nb of jobs, Nb of machines", or a comment "# jobs, machines"."""
    words = headings.plain_words(" ".join(cells))
    roles = REQUIRED & headings.candidates(cells).keys()
    commented = bool(cells) and cells[0].startswith("#")
    return roles != REQUIRED and (commented or ("jobs" in words and "machines" in words))


def _records(text: str, separator: str, place: str) -> Iterator[tuple[int, list[str]]]:
    # Spaces after a closing quote are harmless, but a quote left open would swallow rows.
    text = re.sub(f'" +(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as cause:
        raise ReadError(
            f"{place}, line {line}: broken quotes or an oversized cell: {cause}"
        ) from None
