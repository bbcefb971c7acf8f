"""A sheet of machines and a sheet of times, each with a row a job and a column a step."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from jsscore.errors import quoted
from jsscore.readers.sheets.cells import (
    Numbers,
    Sheet,
    as_name,
    is_error,
    is_numeric,
)
from jsscore.readers.sheets.rows import Row, Rows
from jsscore.readers.tables.headings import heading_of, roles_named
from jsscore.readers.vocabulary import plain_words

_MACHINE_HEADING = re.compile(r"(m|mc|machine|maquina) \d+")
_ABSENT = ("", "-", -1)


def from_matrices(machines: Sheet, times: Sheet) -> Sheet:
    """As a table of operations."""
    # The times are numbers, so they show which row and column are headings.
    time_rows, machine_rows = _block(times), _block(machines)
    corner, *across = time_rows[0].cells
    in_words = 2 * sum(not _is_time(cell) for cell in across) > len(across)
    headed = in_words or _names_rows(corner) or (corner == "" and _counts_up(across))
    body = time_rows[headed:]
    if not body:
        raise times.error(time_rows[0].number, "there are no times below the headings")
    labelled = not any(is_numeric(row.cells[0]) for row in body)
    labelled |= headed and (corner == "" or _names_rows(corner))
    if headed:
        known = {as_name(cell) for row in machine_rows[1:] for cell in row.cells[labelled:]}
        for sheet, header in ((times, time_rows[0]), (machines, machine_rows[0])):
            _refuse_machine_headings(sheet, header, known)
    time_of = _by_job(times, body, labelled)
    machines_of = _by_job(machines, machine_rows[headed:], labelled)
    _refuse_unheaded_numbering(times, body, machine_rows[headed:], labelled)
    for sheet, own, other in ((times, time_of, machines_of), (machines, machines_of, time_of)):
        for job in (job for job in own if job not in other):
            raise sheet.error(own[job].number, f"job {quoted(job)} is missing from the other sheet")
    numbers = Numbers((cell for row in time_of.values() for cell in row.cells), "")
    unit = heading_of(times.title, {}).unit
    rows = [Row(0, ["job", "machine", f"duration ({unit})" if unit else "duration"])]
    for job, row in machines_of.items():
        route = _route(machines, row, times, time_of[job], numbers)
        rows += [Row(row.number, [job, machine, time]) for machine, time in route]
    return replace(machines, rows=Rows(rows), title=f"{machines.title} and {times.title}")


def _is_time(cell: Any) -> bool:
    return cell in _ABSENT or is_numeric(cell)


def _counts_up(cells: Sequence[Any]) -> bool:
    return any(list(cells) == list(range(first, first + len(cells))) for first in (0, 1, 2))


def _names_rows(corner: Any) -> bool:
    words = plain_words(corner).split()[:1]
    return not re.search(r"\d", str(corner)) and bool(
        roles_named(words, {}) & {"job", "product", "task", "duration", "step"}
    )


def _block(sheet: Sheet) -> list[Row]:
    """The rows without titles above them and without empty columns to their left."""
    rows = sheet.rows

    def filled(row: Row) -> list[int]:
        return [column for column, cell in enumerate(row.cells) if cell != ""]

    wide = next((at for at, row in enumerate(rows) if len(filled(row)) > 1), 0)
    if not any(is_numeric(row.cells[filled(row)[0]]) for row in rows[:wide]):
        rows = rows[wide:]
    left = min(filled(row)[0] for row in rows)
    return [Row(row.number, row.cells[left:]) for row in rows]


def _refuse_machine_headings(sheet: Sheet, header: Row, machines: set[str]) -> None:
    for cell in header.cells[1:]:
        named = cell != "" and not is_numeric(cell) and as_name(cell) in machines
        if named or _MACHINE_HEADING.fullmatch(plain_words(cell)):
            raise sheet.error(
                header.number,
                f"the heading {quoted(cell)} names a machine, but the columns must be each job's "
                "first, second, ... operation; if they are, head them O1, O2, ...",
            )


def _refuse_unheaded_numbering(
    sheet: Sheet, times: list[Row], machines: list[Row], labelled: bool
) -> None:
    """Jobs or steps numbered alike on both sheets would pass for machines and times."""
    lines = [[times[0].cells, machines[0].cells]] if machines else []
    if not labelled:
        lines.append([[row.cells[0] for row in rows] for rows in (times, machines)])
    for one, other in lines:
        if one == other and len(one) > 2 and _counts_up(one[1:]):
            raise sheet.error(
                times[0].number,
                "the first row or column counts up on both sheets, and may be headings or data; "
                'write "Job" in the top left cell, above a column of job names',
            )


def _by_job(sheet: Sheet, rows: list[Row], labelled: bool) -> dict[str, Row]:
    found: dict[str, Row] = {}
    for index, row in enumerate(rows):
        job = as_name(row.cells[0]) if labelled else str(index)
        if not job or job in found:
            raise sheet.error(row.number, f"job {quoted(job)} is {'repeated' if job else 'empty'}")
        cells = list(row.cells[labelled:])
        while cells and cells[-1] in _ABSENT:
            cells.pop()
        found[job] = Row(row.number, cells)
    return found


def _route(
    machines: Sheet, machine_row: Row, times: Sheet, time_row: Row, numbers: Numbers
) -> list[tuple[str, Any]]:
    if len(machine_row.cells) != len(time_row.cells):
        raise times.error(
            time_row.number, f"{len(time_row.cells)} times for {len(machine_row.cells)} machines"
        )
    route = []
    for step, (machine, time) in enumerate(zip(machine_row.cells, time_row.cells, strict=True), 1):
        if machine in _ABSENT or is_error(as_name(machine)):
            if time in _ABSENT:
                continue
            raise machines.error(machine_row.number, f"operation {step} has a time but no machine")
        try:
            route.append((as_name(machine), numbers.rational(time)))
        except ValueError as cause:
            raise times.error(time_row.number, f"operation {step}: duration {cause}") from None
    return route
