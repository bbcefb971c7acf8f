"""plan.xlsx, the template, and dates in the other outputs."""

import csv
import datetime
from pathlib import Path

import openpyxl
import pytest
from matplotlib.colors import to_hex
from matplotlib.dates import num2date
from matplotlib.figure import Figure

import jsscore
from jsscore.writers.pictures.gantt import LATE

from .pictures import gantt, named_bars
from .sheets import columns, plan_of

QUICK = ("--seed", 1, "--evaluations", 20_000)


def at(day, hour):
    return datetime.datetime(2027, 1, day, hour)


@pytest.fixture(scope="module")
def dated():
    """A set-up from Friday 8:00, then work that pauses over the night."""
    shop = jsscore.Instance(
        [[{"options": [(0, 10)], "family": "red", "wait": 1}]],
        due_dates=[24],
        setups=[{"times": [[None, "red", 2]]}],
        calendars=[{"open": [[8, 16]], "period": 24}],
        origin="2027-01-08",
        unit="hour",
    )
    return jsscore.solve(shop)


def test_every_output_speaks_in_dates(dated, tmp_path):
    dated.write(tmp_path)
    plan = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    times = "release", "start", "latest start", "completion", "due", "lateness (hours)"
    assert columns(plan["Orders"], *times) == [
        (at(8, 0), at(8, 10), at(8, 10), at(9, 13), at(9, 0), 13)
    ]
    times = "set-up from", "set-up (hours)", "start", "end", "duration (hours)"
    assert columns(plan["Work lists"], *times) == [(at(8, 8), 2, at(8, 10), at(9, 12), 10)]
    assert list(plan["Loads"].values)[1] == ("0", 1, 10, 2, 13, 92.3, "bottleneck")
    [row] = csv.DictReader((tmp_path / "schedules/point-001.csv").read_text().splitlines())
    assert (row["start"], row["start date"], row["end date"]) == (
        "10",
        "2027-01-08 10:00",
        "2027-01-09 12:00",
    )
    assert "2027-01-09 13:00" in (tmp_path / "front.csv").read_text()
    assert "2027-01-09 13:00" in repr(dated)


def test_the_gantt_picture_shows_work_set_up_lateness_and_closed_time(dated):
    ax = jsscore.plots.gantt(dated.front[0], ax=Figure().add_subplot())
    spans = [
        [tuple(num2date(x).replace(tzinfo=None) for x in path.get_extents().intervalx) for path in bars.get_paths()]
        for bars in ax.collections
    ]  # fmt: skip
    assert spans == [
        [(at(8, 10), at(9, 12))],
        [(at(8, 8), at(8, 10))],
        [(at(8, 23), at(9, 12))],  # its wait of an hour must end by midnight
        [(at(8, 0), at(8, 8)), (at(8, 16), at(9, 8))],
    ]


def test_names_stay_text(hostile_result, tmp_path):
    hostile_result.write(tmp_path)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    for title, names in (("Orders", "job_names"), ("Loads", "machine_names")):
        cells = book[title]["A"][1:]
        assert {cell.data_type for cell in cells} == {"s"}
        assert tuple(cell.value for cell in cells) == getattr(hostile_result.instance, names)


def test_the_plan_is_for_the_chosen_point_and_a_wrong_one_does_not_cost_the_result(cli):
    assert cli("solve", "ft06", *QUICK, "--out", "o", "--point", 1).code == 0
    assert max(columns(openpyxl.load_workbook("o/plan.xlsx")["Orders"], "completion")) == (55,)
    run = cli("solve", "ft06", *QUICK, "--out", "p", "--point", 99)
    assert (run.code, "point must be" in run.err, cli("check", "p/result.json").code) == (
        2,
        True,
        0,
    )


def test_the_template_has_every_feature_uses_all_of_itself_and_replaces_nothing(cli):
    assert cli("template", "shop.xlsx").code == 0
    with pytest.warns(UserWarning, match="alternative"):
        account = jsscore.read("shop.xlsx").account
    assert (len(account.features), account.unused_columns, account.unused_sheets) == (10, (), ())
    assert cli("solve", "shop.xlsx", *QUICK).code == 0
    Path("shop.xlsx").write_text("my own")
    assert (cli("template", "shop.xlsx").code, Path("shop.xlsx").read_text()) == (2, "my own")


def test_a_job_that_is_late_only_by_its_last_wait_is_marked():
    shop = jsscore.Instance([[{"options": [(0, 4)], "wait": 3}]], due_dates=[6])
    ax = jsscore.plots.gantt(jsscore.solve(shop, seed=1).front[0], ax=Figure().add_subplot())
    [mark] = ax.collections[1].get_paths()
    assert tuple(mark.get_extents().intervalx) == (3, 4)


@pytest.fixture(scope="module")
def queued():
    """The lathe takes first, then queued, which that makes late, and then hopeless."""
    shop = jsscore.Instance(
        [[(1, 4)], [(1, 3)], [(1, 9)], [(0, 2)]],
        job_names=["first", "queued", "hopeless", "easy"],
        machine_names=["saw", "lathe"],
        due_dates=[4, 5, 8, 10],
        weights=[100, 10, 1, 1],
        unit="hour",
    )
    return jsscore.solve(shop, objectives="weighted_tardiness", seed=1, evaluations=2000).front[0]


def test_orders_say_how_long_they_can_wait_and_why_they_are_late(queued):
    book = plan_of(queued)
    assert columns(book["Orders"], "job", "latest start", "late even alone") == [
        ("first", 0, None),
        ("queued", 4, "no"),
        ("hopeless", 7, "yes"),
        ("easy", 8, None),
    ]
    [(first,), (second,), *_] = columns(book["Orders"], "why late")
    assert first is None
    assert all(words in second for words in ("Late by 2 h", "4 h for machine lathe", "first"))
    assert columns(book["Loads"], "machine", "bottleneck") == [
        ("saw", None),
        ("lathe", "bottleneck"),
    ]


def test_the_picture_outlines_late_orders_and_says_how_late_they_are(queued):
    ax = gantt(queued)
    assert [to_hex(edge) == LATE for edge in ax.collections[0].get_edgecolor()] == [0, 1, 1, 0]
    labels = [text.get_text() for text in ax.get_legend().get_texts()]
    assert labels == ["first", "queued: 2 h late", "hopeless: 8 h late", "easy"]


def test_of_many_orders_the_legend_names_the_latest():
    shop = jsscore.Instance([[(n, n + 1)] for n in range(30)], due_dates=[8] * 30)
    legend = gantt(jsscore.solve(shop, seed=1, evaluations=2000).front[0]).get_legend()
    assert legend.get_title().get_text() == "22 of 30 jobs late"
    assert [text.get_text() for text in legend.get_texts()] == [
        f"{job}: {job - 7} late" for job in range(29, 9, -1)
    ]


def test_downtime_looks_different_from_nights():
    calendar = {"open": [[8, 16]], "period": 24, "closed": [[10, 12]]}
    ax = gantt(jsscore.solve(jsscore.Instance([[(0, 8)]], calendars=[calendar])).front[0])
    drawn = named_bars(ax)
    assert (drawn["closed"], drawn["downtime"]) == ([(0, 0, 8), (0, 16, 32)], [(0, 10, 12)])
    assert [layer.get_gid() for layer in ax.collections if layer.get_hatch()] == ["downtime"]
