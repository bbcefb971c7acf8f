"""Which sheets list workers or tools, and which columns speak of workers at all."""

from collections.abc import Mapping, Sequence

from jsscore.errors import quoted
from jsscore.model.limits import MAX_RESOURCES
from jsscore.readers.reading import Reading
from jsscore.readers.sheets.cells import Sheet, is_numeric
from jsscore.readers.tables.headings import heading_of
from jsscore.readers.tables.table import Table
from jsscore.readers.vocabulary import is_titled, means, plain_words, words

_NAMED_BY = {"workers": {"worker", "crew"}, "tools": {"tool"}}
_DESCRIBED_BY = {"workers": {"skill", "shift", "count", "headcount", "machine"}, "tools": {"count"}}


def is_time_off(sheet: Sheet) -> bool:
    return is_titled(sheet.title, "downtime") or is_titled(sheet.title, "absences")


def resource_table(
    sheet: Sheet, rows: Sequence[set[str]], reading: Reading
) -> tuple[str, int] | None:
    """Its kind and its row of headings. `rows` has the roles that the first rows name."""
    for kind, naming in _NAMED_BY.items():
        own = naming | _DESCRIBED_BY[kind]
        at = max(range(len(rows)), key=lambda row: len(rows[row] & own), default=None)
        if at is None or _is_a_calendar(sheet, rows[at], kind):
            continue
        roles, cells = rows[at], [cell for cell in sheet.rows[at].cells if cell != ""]
        first = heading_of(cells[0], reading.roles).ranks.keys()
        if first & {"machine", "group"} and not roles & naming:
            continue  # such as "Machine tools"
        if is_titled(sheet.title, kind):
            has_names = roles & naming or any(means(cell, "name") for cell in cells)
            if "job" not in roles and (has_names or roles & own - {"machine"}):
                return kind, at
        elif not roles & {"job", "product", "task"} and not is_titled(sheet.title, "machines"):
            leads = first & naming
            if (leads and roles & _DESCRIBED_BY[kind]) or (roles & naming and "skill" in roles):
                return kind, at
    return None


def _is_a_calendar(sheet: Sheet, roles: set[str], kind: str) -> bool:
    if is_time_off(sheet) or "date" in roles:
        return bool(roles & {"from", "date"}) and "skill" not in roles
    is_own = is_titled(sheet.title, kind) and not is_titled(sheet.title, "shifts")
    has_people = roles & {"worker", "crew"} and roles & {"skill", "count", "headcount"}
    return roles >= {"from", "to"} and not (kind == "workers" and (is_own or has_people))


def settle_resource_columns(of_kind: Mapping[str, list[Table]]) -> None:
    """Before any cell is read. A shop takes nothing from what speaks of resources it lacks."""
    [operations] = of_kind["operations"]
    for table in (operations, *of_kind["workers"]):
        _take_numbers_as_counts(table)
    if "tool" not in operations:
        operations.reading.unused_sheets += [
            f"sheet {quoted(table.sheet.title)}" for table in of_kind["tools"]
        ]
        of_kind["tools"].clear()
    for kind, role in (("workers", "worker"), ("tools", "tool")):
        for table in of_kind[kind]:
            _find_names(table, role, _NAMED_BY[kind])
    if any(table.rows for table in of_kind["workers"]):
        return
    has_names = "worker" in operations and any(cell != "" for cell in operations.distinct("worker"))
    idle = ("crew", "skill") if has_names else ("crew", "skill", "headcount", "attended")
    for table in (operations, *of_kind["machines"]):
        for role in (role for role in idle if role in table):
            if any(table.distinct(role)):
                table.reading.note(f"{quoted(table.title(role))} needs a table of workers")
            del table.at[role]


def _take_numbers_as_counts(table: Table) -> None:
    """ "Operators" may head how many they are."""
    if "worker" not in table or "headcount" in table or "count" in table:
        return
    cells = [cell for cell in table.distinct("worker") if cell != ""]
    is_plural = words("several_workers") & set(plain_words(table.title("worker")).split())
    if (
        is_plural
        and table.heading("worker").ranks["worker"] >= 0
        and cells
        and all(is_numeric(cell) and len(str(cell)) < len(str(MAX_RESOURCES)) for cell in cells)
    ):
        title = table.title("worker")
        table.at["headcount"] = table.at.pop("worker")
        table.reading.note(
            f"{quoted(title)} counts workers; if it names them, say --column worker={title}"
        )


def _find_names(table: Table, role: str, naming: set[str]) -> None:
    """Under "name", or else in the first column, as "Welder" is in a row "Welder, 3"."""
    may_be_names = "count" in table and means(table.title("count"), "name")  # as "nombre" may
    if may_be_names and not any(map(is_numeric, table.distinct("count"))):
        del table.at["count"]
    if role == "worker" and role not in table:
        table.take_names(role)
    if "worker" in table and "crew" in table and "shift" in table.heading("crew").ranks:
        table.at.setdefault("shift", table.at["crew"])  # "équipe" is either
        if table.at["shift"] == table.at["crew"]:
            del table.at["crew"]
    if not naming & table.at.keys() and not table.take_names(role):
        first = next(column for column, cell in enumerate(table.header.cells) if cell != "")
        if first not in table.spare_columns() and first != table.at.get("skill"):
            raise table.error(None, f"no column names each {role}; say --column {role}=HEADING")
        table.at[role] = first
