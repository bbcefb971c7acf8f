import io
from datetime import date, datetime, time

import openpyxl
from python_calamine import CalamineWorkbook

from jsscore.writers import workbook as writer

TEXTS = ["=1+1", " a ", "<r>&</r>", "a\x01b\rc\nd", "_x0041_", "車 😀", "007", "http://a.b", "1"]
TIMES = [datetime(2027, 3, 28, 2, 30, 1), date(1901, 1, 1), time(12, 30)]


def test_cells_are_read_back_as_they_were():
    table = [["value", "nothing"], *([value, None] for value in [*TEXTS, *TIMES, 1, 0.1, -3e20])]
    book = CalamineWorkbook.from_filelike(io.BytesIO(writer.workbook({"A & B": table})))
    assert [row[0] for row in book.get_sheet_by_name("A & B").to_python()] == [r[0] for r in table]


def test_headings_stay_in_view_and_a_long_table_goes_on_in_further_sheets(monkeypatch):
    monkeypatch.setattr(writer, "MAX_ROWS", 2)
    tables = {"Long": [["n", "at"], *([n, TIMES[0]] for n in range(3))], "Empty": [["n"]]}
    book = openpyxl.load_workbook(io.BytesIO(writer.workbook(tables)))
    assert {sheet.title: [row[0] for row in sheet.values] for sheet in book} == {
        "Long": ["n", 0, 1],
        "Long 2": ["n", 2],
        "Empty": ["n"],
    }
    sheet = book["Long"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:B3")
    assert sheet.print_title_rows == "$1:$1"
    assert (sheet["B1"].font.b, sheet["B2"].font.b) == (True, False)
    assert (sheet["B2"].value, sheet["B2"].number_format) == (TIMES[0], "yyyy-mm-dd hh:mm")
