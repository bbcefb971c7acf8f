"""`jsscore plan` and `choose`, as a planner types them."""

import json
import re
import signal
from datetime import datetime
from itertools import pairwise
from pathlib import Path

import openpyxl
import pytest

import jsscore
from jsscore.search.run import Run
from planning.shops import contents

QUICK = ("--seed", 1, "--evaluations", 2000)
PLAN = ("plan", "shop.csv", "--out", "p", *QUICK)
SHOP = "job,machine,time,due\nA,Saw,6,6\nB,Saw,4,10\nC,Saw,2,12\n"


@pytest.fixture
def first(cli):
    Path("shop.csv").write_text(SHOP)
    run = cli(*PLAN, "--origin", "2027-02-03T00:00", "--unit", "hour")
    assert run.code == 0, run.err
    return run


def in_force():
    return jsscore.Result.load("p/result.json")


def test_the_front_is_followed_by_the_explanation_of_the_chosen_point(cli, first):
    assert re.search(r"\n +1 .*chosen.*No order is late.*Point 1 is in force", first.out, re.S)
    last = len(in_force().front)
    assert re.search(
        rf"\n +{last} .*chosen.*Order A is late by 6 h", cli("choose", "p", last).out, re.S
    )


def test_a_replan_inherits_the_clock_follows_the_date_order_and_prints_its_price(cli, first):
    now = ("--now", "03/02/2027 07:00", "--date-order", "dmy")
    run = cli(*PLAN, *now, "--change-price", 2)
    assert "each changed operation must save 2 hours" in run.out
    assert (in_force().instance.now, in_force().instance.unit) == (7, "hour")
    replan = ("solve", "shop.csv", "--replan", "p/result.json", *QUICK, "--json", *now)
    assert len(json.loads(cli(*replan, "--freeze", "4h").out)["instance"]["kept"]) == 3


def test_the_work_lists_can_be_corrected_in_place_and_are_kept_so(cli, first):
    book = openpyxl.load_workbook("p/plan.xlsx")
    for row in book["Work lists"]:
        for cell, following in pairwise(row):
            if (cell.value, following.value) == (datetime(2027, 2, 3), datetime(2027, 2, 3, 6)):
                following.value = datetime(2027, 2, 3, 9)
    book.save("p/plan.xlsx")
    edited = Path("p/plan.xlsx").read_bytes()
    run = cli(*PLAN, "--now", 5, "--begun", "p/plan.xlsx", "--json")
    assert json.loads(run.out) == json.loads(Path("p/result.json").read_text())
    assert in_force().front[0].completions[0] == 9
    assert Path("p/earlier/001/plan.xlsx").read_bytes() == edited


def test_what_if_prints_a_table_or_json_and_writes_nothing(cli, first):
    before = contents(Path("p"))
    Path("shop.csv").write_text(SHOP + "Rush,Saw,1,\n")
    assert re.search(r"Rush +2027-02-03 13:00 +new", cli(*PLAN, "--now", 1, "--what-if").out)
    document = json.loads(cli(*PLAN, "--now", 1, "--what-if", "--json").out)
    assert (document["orders"][3]["after"], contents(Path("p"))) == (13, before)


def test_ctrl_c_exits_130_and_leaves_the_plan(cli, first, monkeypatch):
    before = contents(Path("p"))
    monkeypatch.setattr(Run, "report", lambda _: signal.raise_signal(signal.SIGINT))
    run = cli(*PLAN, "--now", 1)
    assert (run.code, run.out, contents(Path("p"))) == (130, "", before)
    assert "nothing in p was changed" in run.err


def test_a_long_front_is_sampled_around_the_chosen_point(cli):
    # Each of these jobs can trade time for cost, at a rate of its own.
    jobs = [
        [{"options": [{"machine": 0, "duration": 1, "cost": 2**n}, (1, 1 + 2**n)]}]
        for n in range(5)
    ]
    objectives = "total_cost,total_workload"
    result = jsscore.solve(
        jsscore.Instance(jobs), objectives=objectives, seed=1, evaluations=20_000
    )
    Path("p").mkdir()
    result.save("p/result.json")
    out = cli("choose", "p", 10).out
    shown = list(map(int, re.findall(r"^ +(\d+) ", out, re.M)))
    assert {1, 9, 10, 11, len(result.front)} <= set(shown)
    assert f"{len(shown)} of {len(result.front)} points" in out
    assert len(shown) <= 12 < len(result.front)


@pytest.mark.parametrize(
    ("flags", "is_said"),
    [
        ("", False),
        ("--due-factor 2", True),
        ("--due-factor 2 --objectives makespan,tardy_jobs", False),
    ],
)
def test_solve_says_when_it_ignores_due_dates(cli, flags, is_said):
    assert ("objectives ignore" in cli("solve", "ft06", *QUICK, *flags.split()).err) == is_said
