"""xlsx, xlsb and ods workbooks as sheets."""

import io
import zipfile
from typing import Any

from jsscore.errors import ReadError, quoted
from jsscore.readers.reading import Reading
from jsscore.readers.sheets.cells import Sheet, filled_rows
from jsscore.readers.sheets.error_cells import with_errors_as_text
from jsscore.readers.sheets.inflation import refuse_inflating
from jsscore.readers.sheets.merges import fill_merged, merged_in_ods


def to_sheets(data: bytes, reading: Reading) -> list[Sheet]:
    """Those that hold anything and are not hidden."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    place, sheets = reading.place, []
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            refuse_inflating(archive, len(data), place)
            book = CalamineWorkbook.from_filelike(with_errors_as_text(archive))
            in_ods = merged_in_ods(archive)
        for number, about in enumerate(book.sheets_metadata):
            title = about.name
            if about.visible != SheetVisibleEnum.Visible:
                reading.unused_sheets.append(f"hidden sheet {quoted(title)}")
            elif about.typ == SheetTypeEnum.WorkSheet:
                source = book.get_sheet_by_name(title)
                grid: list[list[Any]] = source.to_python(skip_empty_area=False)
                fill_merged(grid, source.merged_cell_ranges or in_ods.get(number, []))
                if rows := filled_rows(enumerate(grid, 1)):
                    sheets.append(Sheet(f"{place}, sheet {quoted(title)}", rows, title=title))
    except (ReadError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as cause:  # the library's panics are not Exceptions
        raise ReadError(f"{place}: not a readable xlsx or ods workbook: {cause}") from None
    return sheets
