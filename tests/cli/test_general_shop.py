"""The general shop and one objective alone, from the command's input to each of its outputs."""

import csv
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import jsscore
from general_shops import FEATURES, FORMAT_2, GeneralShop
from jsscore.model.instance import arguments_of

PAIR = ("--objectives", "makespan,weighted_tardiness", "--evaluations", 5000)


@pytest.fixture
def shop(cli):
    general = GeneralShop(3, FORMAT_2, jobs=8, steps=4).instance
    Path("shop.json").write_text(json.dumps({"format": 2, **arguments_of(general)}))
    return general


def store_format():
    with closing(sqlite3.connect("s.db")) as connection:
        return connection.execute("PRAGMA user_version").fetchone()[0]


@pytest.mark.parametrize("objectives", ["makespan,total_setup_time", "weighted_tardiness"])
def test_solve_writes_every_output_and_check_accepts_it_until_it_is_changed(cli, shop, objectives):
    run = cli("solve", "shop.json", "--objectives", objectives, "--evaluations", 5000, "--out", "o")
    assert (run.code, cli("check", "o/result.json").code) == (0, 0)
    document = json.loads(Path("o/result.json").read_text())
    point, schedule = document["front"][0], jsscore.Result.load("o/result.json").front[0]
    assert (document["format"], len(point["values"])) == (2, objectives.count(",") + 1)
    with Path("o/schedules/point-001.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert [row["machine"] for row in rows] == [f"M{m}" for job in point["machines"] for m in job]
    assert [int(row["end"]) for row in rows] == [end for job in schedule.ends for end in job]
    if "setup" in objectives:
        assert sum(int(row["changeover"]) for row in rows) == point["values"][1]
    point["machines"][0][0] = 7
    Path("changed.json").write_text(json.dumps(document))
    assert "no option on machine 7" in cli("check", "changed.json").out
    assert cli("solve", "shop.json", *PAIR, "--warm-start", "o/result.json").code == 0


@pytest.mark.filterwarnings("ignore:left out")
@pytest.mark.parametrize("objectives", ["makespan,total_cost", "total_workload,max_tardiness"])
def test_a_shop_of_format_3_is_solved_checked_and_replanned_from_its_work_lists(cli, objectives):
    general = GeneralShop(3, FEATURES, jobs=8, steps=4).instance
    Path("shop.json").write_text(json.dumps({"format": 3, **arguments_of(general)}))
    solve = "solve", "shop.json", "--objectives", objectives, "--evaluations", 5000, "--seed", 1
    assert (cli(*solve, "--out", "o", "--point", 1).code, cli("check", "o/result.json").code) == (0, 0)  # fmt: skip
    result = jsscore.Result.load("o/result.json")
    with Path("o/schedules/point-001.csv").open() as file:
        rows = list(csv.DictReader(file))
    for name, column in (("total_cost", "cost"), ("total_workload", "duration")):
        if name in result.objectives:
            value = result.front[0].values[result.objectives.index(name)]
            assert sum(int(row[column]) for row in rows) == value

    now = result.front[0].makespan // 2
    assert cli(*solve, "--begun", "o/plan.xlsx", "--now", now, "--out", "new").code == 0
    for row, new in zip(rows, jsscore.Result.load("new/result.json").front[0].rows(), strict=True):
        if int(row["start"]) < now:
            assert (new["machine"], new["start"]) == (row["machine"], int(row["start"]))
            assert set(row["workers"].split(" | ")) <= {"", *new["resources"]}

    document = json.loads(Path("o/result.json").read_text())
    next(own for job in document["front"][0]["resources"] for own in job if own).pop()
    Path("changed.json").write_text(json.dumps(document))
    assert cli("check", "changed.json").code == 1


def test_a_store_is_format_1_until_it_holds_something_newer(cli, shop):
    assert cli("batch", "ft06", "--runs", 1, "--store", "s.db", "--evaluations", 99).code == 0
    assert store_format() == 1
    assert cli("batch", "shop.json", "--runs", 3, "--store", "s.db", *PAIR).code == 0
    assert cli("batch", "shop.json", "--runs", 2, "--store", "s.db", "--objectives", "makespan", "--evaluations", 99).code == 0  # fmt: skip
    assert store_format() == 2
    stored = list(jsscore.stored_results("s.db"))
    assert [result.instance == shop for result in stored] == [False] + [True] * 5
    for result in stored:
        again = jsscore.solve(result.instance, seed=result.seed, **vars(result.settings))
        assert again.front == result.front
    assert cli("summary", "s.db", "--out", "o").out.count("merged front: (") == 3
    alone = jsscore.summary("s.db").rows()[-1]
    assert alone["best_first"] == min(result.front[0].makespan for result in stored[-2:])
    assert "best_second" not in alone


def test_a_batch_refuses_the_published_method_at_once(cli, shop):
    run = cli("batch", "shop.json", "--runs", 1, "--store", "s.db", "--method", "paper")
    assert (run.code, Path("s.db").exists()) == (2, False)


@pytest.mark.parametrize("layout", ["standard", "fjs"])
def test_a_layout_that_cannot_hold_a_feature_refuses(cli, shop, layout):
    run = cli("convert", "shop.json", "--to", layout)
    assert (run.code, run.out) == (2, "")
    assert "set-up times, calendars, waits, assembly" in run.err


def test_json_and_fjs_read_back(cli, shop):
    Path("again").write_text(cli("convert", "shop.json", "--to", "json").out)
    assert jsscore.read("again") == shop
    Path("flexible").write_text(text := "2 4 1.33\n2 2 1 3 2 4.5 1 3 0\n1 1 1 2\n")
    assert cli("convert", "flexible", "--to", "fjs").out == text
    assert "alternative machines" in cli("convert", "flexible", "--to", "standard").err
