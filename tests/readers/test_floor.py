"""The table of what has begun, in the forms in which a floor keeps it."""

from datetime import date, datetime, time
from fractions import Fraction

import pandas as pd
import pytest

import jsscore
from jsscore import ReadError
from jsscore.readers.floor import read_floor, split_names
from jsscore.readers.reading import Reading
from jsscore.readers.vocabulary import languages
from readers.test_tables import xlsx

ORIGIN = "2027-02-01T06:00"


def read(source, **options):
    """The rows, in minutes, and all the notes as one text."""
    reading = Reading("floor", **options)
    return read_floor(source, reading, ORIGIN, "minute"), "\n".join(reading.notes.values())


def brief(rows):
    return [(row.job, row.step, row.machine, row.start, row.end) for row in rows]


def save(path, sheets):
    path.write_bytes(xlsx(**sheets))
    return path


@pytest.fixture
def csv(tmp_path):
    def read_text(text, **options):
        (tmp_path / "Saw.csv").write_text(text, "utf-8")
        return read(tmp_path / "Saw.csv", **options)

    return read_text


def test_every_cell_of_every_row_comes_back():
    records = [
        {"order": 7, "step": 20.0, "label": "Cut", "machine": "Saw", "set-up from": -90},
        {"order": "B", "step": "Op 1"},
    ]
    records[0] |= {"start": "2027-02-01 05:00", "end": "1 h", "pieces done": 12, "% done": "40%"}
    records[0] |= {"workers": "Ann | Ben", "tools": "Jig"}
    for source in (records, pd.DataFrame(records), {"Monday": records}):
        (first, second), notes = read(source)
        assert first[:8] == ("7", "20", "Cut", "Saw", -60, 60, -90, True)
        assert first[8:11] == (12, Fraction(2, 5), ("Ann | Ben", "Jig"))
        assert second[:11] == ("B", "Op 1", "", "", None, None, None, True, None, None, ())
        assert "record 2: why" in str(second.error("why"))
        assert not notes


def test_names_in_a_cell_are_split_unless_they_are_known_whole():
    assert split_names("Ann | Ben") == ["Ann", "Ben"]
    assert split_names("Lee, Ann | Ben", {"Lee, Ann", "Ben"}) == ["Lee, Ann", "Ben"]


def test_all_lists_of_a_folder_are_read_and_the_rest_is_named(tmp_path):
    head = ["job", "step", "start"]
    (tmp_path / "Saw.csv").write_text("job;step;start\nA;1;0,5")
    (tmp_path / "photo.png").write_bytes(b"")
    save(tmp_path / "Mill.xlsx", {"Sheet1": [head, ["A", 2, 10]]})
    sheets = {"Lathe": [head, ["B", 1, 3]], "Phones": [["Ann", 123]], "Oven": [head, ["B", 2, 4]]}
    save(tmp_path / "hall.xlsx", sheets)
    rows, notes = read(tmp_path)
    assert sorted(brief(rows)) == [
        ("A", "1", "Saw", Fraction(1, 2), None),
        ("A", "2", "Mill", 10, None),
        ("B", "1", "Lathe", 3, None),
        ("B", "2", "Oven", 4, None),
    ]
    assert not any(row.has_end_column for row in rows)
    assert "Phones" in notes
    assert "photo.png" in notes
    assert 'hall.xlsx, sheet "Oven", row 2: why' in str(rows[-1].error("why"))
    assert read({"Press": tmp_path / "Saw.csv"})[0][0].machine == "Press"


@pytest.mark.parametrize(
    "text",
    [
        "Mill\njob,step,start,end\nA,1,0,5\n\nLathe\njob,step,start,end\nB,1,2,",
        "Monday\njob,step,start,end\nMill\nA,1,0,5\nLathe\nB,1,2,\nTotal,,2,5",
        "Machine: Mill\nprinted today\njob,step,start,end\nA,1,0,5\nMachine,Lathe\nB,1,2,",
        "Mill\njob,step,start,end\nA,1,0,5\nLathe\nstart,end,step,job\n2,,1,B",
        "Hall 1\njob,step,machine,start,end\nA,1,Mill,0,5\nHall 2\nmachine,job,step,start\nLathe,B,1,2",
    ],
)
def test_blocks_below_one_another(csv, text):
    assert brief(csv(text)[0]) == [("A", "1", "Mill", 0, 5), ("B", "1", "Lathe", 2, None)]


def test_a_step_with_a_point_and_a_zero_has_one_label_in_the_shop_and_on_the_floor(csv):
    shop = jsscore.read([{"job": "A", "step": "20.0", "machine": "Saw", "duration": 1}])
    [row], _ = csv("job,step,start\nA,20.0,0")
    assert row.step == shop.labels["steps"][0][0] == "20"


def test_no_news_is_no_error(csv):
    assert read([]) == csv("job,step,start") == ([], "")


def test_one_title_is_no_machine(csv):
    [row], _ = csv("Monday\njob,step,start\nA,1,0")
    assert (row.machine, row.machine_is_title) == ("Saw", True)


@pytest.mark.parametrize(
    "headings",
    [
        "job,step,start,end,actual start,actual end",
        "order,operation,planned start,planned end,started,finished",
        "job,step,Start (planned),End (planned),Start (actual),End (actual)",
        "job,step,planned start,planned end,start,end",
        "Auftrag,Vorgang,Soll-Beginn,Soll-Ende,Istbeginn,Istende",
        "orden,paso,inicio previsto,fin previsto,inicio real,fin real",
        "OF,étape,début prévu,fin prévue,début réel,fin réelle",
        "ordine,fase,inizio,fine,inizio effettivo,fine effettiva",
        "ordem,etapa,início,fim,início real,fim real",
        "工单,工序,计划开始时间,计划结束时间,实际开始时间,实际结束时间",
    ],
)
def test_actual_times_win_over_planned_ones(csv, headings):
    rows, _ = csv(f"{headings}\nA,1,0,5,1,7\nA,2,5,9,,")
    assert brief(rows) == [("A", "1", "Saw", 1, 7), ("A", "2", "Saw", None, None)]


def test_the_plans_end_does_not_finish_an_actual_start(csv):
    [row], notes = csv("job,step,start,end,actual start\nA,1,0,5,9")
    assert (row.start, row.end, row.has_end_column) == (9, None, False)
    assert "actual end" in notes


@pytest.mark.parametrize("language", languages())
def test_each_heading_of_each_language(language):
    cells = {"setup_start": 3, "pieces": 4, "share": "100%", "label": "Cut", "end": 9, "start": 5}
    for role, cell in cells.items():
        for heading in language["floor"][role].replace("percent", "%").split(", "):
            [row], _ = read([{"job": "A", "step": 1, "start": 0, heading: cell}])
            assert getattr(row, role) == (1 if role == "share" else cell), heading


def test_the_floors_words_mean_nothing_in_a_shop():
    row = {"job": "A", "machine": "Saw", "duration": 5, "pieces done": 2, "set-up from": 1}
    with pytest.warns(UserWarning, match="pieces done.*set-up from"):
        assert jsscore.read([row]).jobs == (((0, 5),),)


@pytest.mark.parametrize(
    ("cells", "percents", "note"),
    [
        (["40%", "0,5 %", "100%"], [40, Fraction(1, 2), 100], ""),
        ([40, 100, 0], [40, 100, 0], ""),
        ([0.4, 1, 0], [40, 100, 0], "0.4 is 40%"),
        ([1], [100], "1 is 100%"),
        ([1, 50], [1, 50], "1 is 1%"),
    ],
)
def test_per_cent_done(cells, percents, note):
    rows, notes = read([{"job": "A", "step": 1, "start": 0, "per cent done": c} for c in cells])
    assert [100 * row.share for row in rows] == percents
    assert note in notes
    assert bool(note) == bool(notes)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("job,step,start,% done\nA,1,0,0.4\nA,2,0,60", "line 2: .* may be 0.4% or 40%"),
        ("job,step,start,% done\nA,1,0,140", "line 2: .* more than 100%"),
        ("job,step,start,% done\nA,1,0,half", "line 2: .* not a number"),
        ("job,step,start,pieces done\nA,1,0,-3", "line 2: pieces .*negative"),
        ("job,step,start\nA,1,0\n,2,5", "line 3: job is empty"),
        ("job,step,start\nA,1,0\nB,,5", "line 3: step is empty"),
        ("job,step,start\nA,1,0\n,,5", "line 3: job is empty"),
        ("job,step,start\nA,1,0\n,,today", "line 3: job is empty"),
        ("job,step,start\nA,1,08:00", "line 2: .* without a date"),
        ("job,step,start\nA,1,02/03/2027", "line 2: .*--date-order"),
        ("job,step,start date,start time\nA,1,2027-02-01,\nA,2,,8:00", "line 2: .* give both"),
        ("job,machine,start\nA,Saw,0", "needs the headings job, step and start"),
    ],
)
def test_refusals_name_the_row_and_the_cause(csv, text, cause):
    with pytest.raises(ReadError, match=cause):
        csv(text)


def test_the_order_of_dates_is_asked_for_or_proven_by_any_list():
    saw = [{"job": "A", "step": 1, "start": "02/01/2027 07:00"}]
    mill = [{"job": "A", "step": 2, "start": "", "set-up from": "02/15/2027"}]
    assert read(saw, date_order="mdy")[0][0].start == 60
    assert read(saw, date_order="dmy")[0][0].start == 60 - 30 * 1440
    assert read({"Saw": saw, "Mill": mill})[0][0].start == 60


def test_a_date_and_a_clock_time_in_columns_of_their_own(csv, tmp_path):
    rows, notes = csv("job,step,date,start,end\nA,1,2027-02-01,22:00,1:30\nA,2,2027-02-02,6:00,")
    assert brief(rows) == [("A", "1", "Saw", 960, 1170), ("A", "2", "Saw", 1440, None)]
    assert "midnight" in notes
    sheet = [["job", "step", "start time", "start date"], ["A", 1, time(7), date(2027, 2, 2)]]
    sheet_with_both = [sheet[0], ["A", 1, time(7), datetime(2027, 2, 2, 7)]]
    rows, _ = read(save(tmp_path / "floor.xlsx", {"Saw": sheet, "Mill": sheet_with_both}))
    assert [row.start for row in rows] == [1500, 1500]


def test_columns_that_are_not_used_or_that_disagree_are_named(csv):
    [row], notes = csv("job,step,start,start date,off at\nA,1,0,2027-02-01 07:00,5")
    assert row.start == 0
    assert 'line 2: "start" and "start date" differ' in notes
    assert '"off at"' in notes


def test_our_own_files_are_read_without_a_note(cli, tmp_path):
    assert cli("template", tmp_path / "shop.xlsx").code == 0
    out = tmp_path / "out"
    assert cli("solve", tmp_path / "shop.xlsx", "--out", out, "--evaluations", 200).code == 0
    result = jsscore.Result.load(out / "result.json")
    shop = result.instance
    files = [(out / "plan.xlsx", result.balanced())]
    for path, schedule in (*files, (out / "schedules" / "point-001.csv", result.front[0])):
        reading = Reading(str(path))
        rows = read_floor(path, reading, shop.origin, shop.unit)
        assert sorted((row.job, float(row.start)) for row in rows) == sorted(
            (job, start)
            for job, starts in zip(shop.job_names, schedule.starts, strict=True)
            for start in starts
        )
        assert not reading.notes
