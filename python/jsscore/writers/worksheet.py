"""One table as the XML of a worksheet, with its headings frozen and a filter on them."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from string import ascii_uppercase
from typing import Any
from xml.sax.saxutils import escape

from jsscore.model.dates import DAY_ZERO, as_datetime

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
MAX_TEXT_LENGTH = 32_767
_HEADING = 1  # the style after the plain one; then come these:
_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm"}
_STYLE = {kind: style for style, kind in enumerate(_FORMATS, 2)}
_OWN_FORMATS = 164  # lower numbers are built in
# What XML cannot hold is written as _x0001_, and so is the beginning of text that looks like that.
_UNSAFE = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

_COLUMNS = [first + last for first in ("", *ascii_uppercase) for last in ascii_uppercase]
_FONT = '<sz val="11"/><name val="Calibri"/><family val="2"/>'
STYLES = (
    f'<styleSheet xmlns="{MAIN}"><numFmts count="{len(_FORMATS)}">'
    + "".join(
        f'<numFmt numFmtId="{_OWN_FORMATS + _STYLE[kind]}" formatCode="{code}"/>'
        for kind, code in _FORMATS.items()
    )
    + f'</numFmts><fonts count="2"><font>{_FONT}</font><font><b/>{_FONT}</font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="2"><border><left/><right/><top/><bottom/><diagonal/></border>'
    '<border><left/><right/><top/><bottom style="thin"/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
    f'<cellXfs count="{2 + len(_FORMATS)}">'
    '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    '<xf numFmtId="0" fontId="1" fillId="0" borderId="1" xfId="0" applyFont="1" applyBorder="1"/>'
    + "".join(
        f'<xf numFmtId="{_OWN_FORMATS + style}" fontId="0" fillId="0" borderId="0" xfId="0" '
        'applyNumberFormat="1"/>'
        for style in _STYLE.values()
    )
    + '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/>'
    "</cellStyles></styleSheet>"
)


def worksheet(table: Sequence[Sequence[Any]]) -> str:
    """Of at most 702 columns."""
    letters, content = _letters(table), lru_cache(maxsize=None, typed=True)(_content)
    widths = "".join(
        f'<col min="{number}" max="{number}" width="{_width(cells)}" customWidth="1"/>'
        for number, cells in enumerate(zip(*table[:200], strict=True), 1)
    )
    rows = []
    for number, values in enumerate(table, 1):
        rest = f'{number}" s="{_HEADING}"' if number == 1 else f'{number}"'
        cells = [
            f'<c r="{letter}{rest}{content(value)}</c>'
            for letter, value in zip(letters, values, strict=True)
            if value is not None
        ]
        rows.append(f'<row r="{number}">{"".join(cells)}</row>')
    return (
        f'<worksheet xmlns="{MAIN}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
        f'<dimension ref="{filter_range(table)}"/><sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
        f"</sheetView></sheetViews><cols>{widths}</cols><sheetData>{''.join(rows)}</sheetData>"
        f'<autoFilter ref="{filter_range(table)}"/><pageSetup fitToHeight="0"/></worksheet>'
    )


def filter_range(table: Sequence[Sequence[Any]], anchor: str = "") -> str:
    return f"{anchor}A{anchor}1:{anchor}{_letters(table)[-1]}{anchor}{len(table)}"


def _letters(table: Sequence[Sequence[Any]]) -> list[str]:
    return _COLUMNS[: len(table[0])]


def _content(value: Any) -> str:
    """What follows a cell's address."""
    if isinstance(value, str):
        text = _UNSAFE.sub(lambda char: f"_x{ord(char[0]):04X}_", value[:MAX_TEXT_LENGTH])
        return f' t="inlineStr"><is><t xml:space="preserve">{escape(text)}</t></is>'
    if type(value) in _STYLE:
        return f' s="{_STYLE[type(value)]}"><v>{_days(value)}</v>'
    return f"><v>{value}</v>"


def _days(value: date | time) -> float:
    if isinstance(value, time):
        value = datetime.combine(DAY_ZERO, value)
    return (as_datetime(value) - DAY_ZERO) / timedelta(days=1)


def _width(cells: Sequence[Any]) -> int:
    return min(max(len(str(cell)) for cell in cells) + 4, 50)
