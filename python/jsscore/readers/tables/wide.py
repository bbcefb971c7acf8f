"""Tables that spread a job, or a family's set-ups, along one row. Each becomes a row an entry."""

import re
from dataclasses import replace

from jsscore.errors import quoted
from jsscore.readers.reading import Reading
from jsscore.readers.sheets.cells import Sheet, as_name, is_numeric
from jsscore.readers.sheets.rows import Row, Rows
from jsscore.readers.tables import typed_times
from jsscore.readers.tables.headings import heading_of
from jsscore.readers.vocabulary import plain_words

_ABSENT = ("", "-", "–")


def from_numbered_columns(sheet: Sheet, at: int, reading: Reading) -> Sheet | None:
    """Headings such as "Machine 1, Time 1, Machine 2, Time 2"."""
    header, *rows = _padded(sheet.rows[at:])
    steps: dict[int, dict[str, int]] = {}
    for column, cell in enumerate(header.cells):
        if match := re.fullmatch(
            r"(?:op(?:eration)?[ _]?)?(\D*)(\d{1,4})(\D*)", str(cell), re.IGNORECASE
        ):
            roles = heading_of(match[1] + match[3], {}).ranks.keys() & {"machine", "duration"}
            steps.setdefault(int(match[2]), {}).update(dict.fromkeys(roles, column))
    pairs = [
        (step["machine"], step["duration"]) for _, step in sorted(steps.items()) if len(step) == 2
    ]
    if len(pairs) < 2:
        return None
    reading.note("each numbered machine and time is one step of its job, not an alternative")
    others = [c for c in range(len(header.cells)) if not any(c in pair for pair in pairs)]
    unit = heading_of(header.cells[pairs[0][1]], {}).unit
    long = [Row(header.number, [*(header.cells[c] for c in others), "machine", _duration(unit)])]
    for number, cells in rows:
        filled_pairs = [
            [cells[c] for c in pair] for pair in pairs if any(cells[c] not in _ABSENT for c in pair)
        ]
        long += [Row(number, [*(cells[c] for c in others), *pair]) for pair in filled_pairs]
    return replace(sheet, rows=Rows(long), delimited=False)


def from_machine_columns(sheet: Sheet, at: int, reading: Reading) -> Sheet | None:
    """A row a job and a column a machine, as a flow shop is often kept."""
    header, *rows = _padded(sheet.rows[at:])
    headings = [heading_of(cell, reading.roles) for cell in header.cells]
    # A machine may be called "Mould" or "Jig".
    machines = [c for c, each in enumerate(headings) if each.ranks.keys() <= {"tool"}]
    machines = [
        c for c in machines if header.cells[c] != "" and all(_is_time(row.cells[c]) for row in rows)
    ]
    others = [column for column in range(len(headings)) if column not in machines]
    jobs = {row.cells[others[0]] for row in rows} if others else set()
    if len(machines) < 2 or len(jobs) < len(rows) or not rows:
        return None
    names = [
        re.sub(r"\s*[(\[].*", "", as_name(header.cells[c])) if headings[c].unit else header.cells[c]
        for c in machines
    ]
    reading.note(
        f"the columns from {quoted(names[0])} to {quoted(names[-1])} are machines, which each job "
        "visits from left to right; if not, name the columns with --column"
    )
    units = {headings[column].unit for column in machines}
    if len(units) > 1:
        raise sheet.error(header.number, "give all the machines' times in one unit")
    long = [
        Row(header.number, [*(header.cells[c] for c in others), "machine", _duration(units.pop())])
    ]
    for number, cells in rows:
        visits = [[name, cells[column]] for name, column in zip(names, machines, strict=True)]
        if any(time in (0, "0") for _, time in visits):
            reading.note("a time of 0 means that the job skips that machine")
        if not (visits := [visit for visit in visits if visit[1] not in (*_ABSENT, 0, "0")]):
            raise sheet.error(number, "the job has no time on any machine")
        long += [Row(number, [*(cells[c] for c in others), *visit]) for visit in visits]
    return replace(sheet, rows=Rows(long), delimited=False)


def from_setup_matrix(sheet: Sheet, reading: Reading) -> Sheet | None:
    """ "From" down the side, and perhaps a column of machines before that."""
    rows = _padded(sheet.rows)
    at = next((at for at, row in enumerate(rows[:-1]) if _heads_matrix(row, rows[at + 1])), None)
    if at is None:
        return None
    header, *body = rows[at:]
    side = min(next(c for c, cell in enumerate(row.cells) if cell != "") for row in body)
    has_machines = bool(
        heading_of(header.cells[side], reading.roles).ranks.keys() & {"machine", "group"}
    )
    first = side + has_machines + 1
    titles = [cell for row in rows[: at + 1] for cell in row.cells[:first]] + [sheet.title]
    unit = next(filter(None, (heading_of(plain_words(each), {}).unit for each in titles)), None)
    long = [Row(header.number, [*["machine"] * has_machines, "from", "to", _duration(unit)])]
    for number, cells in body:
        entries = zip(header.cells[first:], cells[first:], strict=True)
        long += [
            Row(number, [*cells[side:first], to, time])
            for to, time in entries
            if time not in _ABSENT
        ]
    reading.note("in a matrix of set-ups, a row is the family before and a column the one after")
    return replace(sheet, rows=Rows(long), delimited=False)


def _heads_matrix(row: Row, below: Row) -> bool:
    filled = [[c for c, cell in enumerate(each.cells) if cell != ""] for each in (row, below)]
    return (
        filled[0][-1] > filled[1][0]
        and filled[0][-1] >= filled[1][-1]
        and _is_time(below.cells[filled[1][-1]])
    )


def _is_time(cell: object) -> bool:
    return cell in _ABSENT or is_numeric(cell) or typed_times.amounts(cell) is not None


def _duration(unit: str | None) -> str:
    return f"duration ({unit})" if unit else "duration"


def _padded(rows: Rows) -> Rows:
    return rows.padded(max(map(len, rows.cells)))
