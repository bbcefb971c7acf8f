"""What the page opens with, and what it says of its own limits."""

from dataclasses import replace

import openpyxl
import pytest
from playwright.sync_api import expect

import jsscore
from jsscore.model.dates import span_text
from jsscore.writers import report, report_data, report_explanation

from .reading import column, texts
from .shops import four_orders, solved


def figures(page):
    return dict(zip(texts(page, "#figures dt"), texts(page, "#figures b"), strict=True))


@pytest.mark.parametrize(
    ("unit", "in_all", "worst"), [(None, "33", "28"), ("hour", "1 d 9 h", "1 d 4 h")]
)
def test_it_opens_with_the_late_orders_and_the_bottleneck(open_report, unit, in_all, worst):
    page = open_report(four_orders(unit=unit))
    expect(page.locator("#headline")).to_have_text("2 of 4 orders are late")
    expect(page.locator("#figures")).to_be_in_viewport(ratio=1)
    assert figures(page) == {
        "late in all": in_all,
        "worst": worst,
        "all done": "60",
        "bottleneck": "machine Saw",
    }
    expect(page.locator("#reasons li").first).to_contain_text(f"W-10 is late by {worst}. It waits")
    expect(page.locator("#replan")).to_be_hidden()
    expect(page.locator("#limits")).to_be_hidden()


def test_a_punctual_plan_names_its_tightest_order(open_report):
    page = open_report(solved(jsscore.Instance([[(0, 3)], [(1, 4)]], due_dates=[9, 6])))
    expect(page.locator("#headline")).to_have_text("No job is late")
    assert figures(page)["least time to spare"] == "2"


def test_spans_read_as_in_the_terminal(open_report):
    seconds = [1, 59, 60, 61, 3569, 3599, 3600, 3630, 86_369, 86_370, 88_199, 88_200, 10**7]
    jobs = [[(machine, time)] for machine, time in enumerate(seconds)]
    page = open_report(solved(jsscore.Instance(jobs, due_dates=[0] * len(jobs), unit="second")))
    assert column(page, "late by") == [span_text(time, "second") for time in reversed(seconds)]


def test_a_replan_says_what_it_kept_and_changed(open_report):
    old = four_orders()
    result = jsscore.replan(old.instance, old, now=35, seed=1, evaluations=500)
    page = open_report(result)
    assert texts(page, "#changes li") == list(result.changes) != []
    starts = dict(zip(column(page, "order"), column(page, "latest start"), strict=True))
    assert (starts["W-2"], starts["W-10"]) == ("done", "begun")


def test_it_opens_on_the_chosen_point_and_marks_it(open_report, ft06_result):
    page = open_report(replace(ft06_result, chosen=2))
    expect(page.locator("#point")).to_have_text("Point 2 of 5")
    expect(page.locator("#mark")).to_have_text("chosen")
    page.locator("#point-right").click()
    expect(page.locator("#mark")).not_to_contain_text("chosen")
    label = page.locator("#chosen-label").bounding_box()
    assert abs(label["x"] - page.locator("circle").nth(1).bounding_box()["x"]) < 25
    page.locator("#to-chosen").click()
    expect(page.locator("#point")).to_have_text("Point 2 of 5")


def test_utilisation_is_a_share_of_open_time_as_in_the_workbook(open_report, tmp_path):
    calendars = [{"open": [[0, 8]], "period": 24}]
    result = solved(jsscore.Instance([[(0, 12), (1, 4)]], calendars=calendars), "makespan")
    assert column(open_report(result), "load", "#machines") == ["75.0%", "25.0%"]
    result.write(tmp_path)
    loads = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Loads"]
    assert any(cells[-2:] == (75, 25) for cells in loads.iter_cols(values_only=True))


def test_a_large_shop_has_only_its_chosen_point_explained(open_report, hostile_result, monkeypatch):
    monkeypatch.setattr(report_data, "MAX_EXPLAINED_OPERATIONS", 50)
    page = open_report(replace(hostile_result, chosen=1))
    expect(page.locator("#limits")).to_contain_text("explains only the chosen point, number 1")
    page.locator("#orders tbody tr").first.click()
    expect(page.locator("#followed")).to_contain_text("Where its time goes")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#followed")).to_contain_text("explains only the chosen point")
    assert set(column(page, "latest start")) == {""}


def test_of_very_many_late_orders_only_the_latest_are_explained(open_report, monkeypatch):
    monkeypatch.setattr(report_explanation, "MAX_LATE_ORDERS", 1)
    page = open_report(four_orders())
    for place, words in enumerate(["Where its time goes", "latest orders are explained"]):
        page.locator("#orders tbody tr").nth(place).click()
        expect(page.locator("#followed")).to_contain_text(words)


def test_a_long_front_is_thinned_to_its_ends_and_the_chosen_point(
    open_report, ft06_result, monkeypatch
):
    result = replace(ft06_result, chosen=4)
    whole = len(report.page(result))
    monkeypatch.setattr(report_data, "MAX_SCHEDULE_BYTES", 1)
    assert len(report.page(result)) < whole
    page = open_report(result)
    expect(page.locator("#limits")).to_contain_text("holds 3 of the 5 points")
    expect(page.locator("circle.left-out")).to_have_count(2)
    page.keyboard.press("ArrowLeft")
    expect(page.locator("#point")).to_have_text("Point 1 of 5")
    expect(page.locator("#values b").first).to_have_text("55")
