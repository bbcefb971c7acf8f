"""The tables and the picture of a shop with all that format 3 adds."""

import csv
import json

import openpyxl
import pytest

import jsscore
from jsscore.writers.pictures.gantt import all_views

from .pictures import bars, gantt
from .sheets import columns

ANN, MOULD, BOB, SETTER = "=Ann", "<img src=x>", "Bob, $\\oops$", "@setter"


@pytest.fixture(scope="module")
def folder(staffed_result, tmp_path_factory):
    staffed_result.write(folder := tmp_path_factory.mktemp("plan"), point=2)
    return folder


@pytest.fixture(scope="module")
def book(folder):
    return openpyxl.load_workbook(folder / "plan.xlsx")


def test_orders_span_all_their_branches_and_may_lack_a_due_date(book):
    assert columns(book["Orders"], "job", "start", "completion", "due", "lateness", "late") == [
        ("frame", 0, 17, 15, 2, "late"),
        ("lid", 14, 35, None, None, None),
    ]
    assert columns(book["Orders"], "cost") == [(4,), (1,)]


def test_work_lists_name_those_who_are_held(book):
    assert columns(book["Work lists"], "machine", "start", "end", "workers", "tools", "cost") == [
        ("saw", 9, 12, ANN, None, 4),
        ("press", 14, 34, f"{SETTER} | {ANN}", MOULD, 0),
        ("oven", 0, 13, None, None, 0),  # without a set-up, it needs no setter
        ("oven", 29, 35, None, None, 1),
    ]


def test_each_worker_and_tool_has_a_list(book):
    headings = "from", "until", "machine", "job", "step", "set-up", "work", "with"
    assert columns(book["Worker lists"], "worker", *headings) == [
        (ANN, 9, 12, "saw", "frame", 1, 0, 3, None),
        (ANN, 12, 34, "press", "lid", 1, 2, 4, f"{SETTER} | {MOULD}"),
        (SETTER, 12, 15, "press", "lid", 1, 2, 1, f"{ANN} | {MOULD}"),
    ]
    assert columns(book["Tool lists"], "tool", *headings) == [
        (MOULD, 12, 34, "press", "lid", 1, 2, 4, f"{SETTER} | {ANN}")
    ]
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.rows for cell in row)


def test_loads_are_shares_of_open_time(book):
    assert [row[:-1] for row in book["Loads"].values][3:] == [
        ("oven", "machine", 2, 19, 0, 35, 54.3),
        (ANN, "worker", 2, 7, 2, 11, 81.8),
        (BOB, "worker", 0, 0, 0, 35, 0),
        (SETTER, "worker", 1, 1, 2, 35, 8.6),
        (MOULD, "tool", 1, 4, 2, 35, 17.1),
    ]


def test_schedule_tables_tell_two_options_on_one_machine_apart(folder):
    tables = []
    for name in ("point-001.csv", "point-002.csv"):
        rows = csv.DictReader((folder / "schedules" / name).read_text().splitlines())
        tables.append(
            [(row["duration"], row["workers"], row["tools"], row["cost"]) for row in rows]
        )
    assert [table[0] for table in tables] == [("2", BOB, "", "7.5"), ("3", f"'{ANN}", "", "4")]
    assert tables[0][2] == ("4", f"'{SETTER} | {ANN}", MOULD, "0")


def test_the_document_has_options_and_resources_and_loads_back(staffed_result, folder):
    document = json.loads((folder / "result.json").read_text())
    point = document["front"][1]
    assert (document["format"], point["options"]) == (3, [[1, 0], [0, 0]])
    assert point["resources"] == [[[0], [3]], [[3, 1, 0], []]]
    assert jsscore.Result.load(folder / "result.json").front == staffed_result.front


def test_the_title_counts_workers_and_tools(staffed_result):
    assert repr(staffed_result).startswith("2 jobs, 3 machines, 3 workers, 1 tool, 4 operations\n")


def test_the_view_by_worker_shows_the_time_held_and_loads(staffed_result):
    ax = gantt(staffed_result.front[1], by="worker")
    held, setups, late, closed, paused = bars(ax)
    assert held == [(0, 9, 12), (0, 12, 34), (2, 12, 15)]
    assert (setups, late) == ([(0, 12, 14), (2, 12, 14)], [(0, 10, 12)])
    assert (closed, paused) == ([(0, 0, 8), (0, 16, 32)], [(0, 16, 32)])
    labels = [label.get_text() for label in ax.get_yticklabels()]
    assert labels == [f"{ANN} (82%)", f"{BOB} (0%)", f"{SETTER} (9%)"]


def test_the_view_by_machine_shows_a_workers_pause_and_only_the_late_branch(staffed_result):
    schedule = staffed_result.front[1]
    work, _, late, paused = bars(gantt(schedule))
    by_job = zip(schedule.machines, schedule.starts, schedule.ends, strict=True)
    spans = [span for job in by_job for span in zip(*job, strict=True)]
    assert (work, late, paused) == (sorted(spans), [(0, 10, 12)], [(1, 16, 32)])


def test_the_picture_has_every_view_that_the_shop_has(staffed_result, ft06_result):
    figure = all_views(staffed_result.front[0]).figure
    assert [ax.get_ylabel() for ax in figure.axes] == ["machine", "worker (load)", "tool (load)"]
    assert len({ax.get_xlim() for ax in figure.axes}) == 1
    with pytest.raises(jsscore.SettingsError, match='by machine, not by "worker"'):
        gantt(ft06_result.front[0], by="worker")
