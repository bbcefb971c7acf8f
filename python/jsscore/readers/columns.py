"""The columns of a table with headings, read as names and numbers."""

import re
from collections.abc import Iterable
from itertools import chain
from typing import Any

from jsscore.errors import ReadError, quoted
from jsscore.model.limits import MAX_OPERATIONS
from jsscore.model.units import Exact
from jsscore.readers import headings
from jsscore.readers.cells import Numbers, Row, Sheet, as_name, is_error, is_numeric, spelling

_NUMERIC_ROLES = ("duration", *headings.JOB_VALUES)
_TOTAL = re.compile(r"(grand |sub)?(total|totals|totales|sum|suma)\b")


class Columns:
    """`at` gives the column of each role that the header names."""

    def __init__(self, sheet: Sheet, header_index: int) -> None:
        self.sheet, self.header = sheet, sheet.rows[header_index]
        headings.refuse_unsupported(sheet, self.header)
        self.ranked = headings.candidates(self.header.cells)
        self.rows = [row for row in sheet.rows[header_index + 1 :] if self._is_data(row)]
        if not self.rows:
            raise sheet.error(self.header.number, "there are no rows below the headings")
        if len(self.rows) > MAX_OPERATIONS:
            raise ReadError(f"{sheet.place}: more than the limit of {MAX_OPERATIONS:,} operations")
        self._square_off()
        self.at: dict[str, int] = {}
        for role in ("job", "machine", *_NUMERIC_ROLES):
            if role in self.ranked:
                self.at[role] = self._only(role, self.ranked[role][0])
        if "weight" in self.at and self._is_priority_in_words():
            del self.at["weight"]
        numeric = [self.cells(self.at[role]) for role in _NUMERIC_ROLES if role in self.at]
        self.numbers = Numbers(chain.from_iterable(numeric), sheet.decimal_mark)
        self._refuse_mixed_units()

    def cells(self, column: int) -> list[Any]:
        return [row.cells[column] for row in self.rows]

    def names(self, role: str) -> list[str]:
        names = list(map(as_name, self.cells(self.at[role])))
        spellings: dict[str, str] = {}
        for name in dict.fromkeys(names):
            other = spellings.setdefault(spelling(name), name)
            if not name:
                cause = "is empty"
            elif is_error(name):
                cause = f"{quoted(name)} is a spreadsheet error"
            elif other != name:
                cause = f"{quoted(name)} is spelt {quoted(other)} above; use one spelling"
            else:
                continue
            raise self.sheet.error(self.rows[names.index(name)].number, f"{role} {cause}")
        return names

    def number(self, row: Row, role: str) -> Exact:
        try:
            return self.numbers.read(row.cells[self.at[role]], signed=role == "due")
        except ValueError as cause:
            raise self.sheet.error(row.number, f"{role} {cause}") from None

    def job_values(self, jobs: Iterable[str]) -> dict[str, dict[str, Exact]]:
        """Release, due and weight by job. Each may stand in one of a job's rows or in all."""
        found: dict[str, dict[str, Exact]] = {}
        for role in (role for role in headings.JOB_VALUES if role in self.at):
            values: dict[str, Exact] = {}
            for job, row in zip(jobs, self.rows, strict=True):
                if row.cells[self.at[role]] != "":
                    value = self.number(row, role)
                    if values.setdefault(job, value) != value:
                        raise self.sheet.error(
                            row.number,
                            f"job {quoted(job)} has another {role} in an earlier row; "
                            "it must be one for the whole job",
                        )
            if values:
                found[role] = values
        return found

    def _is_data(self, row: Row) -> bool:
        """Not a repeated header, nor a comment or a total without a machine."""
        if row.cells == self.header.cells:
            return False
        column = self.ranked.get("machine", [[0]])[0][0]
        if 0 < column < len(row.cells) and row.cells[column] != "":
            return True
        filled = [cell for cell in row.cells if cell != ""]
        if str(filled[0]).startswith("#") and len(filled) == 1:
            return False
        return not (
            _TOTAL.match(headings.plain_words(filled[0])) and all(map(is_numeric, filled[1:]))
        )

    def _square_off(self) -> None:
        width = len(self.header.cells)
        named = max(column for column, cell in enumerate(self.header.cells) if cell != "") + 1
        usual = len(self.rows[0].cells)
        for number, cells in self.rows:
            # An unquoted decimal comma shifts every cell after it.
            spilt = len(cells) > named and any(cell != "" for cell in cells[named:])
            if self.sheet.delimited and (spilt or width < len(cells) != usual):
                raise self.sheet.error(
                    number,
                    f"{len(cells)} cells under {named} headings; "
                    "put quotes around any cell that holds the separator",
                )
            cells.extend([""] * (width - len(cells)))

    def _only(self, role: str, columns: list[int]) -> int:
        """Equally plain headings are fine if they agree, as a job's number and name do."""
        first = self.cells(columns[0])
        for column in columns[1:]:
            other = self.cells(column)
            if role in _NUMERIC_ROLES:
                agree = first == other
            else:
                agree = len(set(zip(first, other, strict=True))) == len({*first}) == len({*other})
                same_heading = self.header.cells[column] == self.header.cells[columns[0]]
                agree = agree and (first == other or not same_heading)
            if not agree:
                both = " and ".join(quoted(self.header.cells[at]) for at in (columns[0], column))
                why = " (alternative machines are not supported)" if role == "machine" else ""
                raise self.sheet.error(
                    self.header.number, f"columns {both} both give the {role}{why}; rename one"
                )
        return columns[0]

    def _is_priority_in_words(self) -> bool:
        heading = headings.plain_words(self.header.cells[self.at["weight"]])
        return "priori" in heading and not any(map(is_numeric, self.cells(self.at["weight"])))

    def _refuse_mixed_units(self) -> None:
        times = [
            self.header.cells[self.at[r]] for r in ("duration", "release", "due") if r in self.at
        ]
        if len({headings.unit_of(heading) for heading in times} - {None}) > 1:
            raise self.sheet.error(
                self.header.number,
                f"{' and '.join(map(quoted, times))} are in different units; use one for all",
            )
