"""plan.xlsx, the template, and dates in the other outputs."""

import csv
import datetime
from pathlib import Path

import openpyxl
import pytest
from matplotlib.dates import num2date
from matplotlib.figure import Figure

import jsscore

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


def sheets(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


def test_every_output_speaks_in_dates(dated, tmp_path):
    dated.write(tmp_path)
    plan = sheets(tmp_path / "plan.xlsx")
    assert plan["Orders"][1] == ("0", at(8, 0), at(8, 10), at(9, 13), at(9, 0), 13, "late")
    assert plan["Work lists"][1] == ("0", "0", 1, "red", at(8, 8), 2, at(8, 10), at(9, 12), 10)
    assert plan["Loads"][1] == ("0", 1, 10, 2, 13, 92.3)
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
    assert max(row[3] for row in sheets("o/plan.xlsx")["Orders"][1:]) == 55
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
