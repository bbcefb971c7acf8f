"""Turns a workbook's error cells, and formulas that were never calculated, into text.

The library would return them as empty or 0, and an empty release date or weight means its default.
"""

import io
import re
import zipfile
from functools import partial

from jsscore.readers.sheets.cells import NO_VALUE

_XLSX_FORMULA = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)c (?P<attributes>[^<>]*)>\s*<(?P=prefix)f\b"
    rb"(?:[^<>]*/>|[^<>]*>[^<]*</[^<>]*>)"
    rb"\s*(?:<(?P=prefix)v ?/>|<(?P=prefix)v>(?P<value>[^<]*)</[^<>]*>)?\s*</(?P=prefix)c>"
)
_ODS_FORMULA = re.compile(
    rb"<table:table-cell( (?![^<>]*value-type)[^<>]*?table:formula=[^<>]*?)"
    rb"(?:/>|>\s*(?:<text:p\s*/>\s*)?</table:table-cell>)"
)
_ODS_ERROR = re.compile(rb"""<table:table-cell [^<>]*calcext:value-type=["']error["'][^<>]*>""")
_ODS_VALUE = re.compile(rb""" (?:office|calcext):(?:value-type|[a-z-]*value)=(?:"[^"]*"|'[^']*')""")
# The kinds of record in xlsb, and its codes for errors.
_XLSB_ERRORS, _XLSB_TEXT = (3, 11), 6
_XLSB_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def with_errors_as_text(archive: zipfile.ZipFile) -> io.BytesIO:
    names = dict.fromkeys(archive.namelist())
    # Programs that cannot calculate ask for it on loading, and some put a 0 in the meantime.
    book = archive.read("xl/workbook.xml") if "xl/workbook.xml" in names else b""
    unset = (b"", b"0") if re.search(rb"""fullCalcOnLoad=["'](1|true)""", book) else (b"",)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        for name in names:
            content = archive.read(name)
            if name == "content.xml":
                content = _marked_ods(content)
            elif name.endswith(".xml"):
                content = re.sub(rb""" t=["']e["']""", b' t="str"', content)
                content = _XLSX_FORMULA.sub(partial(_marked_xlsx, unset), content)
            elif re.search(r"worksheets/[^/]*\.bin$", name):
                content = _marked_xlsb(content)
            copy.writestr(name, content)
    buffer.seek(0)
    return buffer


def _marked_xlsx(unset: tuple[bytes, ...], cell: re.Match[bytes]) -> bytes:
    gave_empty_text = cell["value"] in (None, b"") and b"str" in cell["attributes"]
    if (cell["value"] or b"") not in unset or (gave_empty_text and len(unset) == 1):
        return cell[0]
    place = re.search(rb"""\br=["']\w+["']""", cell["attributes"])
    parts = (cell["prefix"], place[0] if place else b"", cell["prefix"], NO_VALUE.encode())
    return b'<%bc %b t="str"><%bv>%b</%bv></%bc>' % (*parts, *[cell["prefix"]] * 2)


def _marked_ods(content: bytes) -> bytes:
    as_text = b'<table:table-cell office:value-type="string"'

    def error(tag: re.Match[bytes]) -> bytes:
        return as_text + _ODS_VALUE.sub(b"", tag[0]).removeprefix(b"<table:table-cell")

    never_calculated = (
        as_text + rb"\1><text:p>" + NO_VALUE.encode() + b"</text:p></table:table-cell>"
    )
    return _ODS_FORMULA.sub(never_calculated, _ODS_ERROR.sub(error, content))


def _marked_xlsb(content: bytes) -> bytes:
    pieces, copied, at = [], 0, 0
    while at < len(content):
        kind, body = _varint(content, at)
        size, body = _varint(content, body)
        if kind in _XLSB_ERRORS:
            text = _XLSB_CODES.get(content[body + 8], "#N/A")
            record = (
                content[body : body + 8]
                + len(text).to_bytes(4, "little")
                + text.encode("utf-16-le")
            )
            pieces += [content[copied:at], bytes([_XLSB_TEXT, len(record)]), record]
            copied = body + size
        at = body + size
    return b"".join([*pieces, content[copied:]])


def _varint(content: bytes, at: int) -> tuple[int, int]:
    """Its value, and where it ends."""
    value = 0
    for shift in range(0, 28, 7):
        value, at = value | (content[at] & 0x7F) << shift, at + 1
        if content[at - 1] < 0x80:
            break
    return value, at
