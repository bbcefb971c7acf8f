"""What `plan` and `choose` decide."""

import os
import re
from datetime import datetime, timedelta

import openpyxl
import pytest

import jsscore
from jsscore import Result, SettingsError, choose, plan
from planning.shops import QUICK, completions, contents, saw_shop


def test_a_first_plan_is_the_most_punctual_point(folder):
    result = Result.load(folder / "result.json")
    assert result.objectives == ("weighted_tardiness", "mean_flow_time")
    assert (len(result.front) > 1, completions(result)) == (True, {"A": 6, "B": 10, "C": 12})
    assert not (folder / "earlier").exists()


def test_without_due_dates_the_makespan_counts(tmp_path):
    shop = jsscore.Instance([[(0, 3), (1, 2)], [(1, 4), (0, 1)]])
    assert plan(shop, tmp_path, **QUICK).objectives == ("makespan", "mean_flow_time")
    assert plan(shop, tmp_path, now=1, **QUICK).objectives == ("makespan", "changed_operations")


def test_other_objectives_hold_for_one_run_and_take_the_best_in_the_first(folder):
    result = plan(saw_shop(), folder, now=0, objectives="mean_flow_time,tardy_jobs", **QUICK)
    assert completions(result) == {"C": 2, "B": 6, "A": 12}
    assert plan(saw_shop(), folder, now=0, **QUICK).objectives[1] == "changed_operations"


@pytest.mark.parametrize(("price", "c_ends"), [(0.5, 8), (3.5, 12)])
def test_a_change_is_made_only_if_it_is_worth_its_price(folder, price, c_ends):
    # With C before B, the lateness falls from 4 hours to 2.
    result = plan(saw_shop(C=(2, 8)), folder, now=1, change_price=price, **QUICK)
    assert completions(result)["C"] == c_ends
    stored = Result.load(folder / "result.json")
    assert completions(stored) == completions(result)
    assert f"must save {price} hours of weighted tardiness" in stored.changes[-1]


def test_frozen_work_keeps_its_order(folder):
    result = plan(saw_shop(C=(2, 8)), folder, now=1, freeze="6h", change_price=0, **QUICK)
    assert completions(result) == {"A": 6, "B": 10, "C": 12}


def test_the_chosen_point_is_written_and_followed(folder):
    (folder / "notes.txt").write_text("mine")
    last = len(Result.load(folder / "result.json").front)
    assert completions(choose(folder, last)) == {"C": 2, "B": 6, "A": 12}
    assert Result.load(folder / "result.json").chosen == last
    assert {name.split("/")[0] for name in contents(folder)} == {
        *("result.json", "front.csv", "plan.xlsx", "front.png", "gantt.png", "report.html"),
        *("schedules", "notes.txt"),
    }
    assert completions(plan(saw_shop(), folder, now=3, **QUICK)) == {"C": 2, "B": 6, "A": 12}


def test_choosing_keeps_a_workbook_that_was_edited(folder):
    book = openpyxl.load_workbook(folder / "plan.xlsx")
    book.create_sheet("My notes")
    book.save(folder / "plan.xlsx")
    choose(folder, 2)
    assert "My notes" in openpyxl.load_workbook(folder / "earlier/001/plan.xlsx").sheetnames
    choose(folder, 1)
    assert not (folder / "earlier/002").exists()


def test_a_first_plan_starts_from_now_or_from_what_has_begun(tmp_path):
    assert max(completions(plan(saw_shop(), tmp_path / "a", now=5, **QUICK)).values()) == 17
    begun = [{"job": "C", "step": 1, "machine": "Saw", "start": 0}]
    assert completions(plan(saw_shop(), tmp_path / "b", now=1, begun=begun, **QUICK))["C"] == 2


def test_a_replan_is_made_at_the_present(tmp_path):
    shop = saw_shop(origin=datetime.now() - timedelta(hours=7))
    assert plan(shop, tmp_path, **QUICK).instance.now == 0
    assert 6.9 < plan(shop, tmp_path, **QUICK).instance.now < 8.5


def test_but_not_before_the_plan_in_force(tmp_path):
    shop = saw_shop(origin="2999-01-04T06:00")
    plan(shop, tmp_path, now=2, **QUICK)
    with pytest.warns(UserWarning, match="starts at 2999-01-04 08:00, which is still to come"):
        assert plan(shop, tmp_path, **QUICK).instance.now == 2


def test_a_first_plan_says_that_it_freezes_nothing(tmp_path):
    with pytest.warns(UserWarning, match="nothing to freeze"):
        plan(saw_shop(), tmp_path, freeze="8h", **QUICK)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "no dates.*give --now"),
        ({"now": 1, "change_price": -1}, "0 or more"),
        ({"now": 1, "change_price": float("nan")}, "0 or more"),
        ({"now": 1, "change_price": 1, "objectives": "makespan"}, "no effect"),
    ],
)
def test_bad_settings_are_refused(folder, arguments, message):
    with pytest.raises(SettingsError, match=message):
        plan(saw_shop(), folder, **arguments, **QUICK)


@pytest.mark.parametrize("point", [0, 99, None, "1"])
def test_only_a_point_of_the_front_can_be_chosen(folder, point):
    with pytest.raises(SettingsError, match="point must be a whole number from 1 to"):
        choose(folder, point)


def test_a_long_front_keeps_its_ends_its_chosen_point_and_its_best_bargains(tmp_path, monkeypatch):
    shop = jsscore.load("la21").with_due_factor(1.3)
    jsscore.plan(shop, tmp_path, seed=1, evaluations=1)
    options = {"now": 0, "seed": 1, "evaluations": 60_000}
    whole = jsscore.replan(shop, jsscore.Result.load(tmp_path / "result.json"), objectives="weighted_tardiness,changed_operations", **options)  # fmt: skip
    monkeypatch.setattr("jsscore.planning.pricing.MAX_POINTS", 6)
    result = jsscore.plan(shop, tmp_path, change_price=30, **options)
    assert len(whole.front) > len(result.front) == 6
    assert (result.front[0], result.front[-1]) == (whole.front[0], whole.front[-1])
    assert (result.values @ (1, 30))[result.chosen - 1] == (whole.values @ (1, 30)).min()


def test_an_edited_workbook_that_is_not_given_is_pointed_out(tmp_path):
    jsscore.plan(shop := jsscore.load("ft06"), tmp_path, evaluations=1)
    os.utime(tmp_path / "plan.xlsx", (2**31, 2**31))
    with pytest.warns(UserWarning, match="is not given as --begun"):
        jsscore.plan(shop, tmp_path, now=1, evaluations=1)


@pytest.mark.parametrize(("price", "workers"), [(30, [[[0]], [[0]]]), (1, [[[0]], [[1]]])])
def test_another_worker_must_pay_too(tmp_path, price, workers):
    def shop(who):
        jobs = [
            [{"options": [(job, 5)], "needs": [{"any": own}]}] for job, own in enumerate(([0], who))
        ]
        return jsscore.Instance(jobs, job_names=["A", "B"], due_dates=[5, 5], resource_names=["Ann", "Bo"])  # fmt: skip

    plan(shop([0]), tmp_path, **QUICK)
    result = plan(shop([0, 1]), tmp_path, now=0, change_price=price, **QUICK)
    assert result.front[result.chosen - 1].resources == workers


def test_a_new_order_that_is_left_late_is_named_with_a_point_that_saves_it(tmp_path):
    plan(saw_shop(), tmp_path, **QUICK)
    result = plan(saw_shop(Rush=(1, 1)), tmp_path, now=0, change_price=1000, **QUICK)
    point = int(
        re.fullmatch(r'new, and late in point \d: "Rush"; point (\d) has .*', result.changes[-1])[1]
    )
    assert result.front[point - 1].completions[-1] == 1
