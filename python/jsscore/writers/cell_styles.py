"""The styles of a workbook's cells: one for each look and each type of value."""

from datetime import date, datetime, time
from enum import IntEnum

FONT_SIZE, TITLE_SIZE = 10, 14
DATE_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm"}
_FORMAT_NUMBER = {kind: number for number, kind in enumerate(DATE_FORMATS, 164)}  # after built-ins
_PLACE = {kind: place for place, kind in enumerate((None, str, *DATE_FORMATS))}


class Look(IntEnum):
    PLAIN = 0
    HEADING = 1
    TITLE = 2
    FAINT = 3
    ALERT = 4


_FONTS = {
    Look.PLAIN: f'<sz val="{FONT_SIZE}"/>',
    Look.HEADING: f'<b/><sz val="{FONT_SIZE}"/>',
    Look.TITLE: f'<b/><sz val="{TITLE_SIZE}"/>',
    Look.FAINT: f'<sz val="{FONT_SIZE}"/><color rgb="FF6B6B6B"/>',
    Look.ALERT: f'<sz val="{FONT_SIZE}"/><color rgb="FFB71C1C"/>',
}


def style_number(look: Look, kind: type) -> int:
    return look * len(_PLACE) + _PLACE.get(kind, 0)


def styles() -> str:
    """The content of styles.xml."""
    formats = [
        f'<numFmt numFmtId="{_FORMAT_NUMBER[kind]}" formatCode="{code}"/>'
        for kind, code in DATE_FORMATS.items()
    ]
    # Every system has Arial or a font of its widths, so a page is laid out alike everywhere.
    fonts = [f'<font>{_FONTS[look]}<name val="Arial"/><family val="2"/></font>' for look in Look]
    fills = [
        '<fill><patternFill patternType="none"/></fill>',
        '<fill><patternFill patternType="gray125"/></fill>',
        '<fill><patternFill patternType="solid"><fgColor rgb="FFE8EAED"/></patternFill></fill>',
    ]
    lists = {
        "numFmts": formats,
        "fonts": fonts,
        "fills": fills,
        "borders": ["<border><left/><right/><top/><bottom/><diagonal/></border>"],
        "cellStyleXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'],
        "cellXfs": [_style(look, kind) for look in Look for kind in _PLACE],
        "cellStyles": ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
    }
    return "".join(
        f'<{tag} count="{len(own)}">{"".join(own)}</{tag}>' for tag, own in lists.items()
    )


def _style(look: Look, kind: type | None) -> str:
    is_heading = look is Look.HEADING
    # Numbers and dates keep their distance from the text in the next column.
    across: dict[type | None, str] = {str: 'wrapText="1"', None: 'horizontal="right" indent="1"'}
    return (
        f'<xf numFmtId="{_FORMAT_NUMBER.get(kind, 0) if kind else 0}" fontId="{look:d}" '
        f'fillId="{2 * is_heading}" borderId="0" xfId="0" '
        'applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1">'
        f'<alignment vertical="{"top" if is_heading else "center"}" '
        + across.get(kind, 'horizontal="center"')
        + "/></xf>"
    )
