"""One table as the XML of a worksheet, with its headings frozen and a filter on them."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from string import ascii_uppercase
from typing import Any
from xml.sax.saxutils import escape

from jsscore.errors import printable
from jsscore.model.dates import DAY_ZERO, as_datetime
from jsscore.writers.cell_styles import DATE_FORMATS, FONT_SIZE, TITLE_SIZE, Look, style_number
from jsscore.writers.page_layout import MARGINS, ROW_HEIGHT, Printout, Table, page_layout

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
MAX_TEXT_LENGTH = 32_767
_MAX_MARGIN_TEXT = 90  # Excel allows a header or a footer 255 characters, and "&" counts twice.
_A4 = 9
# What XML cannot hold is written as _x0001_, and so is the beginning of text that looks like that.
_UNSAFE = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_COLUMNS = [first + last for first in ("", *ascii_uppercase) for last in ascii_uppercase]


class Worksheet:
    """Of at most 702 columns."""

    def __init__(self, table: Table, printout: Printout) -> None:
        self.table, self.printout, self.layout = table, printout, page_layout(table, printout)
        self.size = len(table[0]), len(table)

    def named_ranges(self) -> dict[str, str]:
        """By the names that spreadsheets reserve for them."""
        ranges = {"_FilterDatabase": _range(*self.size, "$"), "Print_Titles": "$1:$1"}
        printed = self.layout.printed_columns, self.layout.printed_rows
        # Without an area, the rows that a user adds are printed too.
        return ranges if printed == self.size else ranges | {"Print_Area": _range(*printed, "$")}

    def xml(self) -> str:
        widths = "".join(
            f'<col min="{number}" max="{number}" width="{width:.2f}" customWidth="1"/>'
            for number, width in enumerate(self.layout.widths, 1)
        )
        return (
            f'<worksheet xmlns="{MAIN}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
            f'<dimension ref="{_range(*self.size)}"/><sheetViews><sheetView workbookViewId="0">'
            '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
            f'</sheetView></sheetViews><sheetFormatPr defaultRowHeight="{ROW_HEIGHT}"/>'
            f"<cols>{widths}</cols><sheetData>{self._rows()}</sheetData>"
            f'<autoFilter ref="{_range(*self.size)}"/>{self._page_setup()}</worksheet>'
        )

    def _rows(self) -> str:
        layout, printout = self.layout, self.printout
        letters, content = _COLUMNS[: self.size[0]], lru_cache(maxsize=None, typed=True)(_content)
        looks = (
            dict.fromkeys(printout.alerts, Look.ALERT)
            | dict.fromkeys(range(layout.printed_rows, len(self.table)), Look.FAINT)
            | {0: Look.HEADING}
        )
        # Only our own page breaks need exact heights. Other rows grow with what is typed into them.
        rows, fixed = [], f'customHeight="{printout.by_owner:d}"'
        for row, (values, height) in enumerate(zip(self.table, layout.heights, strict=True)):
            number, look = str(row + 1), looks.get(row, Look.PLAIN)
            cells = [
                f'<c r="{letter}{number}"{content(value, look)}</c>'
                for letter, value in zip(letters, values, strict=True)
                if value is not None
            ]
            if printout.by_owner and row:
                own = Look.TITLE if row in layout.titled else Look.FAINT
                cells[0] = f'<c r="A{number}"{content(values[0], own)}</c>'
            rows.append(f'<row r="{number}" ht="{height}" {fixed}>{"".join(cells)}</row>')
        return "".join(rows)

    def _page_setup(self) -> str:
        """One page wide and any number tall, since Excel ignores breaks if that number is set."""
        margins = " ".join(f'{side}="{inches}"' for side, inches in MARGINS.items())
        font, breaks = '&"Arial,{}"', self.layout.breaks
        # The font follows the size, whose digits would otherwise run into those of the text.
        bold, plain = f"&{TITLE_SIZE}{font.format('Bold')}", f"&{FONT_SIZE}{font.format('Regular')}"
        header = f"&L{bold}{_literal(self.printout.title) or '&A'}"
        footer = f"&L{plain}{_literal(self.printout.source)}&R{plain}page &P of &N"
        each = "".join(f'<brk id="{row}" max="16383" man="1"/>' for row in breaks)
        counts = f'count="{len(breaks)}" manualBreakCount="{len(breaks)}"'
        return (
            f'<printOptions gridLines="1"/><pageMargins {margins}/>'
            f'<pageSetup paperSize="{_A4}" orientation="landscape" fitToWidth="1" fitToHeight="0"/>'
            f'<headerFooter scaleWithDoc="0"><oddHeader>{_escaped(header)}</oddHeader>'
            f"<oddFooter>{_escaped(footer)}</oddFooter></headerFooter>"
            + (f"<rowBreaks {counts}>{each}</rowBreaks>" if breaks else "")
        )


def _range(columns: int, rows: int, anchor: str = "") -> str:
    return f"{anchor}A{anchor}1:{anchor}{_COLUMNS[columns - 1]}{anchor}{rows}"


def _literal(text: str) -> str:
    """In a header or a footer, a single "&" begins a command."""
    return printable(text)[:_MAX_MARGIN_TEXT].replace("&", "&&")


def _escaped(text: str) -> str:
    return escape(_UNSAFE.sub(lambda char: f"_x{ord(char[0]):04X}_", text))


def _content(value: Any, look: Look) -> str:
    """What follows a cell's address."""
    style = f' s="{style_number(look, type(value))}"'
    if isinstance(value, str):
        text = _escaped(value[:MAX_TEXT_LENGTH])
        return f'{style} t="inlineStr"><is><t xml:space="preserve">{text}</t></is>'
    return f"{style}><v>{_days(value) if type(value) in DATE_FORMATS else value}</v>"


def _days(value: date | time) -> float:
    if isinstance(value, time):
        value = datetime.combine(DAY_ZERO, value)
    return (as_datetime(value) - DAY_ZERO) / timedelta(days=1)
