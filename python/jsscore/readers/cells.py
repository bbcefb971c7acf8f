"""A sheet of cells, and what one cell means as a name or a number."""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any, NamedTuple

from jsscore.errors import ReadError, quoted
from jsscore.model.units import Exact, exact

_INVISIBLE = "\u200b\ufeff"
_ACCENTS = re.compile("[\u0300-\u0302]")
_GUARDED_FORMULA = re.compile(r"'+[=+\-@]")
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' \u2019])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?", re.ASCII)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_CALENDAR = re.compile(r"\d+[-/.]\d+[-/.]\d+.*|\d+:\d\d.*")
MAX_NUMBER_LENGTH = 60
NO_VALUE = "#FORMULA WITHOUT A SAVED VALUE!"
_SPREADSHEET_ERROR = re.compile(r"#(N/[AD]|[¡¿]?[A-Z/0 ]+[!?])")


class Row(NamedTuple):
    number: int
    cells: list[Any]  # cleaned, with "" for an empty one


@dataclass
class Sheet:
    place: str
    rows: list[Row]  # those that are not empty
    row_word: str = "row"
    decimal_mark: str = ""  # the one that the layout suggests, if any
    delimited: bool = False

    def error(self, row: int, cause: str) -> ReadError:
        return ReadError(f"{self.place}, {self.row_word} {row}: {cause}")


def clean(cell: Any) -> Any:
    if isinstance(cell, str):
        if cell.isascii():
            return cell.strip()
        text = "".join(" " if unicodedata.category(char) == "Zs" else char for char in cell)
        return unicodedata.normalize("NFC", text).strip().strip(_INVISIBLE).strip()
    if isinstance(cell, float):
        return "" if cell != cell else int(cell) if cell.is_integer() else cell
    return "" if cell is None else cell


def filled_rows(rows: Iterable[tuple[int, Iterable[Any]]]) -> Iterable[Row]:
    for number, raw in rows:
        cells = list(map(clean, raw))
        if cells.count("") < len(cells):
            yield Row(number, cells)


def as_name(cell: Any) -> str:
    """Undoes the quote with which CSV writers keep a name from becoming a formula."""
    name = cell if isinstance(cell, str) else quoted(cell)
    return name[1:] if _GUARDED_FORMULA.match(name) else name


def spelling(name: str) -> str:
    """Equal for names that are surely meant to be one."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return " ".join(_ACCENTS.sub("", letters).split()).rstrip(".")


def is_error(name: str) -> bool:
    """Such as #REF!, which must not become the name of a job or a machine."""
    return bool(_SPREADSHEET_ERROR.fullmatch(name))


def is_numeric(cell: Any) -> bool:
    if isinstance(cell, str):
        return len(cell) <= MAX_NUMBER_LENGTH and bool(
            _NUMBER.fullmatch(cell) or _GROUPED.fullmatch(cell)
        )
    return isinstance(cell, int | float | Decimal) and not isinstance(cell, bool)


class Numbers:
    """Reads numbers. "1.234" is settled by the other cells or by the layout, or else refused."""

    def __init__(self, cells: Iterable[Any], suggested_mark: str) -> None:
        texts = {cell for cell in cells if isinstance(cell, str) and not cell.isdigit()}
        marks = {_decimal_mark(text) for text in texts if is_numeric(text)} - {""}
        self.seen: dict[tuple[str | float, bool], Exact] = {}
        self.proven = len(marks) == 1
        self.mark = marks.pop() if self.proven else "" if marks else suggested_mark

    def read(self, cell: Any, *, signed: bool = False) -> Exact:
        """A ValueError gives the cause, to follow the name of the column."""
        if isinstance(cell, str):
            if len(cell) < 19 and cell.isdigit() and cell.isascii():
                return int(cell)
        elif isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
            raise ValueError(_calendar(cell))
        elif not isinstance(cell, float):
            return exact(cell, signed=signed)
        # Fractions are slow to make, and a large table repeats few of them.
        if (cell, signed) not in self.seen:
            number = self._decimal(cell.replace("\u2212", "-")) if isinstance(cell, str) else cell
            self.seen[cell, signed] = exact(number, signed=signed)
        return self.seen[cell, signed]

    def _decimal(self, text: str) -> Decimal:
        if not text:
            raise ValueError("is empty")
        if not is_numeric(text):
            if _CALENDAR.fullmatch(text[:MAX_NUMBER_LENGTH]):
                raise ValueError(_calendar(text))
            raise ValueError(
                f"{quoted(text)} is not a number; give every time in one unit, without its name"
            )
        grouped = _GROUPED.fullmatch(text)
        if either := _EITHER_WAY.fullmatch(text):
            if either[1] == self.mark:
                grouped = None
            elif not self.proven:
                whole = text.replace(either[1], "")
                raise ValueError(
                    f"{quoted(text)} may have decimals or a thousands separator; "
                    f"write {text}0 or {whole}"
                )
        try:
            return Decimal((text.replace(grouped[1], "") if grouped else text).replace(",", "."))
        except InvalidOperation:
            raise ValueError(f"{quoted(text)} is out of range") from None


def _decimal_mark(number: str) -> str:
    """The decimal mark that this number proves, if any."""
    if _EITHER_WAY.fullmatch(number):
        return ""
    if grouped := _GROUPED.fullmatch(number):
        return (grouped[3] or "")[:1] or {".": ",", ",": "."}.get(grouped[1], "")
    return "," if "," in number else "." if "." in number else ""


def _calendar(cell: object) -> str:
    return (
        f"{quoted(str(cell))} is a date or a clock time; "
        "give it as a number, in the unit of the durations and counted from the start"
    )
