"""xlsx workbooks of plain tables."""

import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, time
from itertools import chain
from typing import Any

MAX_ROWS = 1_048_575  # below a sheet's headings
_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm"}


def workbook(sheets: Mapping[str, Sequence[Sequence[Any]]]) -> bytes:
    """Each table begins with its headings. Text is always text, and never a formula or a link."""
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        formats = {kind: book.add_format({"num_format": code}) for kind, code in _FORMATS.items()}
        bold = book.add_format({"bold": True, "bottom": 1})
        for title, (header, *body) in sheets.items():
            for first in range(0, len(body) or 1, MAX_ROWS):
                rows = body[first : first + MAX_ROWS]
                sheet = book.add_worksheet(f"{title} {first // MAX_ROWS + 1}" if first else title)
                for column, heading in enumerate(header):
                    sheet.write_string(0, column, heading, bold)
                    sheet.set_column(
                        column, column, _width(chain([heading], (r[column] for r in rows[:200])))
                    )
                _fill(sheet, rows, formats)
                sheet.freeze_panes(1, 0)
                sheet.autofilter(0, 0, len(rows), len(header) - 1)
                sheet.repeat_rows(0)
                sheet.fit_to_pages(1, 0)
    return buffer.getvalue()


def _fill(sheet: Any, rows: Iterable[Sequence[Any]], formats: Mapping[type, Any]) -> None:
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row):
            if isinstance(value, str):
                # The library would take this for the markup of formatted text.
                is_markup = value.startswith("<r>") and value.endswith("</r>")
                sheet.write_string(number, column, f"\u200b{value}" if is_markup else value)
            elif type(value) in formats:
                sheet.write_datetime(number, column, value, formats[type(value)])
            elif value is not None:
                sheet.write_number(number, column, value)


def _width(cells: Iterable[Any]) -> int:
    return min(max(len(str(cell)) for cell in cells) + 3, 50)
