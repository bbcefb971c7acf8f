"""A sheet with a row of headings: which column plays which role, and their cells."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from jsscore.errors import ReadError, quoted
from jsscore.model.limits import MAX_DECIMALS, MAX_OPERATIONS
from jsscore.model.units import Exact, exact
from jsscore.readers.reading import Reading
from jsscore.readers.sheets.cells import (
    Numbers,
    Sheet,
    as_name,
    is_error,
    is_numeric,
    refuse_error,
    spelling,
)
from jsscore.readers.tables import headings
from jsscore.readers.vocabulary import means, plain_words, unit_named

T = TypeVar("T")
_NAMES = ("job", "product", "task", "machine", "group", "family", "plan", "worker", "crew")
_NUMBERS = (
    *("duration", "unit_time", "setup", "wait", "quantity", "release", "due", "weight"),
    *("attended", "transfer_batch", "earliest_start", "cost", "cost_per_hour"),
)
_MAY_BE_SEVERAL = ("wait", "alternative", "step", "tool", "skill")
_MAY_DISAGREE = ("product", "task", "plan", "start", "end", "shift")


class Table:
    """`at` gives the column of each role. A column counts as used once its cells are asked for."""

    def __init__(
        self, sheet: Sheet, header_index: int, roles: Sequence[str], reading: Reading
    ) -> None:
        self.sheet, self.header, self.reading = sheet, sheet.rows[header_index], reading
        self.headings = [headings.heading_of(cell, reading.roles) for cell in self.header.cells]
        self.rows = sheet.rows[header_index + 1 :]
        if len(self.rows) > MAX_OPERATIONS:
            raise ReadError(f"{sheet.place}: more than the limit of {MAX_OPERATIONS:,} operations")
        self._take_units()
        self.ranked = headings.candidates(self.headings)
        self._leave_out_remarks()
        self._square_off()
        self.at: dict[str, int] = {}
        for role in roles:
            for rank in self.ranked.get(role, ()):
                if free := [column for column in rank if column not in self.at.values()]:
                    self.at[role] = self._only(role, free)
                    break
        self.used: dict[int, str] = {}  # the roles that columns have played
        self.carried: set[int] = set()  # the columns that the outputs show
        typed = (cell for role in _NUMBERS if role in self.at for cell in self.distinct(role))
        self.numbers = Numbers(typed, sheet.decimal_mark)

    def __contains__(self, role: str) -> bool:
        return role in self.at

    def title(self, role: str) -> str:
        """The heading as it is written."""
        return as_name(self.header.cells[self.at[role]])

    def heading(self, role: str) -> headings.Heading:
        return self.headings[self.at[role]]

    def error(self, row: int | None, cause: str) -> ReadError:
        """`row` is an index into the rows, or None for the headings."""
        return self.sheet.error((self.header if row is None else self.rows[row]).number, cause)

    def column_error(self, row: int | None, role: str, cause: str) -> ReadError:
        return self.error(row, f"column {quoted(self.title(role))}: {cause}")

    def each_column(self, role: str) -> Iterator[int]:
        """Gives the role to each column that is headed for it, in turn."""
        for column in (column for rank in self.ranked.get(role, ()) for column in rank):
            self.at[role] = column
            yield column

    def spare_columns(self) -> list[int]:
        """Those with a heading that has no role here, and that the user has not left out."""
        return [
            column
            for column, cell in enumerate(self.header.cells)
            if cell != ""
            and column not in (*self.at.values(), *self.used)
            and "ignore" not in self.headings[column].ranks
        ]

    def take_names(self, role: str) -> bool:
        """Gives the role to a column that is headed just "name", if there is one."""
        for column in self.spare_columns():
            if means(self.header.cells[column], "name"):
                self.at.setdefault(role, column)
        return role in self

    def column(self, column: int) -> list[Any]:
        return self.rows.column(column)

    def distinct(self, role: str) -> Iterable[Any]:
        return dict.fromkeys(self.column(self.at[role]))

    def cells(self, role: str) -> list[Any]:
        if role not in self.at:
            return [""] * len(self.rows)
        self.used.setdefault(self.at[role], role)
        return self.column(self.at[role])

    def read(self, role: str, parse: Callable[[Any], T], *, needed: bool = False) -> list[T | None]:
        """None for an empty cell. `parse` sees each distinct one once, and may raise ValueError."""
        cells, values = self.cells(role), dict[Any, T | None]()
        for cell in dict.fromkeys(cells):
            try:
                refuse_error(cell)
                if cell == "" and needed:
                    raise ValueError("is empty")
                values[cell] = None if cell == "" else parse(cell)
            except ValueError as cause:
                raise self.error(cells.index(cell), f"{role} {cause}") from None
        return list(map(values.__getitem__, cells))

    def names(self, role: str, *, needed: bool = True) -> list[str]:
        spellings: dict[str, str] = {}

        def name_of(cell: Any) -> str:
            name = as_name(cell)
            if (other := spellings.setdefault(spelling(name), name)) != name:
                raise ValueError(f"{quoted(name)} is spelt {quoted(other)} above; use one spelling")
            return name

        return [name or "" for name in self.read(role, name_of, needed=needed)]

    def number(self, cell: Any, *, signed: bool = False, by: Numbers | None = None) -> Exact:
        """Rounded if it has too many decimals."""
        number = (by or self.numbers).rational(cell)
        too_long = 10**MAX_DECIMALS % number.denominator
        return exact(self.reading.rounded(number) if too_long else number, signed=signed)

    def counts(self, role: str, what: str, most: int) -> list[int | None]:
        def count(cell: Any) -> int:
            number = self.number(cell)
            if not isinstance(number, int) or number > most:
                raise ValueError(
                    f"{quoted(cell)} is not a number of {what} from 0 to {most:,}; "
                    f"if the column means something else, say --column ignore={self.title(role)}"
                )
            return number

        return self.read(role, count)

    def report(self) -> None:
        """Puts its columns in the account."""
        for column, cell in enumerate(self.header.cells):
            heading = as_name(cell) or f"number {column + 1}, without a heading"
            if column in self.used:
                self.reading.columns.append((self.sheet.title, heading, self.used[column]))
            elif cell != "" or any(own != "" for own in self.column(column)):
                self.reading.unused_columns.append((self.sheet.title, heading))
                if column in self.carried:
                    self.reading.carried_columns.append((self.sheet.title, heading))

    def _take_units(self) -> None:
        """From a row of their own below the headings."""
        cells = self.rows[0].cells if self.rows else []
        units = [str(cell).split("/")[0] for cell in cells]
        if all(map(headings.is_unit, cells)) and any(map(unit_named, units)) and self.rows[1:]:
            for column, (heading, unit) in enumerate(zip(self.header.cells, cells, strict=False)):
                both = headings.heading_of(f"{heading} ({unit})", {})
                has_user_role = -1 in self.headings[column].ranks.values()
                self.headings[column] = (
                    self.headings[column]._replace(unit=both.unit) if has_user_role else both
                )
            self.rows = self.rows[1:]

    def _leave_out_remarks(self) -> None:
        """Repeated headings, and comments and totals without a machine."""
        at = (self.ranked.get("machine") or self.ranked.get("group") or [[0]])[0][0]
        header = self.header.cells
        self.rows = self.rows.where(
            [
                cells != header and ((0 < at < len(cells) and cells[at] != "") or _is_data(cells))
                for cells in self.rows.cells
            ]
        )

    def _square_off(self) -> None:
        width = len(self.header.cells)
        named = max(column for column, cell in enumerate(self.header.cells) if cell != "") + 1
        usual = len(self.rows[0].cells) if self.rows else 0
        if {*map(len, self.rows.cells), named} == {width}:
            return
        for number, cells in self.rows:
            # An unquoted decimal comma shifts every cell after it.
            spilt = len(cells) > named and any(cell != "" for cell in cells[named:])
            if self.sheet.delimited and (spilt or width < len(cells) != usual):
                raise self.sheet.error(
                    number,
                    f"{len(cells)} cells under {named} headings; "
                    "put quotes around any cell that holds the separator",
                )
        self.rows = self.rows.padded(width)

    def _only(self, role: str, columns: list[int]) -> int:
        """Equally plain headings are fine if they agree, as a job's number and name do."""
        if role in _MAY_BE_SEVERAL or len(columns) == 1:
            return columns[0]
        first = self.column(columns[0])
        for column in columns[1:]:
            other = self.column(column)
            agree = first == other
            if role in _NAMES and self.header.cells[column] != self.header.cells[columns[0]]:
                agree = len(set(zip(first, other, strict=True))) == len({*first}) == len({*other})
            if not agree and role not in _MAY_DISAGREE:
                one, another = (quoted(self.header.cells[at]) for at in (columns[0], column))
                raise self.error(
                    None,
                    f"columns {one} and {another} both give the {role}; "
                    f"choose with --column {role}=HEADING, or rename one",
                )
        return columns[0]


def _is_data(cells: Sequence[Any]) -> bool:
    if all(cell in ("", "-", "–") for cell in cells):  # a row of units, where no column has one
        return False
    first, *others = (cell for cell in cells if cell != "")
    if str(first).startswith("#") and not others and not is_error(first):
        return False
    is_total = means(first, "total") or means(plain_words(first).partition(" ")[0], "total")
    return not (is_total and all(is_numeric(cell) or is_error(cell) for cell in others))
