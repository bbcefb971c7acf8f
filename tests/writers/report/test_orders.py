"""The list of orders: searching, sorting, and following one through the chart."""

import pytest
from playwright.sync_api import expect

import jsscore

from .reading import colours_around, column, place_in_chart, texts
from .shops import four_orders, solved


@pytest.fixture(scope="module")
def orders():
    return four_orders()


def row_of(page, name):
    return page.locator("#orders").get_by_role("button", name=name, exact=True)


def sorted_by(page, heading):
    page.locator("#orders th").get_by_role("button", name=heading).click()
    return column(page, "order")


def test_the_list_opens_with_the_latest_orders(open_report, orders):
    page = open_report(orders)
    assert column(page, "order") == ["W-10", "W-2", "W-1", "W-9"]
    assert column(page, "due") == ["32", "25", "50", "70"]
    assert column(page, "completion") == ["60", "30", "50", "55"]
    assert column(page, "late by") == ["28", "5", "", ""]
    assert column(page, "latest start") == ["30", "0", "40", "65"]


def test_searching_by_name_product_and_other_columns(open_report, orders):
    page = open_report(orders)
    for words, found in {
        "w-1": ["W-10", "W-1"],
        "SHAFT": ["W-10", "W-9"],
        "ecrou": ["W-1"],
        "bolt &": ["W-2"],
        "acme shaft": ["W-10"],
        "(": [],
    }.items():
        page.locator("#search").fill(words)
        assert column(page, "order") == found
        expect(page.locator("#found")).to_have_text(f"{len(found)} of 4")
    page.locator("#search").fill("")
    assert len(column(page, "order")) == 4


def test_sorting_by_each_column_in_both_directions(open_report, orders):
    page = open_report(orders)
    for heading, rising in {
        "order": ["W-1", "W-2", "W-9", "W-10"],
        "due": ["W-2", "W-10", "W-1", "W-9"],
        "completion": ["W-2", "W-1", "W-9", "W-10"],
        "latest start": ["W-2", "W-10", "W-1", "W-9"],
    }.items():
        assert sorted_by(page, heading) == rising
        assert sorted_by(page, heading) == rising[::-1]
        assert texts(page, "th[aria-sort=descending]") == [heading]
    assert sorted_by(page, "product") == ["W-1", "W-2", "W-9", "W-10"]
    assert sorted_by(page, "customer") == ["W-1", "W-10", "W-2", "W-9"]
    # Empty cells stay last.
    assert sorted_by(page, "quantity") == ["W-1", "W-2", "W-10", "W-9"]
    assert sorted_by(page, "quantity") == ["W-10", "W-2", "W-1", "W-9"]
    assert sorted_by(page, "late by")[:2] == ["W-10", "W-2"]
    assert sorted_by(page, "late by")[:2] == ["W-2", "W-10"]


def test_a_long_list_comes_in_parts_and_is_searched_whole(open_report):
    page = open_report(solved(jsscore.Instance([[(job % 5, 1)] for job in range(450)]), "makespan"))
    assert len(column(page, "job")) == 300
    (unlisted, *_) = sorted({str(job) for job in range(100, 450)} - set(column(page, "job")))
    page.locator("#search").fill(unlisted)
    assert column(page, "job") == [unlisted]
    page.locator("#search").fill("")
    page.locator("#more").click()
    assert len(set(column(page, "job"))) == 450
    expect(page.locator("#more")).to_be_hidden()


def test_following_an_order_explains_it(open_report, orders):
    page = open_report(orders)
    row_of(page, "W-10").click()
    panel = page.locator("#followed")
    expect(panel).to_contain_text("Late by 28")
    expect(panel).to_contain_text("Alone in the shop it would be on time, complete at 30.")
    assert texts(page, ".share") == ["Waiting for machines30", "Work30", "Machine Saw30"]
    expect(panel).to_contain_text("behind W-2 (30)")
    assert texts(page, "#steps li") == ["Cut on Saw30 to 40", "Turn on Lathe40 to 60"]
    expect(page.locator("#flags")).to_have_text("due 32")
    panel.get_by_role("button", name="W-2").click()
    expect(panel).to_contain_text("It would be late even alone in the shop")
    assert texts(page, "#orders [aria-current=true] td:first-child") == ["W-2"]


def test_a_followed_order_stands_out_and_is_joined(open_report):
    waiting = [{"options": [(0, 10)], "wait": 20}, (2, 10)]
    shop = jsscore.Instance([waiting, [(1, 12)]], job_names=["joined", "other"])
    page = open_report(solved(shop, "mean_flow_time"))

    def darkest(row, time, reach=0):
        return min(map(sum, colours_around(page, place_in_chart(page, row, time), reach)))

    own, other = darkest("0", 2), darkest("1", 2)
    assert darkest("1", 20, reach=3) > 650
    row_of(page, "joined").click()
    assert darkest("0", 2) == own
    assert darkest("1", 2) > other + 100
    assert darkest("1", 20, reach=3) < 400  # half-way between its two bars
    page.locator("#let-go").click()
    assert darkest("1", 2) == other


def test_following_by_keyboard_and_by_a_click_in_the_chart(open_report, orders):
    page = open_report(orders)
    name = page.locator("#followed-name")
    page.locator("#search").fill("shaft")
    for key in ("ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(name).to_have_text("Order W-9")
    expect(page.locator("#followed")).to_contain_text("On time, with 15 to spare")
    for key in ("Escape", "ArrowUp"):
        page.keyboard.press(key)
    expect(name).to_be_hidden()
    page.keyboard.press("Enter")
    expect(name).to_have_text("Order W-10")
    page.locator("#whole").click()
    page.locator("#gantt").click(position=place_in_chart(page, "Saw", 45))
    expect(name).to_have_text("Order W-1")


def test_the_followed_order_and_the_list_follow_the_point(open_report, ft06_result):
    page = open_report(ft06_result)
    row_of(page, "2").click()
    for at, schedule in enumerate(ft06_result.front):
        page.locator("circle").nth(at).click()
        expect(page.locator("#followed")).to_contain_text(f"Complete {schedule.completions[2]}")
        done = dict(zip(column(page, "job"), column(page, "completion"), strict=True))
        assert done == {str(job): str(time) for job, time in enumerate(schedule.completions)}
