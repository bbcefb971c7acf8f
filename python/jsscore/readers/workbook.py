"""xlsx and ods workbooks: which sheets hold what."""

import io
import re
import zipfile
from functools import partial
from typing import Any

from jsscore.errors import ReadError, quoted
from jsscore.model.instance import Instance
from jsscore.readers import headings
from jsscore.readers.cells import Sheet, filled_rows
from jsscore.readers.choice import Choices
from jsscore.readers.columns import Columns
from jsscore.readers.error_cells import with_errors_as_text
from jsscore.readers.inflation import refuse_inflating
from jsscore.readers.matrices import read_matrices
from jsscore.readers.table import REQUIRED, JobValues, read_table

_MACHINES = re.compile(r"machine|maquina|rout|ruta|sequence|secuencia")
_TIMES = re.compile(r"time|tiempo|durat|duraci")


def choices(data: bytes, place: str, name: str) -> Choices:
    sheets = _sheets(data, place)
    for title, sheet in sheets.items():
        if headings.names_set_ups(title) and any(map(_has_number, sheet.rows)):
            raise ReadError(f"{sheet.place}: set-up times are not supported; remove the sheet")
    tables = [t for t, sheet in sheets.items() if _header(sheet, REQUIRED, 3) is not None]
    values = {
        title: at
        for title, sheet in sheets.items()
        if title not in tables and (at := _job_values_header(sheet)) is not None
    }

    def job_values() -> JobValues:
        merged: JobValues = {}
        for title, at in values.items():
            columns = Columns(sheets[title], at)
            for role, by_job in columns.job_values(columns.names("job")).items():
                if merged.setdefault(role, by_job) != by_job:
                    raise ReadError(f"{sheets[title].place}: another sheet gives another {role}")
        return merged

    def table(title: str) -> Instance:
        return read_table(sheets[title], title if tables[1:] else name, job_values())

    if tables:
        return {title: partial(table, title) for title in tables}
    others = {headings.plain_words(t): sheet for t, sheet in sheets.items() if t not in values}
    times = [sheet for title, sheet in others.items() if _TIMES.search(title)]
    machines = [s for title, s in others.items() if _MACHINES.search(title) and s not in times]
    if len(times) == len(machines) == 1:
        return {name: lambda: read_matrices(machines[0], times[0], job_values(), place, name)}
    for title, sheet in sheets.items():
        if _header(sheet, REQUIRED, 2) is not None:
            return {title: partial(table, title)}  # whose error names the missing column
    raise ReadError(
        f"{place}: expected a sheet with headings for job, machine and duration, or one sheet "
        f"named Machines and one named Times; found {', '.join(map(quoted, sheets)) or 'no cells'}"
    )


def _header(sheet: Sheet, roles: set[str], at_least: int) -> int | None:
    return headings.find_header(sheet.rows, roles, at_least)


def _job_values_header(sheet: Sheet) -> int | None:
    found = (_header(sheet, {"job", role}, 2) for role in headings.JOB_VALUES)
    return next((at for at in found if at is not None), None)


def _has_number(row: tuple[int, list[Any]]) -> bool:
    return any(isinstance(cell, int | float) for cell in row[1])


def _sheets(data: bytes, place: str) -> dict[str, Sheet]:
    from python_calamine import CalamineWorkbook

    sheets = {}
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            refuse_inflating(archive, len(data), place)
            book = CalamineWorkbook.from_filelike(with_errors_as_text(archive))
        for title in book.sheet_names:
            source = book.get_sheet_by_name(title)
            grid = source.to_python(skip_empty_area=False)
            _fill_merged(grid, source.merged_cell_ranges or [])
            if rows := list(filled_rows(enumerate(grid, 1))):
                sheets[title] = Sheet(f"{place}, sheet {quoted(title)}", rows)
    except (ReadError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as cause:  # the library's panics are not Exceptions
        raise ReadError(f"{place}: not a readable xlsx or ods workbook: {cause}") from None
    return sheets


def _fill_merged(grid: list[list[Any]], ranges: list[Any]) -> None:
    """A cell merged downwards, such as a job's name, holds for each of its rows."""
    for (top, left), (bottom, _) in ranges:
        for row in grid[top + 1 : bottom + 1]:
            if left < len(row) and any(cell != "" for cell in row):
                row[left] = grid[top][left]
