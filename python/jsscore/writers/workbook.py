"""xlsx workbooks of plain tables.

The XML is written here because XlsxWriter and openpyxl take ten times as long over a work list.
"""

import io
import zipfile
from collections.abc import Iterator, Mapping
from xml.sax.saxutils import escape, quoteattr

from jsscore.writers.cell_styles import styles
from jsscore.writers.page_layout import Printout, Table
from jsscore.writers.worksheet import MAIN, Worksheet

MAX_ROWS = 1_048_575  # below a sheet's headings
_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONSHIPS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


def workbook(tables: Mapping[str, Table], printouts: Mapping[str, Printout] | None = None) -> bytes:
    """Each table begins with its headings. Text is always text, and never a formula or a link."""
    sheets = dict(_sheets(tables, printouts or {}))
    kinds = {f"worksheets/sheet{n + 1}.xml": "worksheet" for n in range(len(sheets))}
    parts = {
        "[Content_Types].xml": _content_types(kinds),
        "_rels/.rels": _relationships({"xl/workbook.xml": "officeDocument"}),
        "xl/_rels/workbook.xml.rels": _relationships(kinds | {"styles.xml": "styles"}),
        "xl/workbook.xml": _contents(sheets),
        "xl/styles.xml": f'<styleSheet xmlns="{MAIN}">{styles()}</styleSheet>',
        **{f"xl/{name}": own.xml() for name, own in zip(kinds, sheets.values(), strict=True)},
    }
    with zipfile.ZipFile(
        buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=2
    ) as file:
        for name, text in parts.items():
            file.writestr(name, _DECLARATION + text)
    return buffer.getvalue()


def _sheets(
    tables: Mapping[str, Table], printouts: Mapping[str, Printout]
) -> Iterator[tuple[str, Worksheet]]:
    for title, (header, *body) in tables.items():
        printout = printouts.get(title, Printout())
        for number, first in enumerate(range(0, len(body) or 1, MAX_ROWS), 1):
            sheet = Worksheet([header, *body[first : first + MAX_ROWS]], printout.without(first))
            yield f"{title} {number}" if first else title, sheet


def _contents(sheets: Mapping[str, Worksheet]) -> str:
    listed, names = "", ""
    for index, (title, sheet) in enumerate(sheets.items()):
        listed += f'<sheet name={quoteattr(title)} sheetId="{index + 1}" r:id="rId{index + 1}"/>'
        for name, cells in sheet.named_ranges().items():
            hidden = int(name.startswith("_"))
            names += f'<definedName name="_xlnm.{name}" localSheetId="{index}" hidden="{hidden}">'
            names += f"'{escape(title)}'!{cells}</definedName>"
    return (
        f'<workbook xmlns="{MAIN}" xmlns:r="{_RELATIONSHIPS}">'
        f"<bookViews><workbookView/></bookViews><sheets>{listed}</sheets>"
        f"<definedNames>{names}</definedNames></workbook>"
    )


def _relationships(kinds: Mapping[str, str]) -> str:
    each = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONSHIPS}/{kind}" Target="{name}"/>'
        for number, (name, kind) in enumerate(kinds.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{each}</Relationships>'


def _content_types(sheets: Mapping[str, str]) -> str:
    stem = "application/vnd.openxmlformats-"
    each = "".join(
        f'<Override PartName="/xl/{name}" '
        f'ContentType="{stem}officedocument.spreadsheetml.{kind}+xml"/>'
        for name, kind in {"workbook.xml": "sheet.main", "styles.xml": "styles", **sheets}.items()
    )
    return (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{stem}package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{each}</Types>'
    )
