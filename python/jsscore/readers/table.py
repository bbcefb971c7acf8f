"""Tables with a row for each operation."""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import Any, TypeAlias

from jsscore.errors import InstanceError, ReadError, quoted
from jsscore.model.instance import Instance
from jsscore.model.units import Exact
from jsscore.readers import headings
from jsscore.readers.cells import Numbers, Sheet, is_numeric
from jsscore.readers.columns import Columns

REQUIRED = {"job", "machine", "duration"}
JobValues: TypeAlias = dict[str, dict[str, Exact]]  # by role, then by job
Routes: TypeAlias = dict[str, list[tuple[str, Exact]]]  # by job: machine and duration

_LIST_MARK = re.compile(r"[|/,;+]| (?:or|o|ó) ", re.IGNORECASE)


def read_table(sheet: Sheet, name: str, more_values: JobValues | None = None) -> Instance:
    index = headings.find_header(sheet.rows, REQUIRED, at_least=1)
    if index is None:
        raise ReadError(f"{sheet.place}: found no headings for job, machine and duration")
    columns = Columns(sheet, index)
    if missing := sorted(REQUIRED - columns.at.keys()):
        seen = ", ".join(quoted(cell) for cell in columns.header.cells[:20] if cell != "")
        raise sheet.error(
            columns.header.number,
            f"no column for {' or '.join(missing)} among {seen}; rename or add it",
        )
    jobs, machines = columns.names("job"), columns.names("machine")
    refuse_machine_lists(sheet, machines, [row.number for row in columns.rows])
    durations = [columns.number(row, "duration") for row in columns.rows]
    rows_of: dict[str, list[int]] = defaultdict(list)
    for row, job in enumerate(jobs):
        rows_of[job].append(row)
    _sort_by_step(columns, rows_of, machines)
    tidy = all(a < b for a, b in pairwise(row for rows in rows_of.values() for row in rows))
    order = list(rows_of) if tidy or not _numbered(rows_of) else sorted(rows_of, key=_natural)
    values = columns.job_values(jobs)
    for role, by_job in (more_values or {}).items():
        if values.setdefault(role, by_job) != by_job:
            raise ReadError(f"{sheet.place}: another sheet gives the jobs a different {role}")
    routes = {job: [(machines[row], durations[row]) for row in rows_of[job]] for job in order}
    return assemble(routes, values, sheet.place, name)


def assemble(routes: Routes, values: JobValues, place: str, name: str) -> Instance:
    machines = sorted({machine for route in routes.values() for machine, _ in route}, key=_natural)
    number_of = {machine: number for number, machine in enumerate(machines)}
    for role, by_job in values.items():
        if strangers := [job for job in by_job if job not in routes]:
            raise ReadError(f"{place}: job {quoted(strangers[0])} has a {role} but no operations")
    due = values.get("due")
    if due and (undated := [job for job in routes if job not in due]):
        raise ReadError(f"{place}: job {quoted(undated[0])} has no due date, while others have")
    try:
        return Instance(
            [[(number_of[machine], time) for machine, time in route] for route in routes.values()],
            name=name,
            job_names=list(routes),
            machine_names=machines,
            release_dates=[values.get("release", {}).get(job, 0) for job in routes],
            due_dates=[due[job] for job in routes] if due else None,
            weights=[values.get("weight", {}).get(job, 1) for job in routes],
        )
    except InstanceError as cause:
        raise ReadError(f"{place}: {cause}") from None


def refuse_machine_lists(sheet: Sheet, machines: list[str], rows: list[int]) -> None:
    """ "M1/M2" offers a choice, while "Cut/Weld" may well be one machine's name."""
    known = dict.fromkeys(machines)
    for machine in known:
        parts = [part.strip(" []()'\"") for part in _LIST_MARK.split(machine)]
        listed = len(parts) > 1 and all(parts)
        if listed and (
            _numbered(parts)
            or any(part in known for part in parts)
            or re.search(r"\|| or ", machine)
        ):
            raise sheet.error(
                rows[machines.index(machine)],
                f"machine {quoted(machine)}: alternative machines are not supported; "
                "give each operation one machine, or rename it if it is one",
            )


def _natural(name: str) -> tuple[list[tuple[int, str]], str]:
    """Sorts M2 before M10."""
    parts = re.split(r"(\d+)", name)
    digits = [part.lstrip("0") for part in parts]
    return [(len(digits[i]), digits[i]) if i % 2 else (0, p) for i, p in enumerate(parts)], name


def _numbered(names: Iterable[Any]) -> bool:
    """Whether the names differ only in a number at their end."""
    texts = [str(name) for name in names]
    stems = {text.rstrip("0123456789").casefold() for text in texts}
    return len(stems) == 1 and all(text[-1:].isdigit() for text in texts)


def _sort_by_step(columns: Columns, rows_of: dict[str, list[int]], machines: list[str]) -> None:
    """Without a column that numbers the steps, the rows' order is the route's."""
    labels: list[Any] | None = None
    ranks = columns.ranked.get("step", [])
    for column in (column for rank in ranks for column in rank if column != columns.at["job"]):
        cells, heading = columns.cells(column), columns.header.cells[column]
        if headings.plain_words(heading).startswith("orde") and all(
            len({cells[row] for row in rows}) == 1 for rows in rows_of.values()
        ):
            continue  # the customer's order, not an order of operations
        if steps := _steps(columns, cells, rows_of):
            for rows in rows_of.values():
                rows.sort(key=steps.__getitem__)
            _refuse_repeats(columns, rows_of, steps, cells, machines)
            return
        labels = labels or cells
    if labels:
        _refuse_repeats(columns, rows_of, labels, labels, machines)


def _steps(columns: Columns, cells: list[Any], rows_of: dict[str, list[int]]) -> list[Any] | None:
    """A sort key for each row, or None where the column only describes the operations."""
    if any(map(is_numeric, cells)):
        numbers, steps = Numbers(cells, columns.sheet.decimal_mark), []
        for row, cell in zip(columns.rows, cells, strict=True):
            try:
                steps.append(numbers.read(cell, signed=True))
            except ValueError:
                cause = "is empty" if cell == "" else f"{quoted(cell)} is not a number"
                raise columns.sheet.error(row.number, f"step {cause}") from None
        return steps
    routes = [rows for rows in rows_of.values() if len(rows) > 1]
    odd = [rows for rows in routes if not _numbered(cells[row] for row in rows)]
    if not odd:
        return [_natural(str(cell).casefold())[0] for cell in cells]
    if len(odd) * 2 <= len(routes):
        raise columns.sheet.error(
            columns.rows[odd[0][0]].number, "this job's steps are not numbered as the others' are"
        )
    return None


def _refuse_repeats(
    columns: Columns,
    rows_of: dict[str, list[int]],
    steps: list[Any],
    cells: list[Any],
    machines: list[str],
) -> None:
    for job, rows in rows_of.items():
        for one, other in pairwise(rows):
            if steps[one] == steps[other] and cells[one] != "":
                cause = "remove the repeat, or number the steps apart"
                if machines[one] != machines[other]:
                    cause = "alternative machines are not supported, so number the steps apart"
                raise columns.sheet.error(
                    columns.rows[other].number,
                    f"job {quoted(job)} has step {quoted(cells[other])} in "
                    f"{columns.sheet.row_word} {columns.rows[one].number} too; {cause}",
                )
