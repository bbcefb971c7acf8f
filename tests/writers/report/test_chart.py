"""The chart: closed time, begun work, the time axis, and the page on a phone."""

import pytest
from playwright.sync_api import expect

import jsscore

from .reading import PHONE, colours_around, place_in_chart, texts
from .shops import four_orders, solved

WHITE = (255, 255, 255)


@pytest.fixture(scope="module")
def tall():
    """Its first job comes last, and is on the bottom row."""
    jobs = [[(79, 5), (40, 5)], *([(machine, 50)] for machine in range(79))]
    return solved(jsscore.Instance(jobs, release_dates=[900] + [0] * 79), "makespan")


def keys(page):
    return texts(page, "#keys span:visible")


def test_downtime_looks_different_from_nights(open_report):
    calendar = {"open": [[0, 20]], "period": 30, "closed": [[35, 45]], "machines": [1]}
    page = open_report(
        solved(jsscore.Instance([[(0, 60)], [(1, 5)]], calendars=[calendar]), "makespan")
    )
    idle, night, downtime = (
        colours_around(page, place_in_chart(page, "1", time), reach=4) for time in (13, 23, 38)
    )
    assert idle == {WHITE}
    ((red, _, blue),) = night
    assert red <= blue < 250
    assert len(downtime) > 1
    assert all(red > blue for red, _, blue in downtime)
    assert keys(page) == ["off shift", "downtime"]


def test_closed_time_too_fine_to_draw_is_said_to_be(open_report):
    shop = jsscore.Instance([[(0, 300_000)]], calendars=[{"open": [[0, 1]], "period": 2}])
    page = open_report(solved(shop, "makespan"))
    expect(page.locator("#limits")).to_contain_text("too many stretches")


def test_finished_and_running_work_are_told_from_planned(open_report):
    old = four_orders()
    page = open_report(jsscore.replan(old.instance, old, now=35, seed=1, evaluations=500))
    assert keys(page) == ["past the due date", "finished", "running"]
    page.locator("#whole").click()
    (finished,), (planned,) = (
        colours_around(page, place_in_chart(page, *where)) for where in (("Saw", 5), ("Lathe", 44))
    )
    assert max(finished) - min(finished) < 30 < max(planned) - min(planned)
    assert min(map(sum, colours_around(page, place_in_chart(page, "Saw", 40), reach=2))) < 200
    for time, words in ((5, "W-2, step Cut (finished)"), (37, "W-10, step Cut (running)")):
        page.locator("#gantt").hover(position=place_in_chart(page, "Saw", time))
        expect(page.locator("#tip")).to_contain_text(words)


def test_the_time_axis_stays_in_view_while_rows_scroll_by(open_report, tall):
    page = open_report(tall)
    page.locator("#row-labels div").last.scroll_into_view_if_needed()
    expect(page.locator("#row-labels div").first).not_to_be_in_viewport()
    expect(page.locator("#ticks span").first).to_be_in_viewport(ratio=1)
    mark = page.locator("#ticks span").first.bounding_box()
    on_top = f"document.elementFromPoint({mark['x'] + 4}, {mark['y'] + 8}).textContent"
    assert page.evaluate(on_top) == "0"


def test_a_followed_job_comes_into_view_in_a_tall_chart(open_report, tall):
    page = open_report(tall)
    page.locator("#orders").get_by_role("button", name="0", exact=True).click()
    assert texts(page, "#row-labels div") == ["79", "40"]
    expect(page.locator("#gantt")).to_be_in_viewport(ratio=1)
    assert all(895 < float(mark) <= 910 for mark in texts(page, "#ticks span"))
    page.locator("#own-rows").uncheck()
    expect(page.locator("#row-labels div")).to_have_count(80)


def test_dragging_and_the_buttons_zoom_and_pan(open_report):
    page = open_report(four_orders())

    def shown():
        first, *_, last = map(float, texts(page, "#ticks span"))
        return round(first), round(last)

    page.locator("#gantt").hover(position=place_in_chart(page, "Saw", 19.9))
    page.mouse.down()
    page.locator("#gantt").hover(position=place_in_chart(page, "Saw", 30.8))
    page.mouse.up()
    assert shown() == (20, 30)
    expect(page.locator("#followed")).to_be_hidden()
    page.locator("#later").click()
    assert shown() == (26, 36)
    page.locator("#whole").click()
    assert shown()[0] == 0


def test_a_phone_shows_labels_and_due_dates_without_sideways_scrolling(open_report):
    names = [f"A very long name of a machining centre #{number}" for number in (1, 2)]
    shop = jsscore.Instance(
        [[(0, 600), (1, 9000)], [(1, 3000)]],
        name="n" * 80,
        job_names=["W" * 70, "B-2"],
        machine_names=names,
        due_dates=[4000, 3000],
        origin="2027-01-04",
        unit="minute",
        labels={"products": ["A product with quite a long description", "Shaft"]},
    )
    page = open_report(solved(shop, "weighted_tardiness,makespan"), PHONE)

    def is_within_the_width(locator):
        box = locator.bounding_box()
        return 0 <= box["x"] < box["x"] + box["width"] <= 390

    due = page.locator("#orders td", has_text="2027-01-06 18:40")
    for shown in (due, page.locator("#orders td", has_text="long description")):
        assert is_within_the_width(shown)
    assert is_within_the_width(page.locator("#machines td", has_text="%").first)
    due.tap()
    expect(page.locator("#flags")).to_contain_text("due 2027-01-06 18:40")
    for selector in ("#flags span", "#ticks span", "#row-labels span", "#followed"):
        assert all(map(is_within_the_width, page.locator(selector).all()))
    expect(page.locator("#row-labels").get_by_text("e #2")).to_be_in_viewport(ratio=1)
    assert page.locator("#ticks span").count() >= 2
    assert page.locator("#gantt").bounding_box()["width"] > 230
    assert page.evaluate("document.documentElement.scrollWidth") == 390
