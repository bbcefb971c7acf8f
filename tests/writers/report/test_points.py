"""Choosing a point, and its tips, loads and download."""

import pytest
from playwright.sync_api import expect

import jsscore
from general_shops import FEATURES, FORMAT_2, GeneralShop
from jsscore.model.instance import with_changes

from .reading import column, place_in_chart, texts
from .shops import solved


def downloaded(page):
    with page.expect_download() as download:
        page.locator("#download").click()
    return download.value.suggested_filename, download.value.path().read_bytes()


def written(result, number, folder):
    result.write(folder)
    name = f"point-{number:03}.csv"
    return name, (folder / "schedules" / name).read_bytes()


def test_choosing_a_point_by_mouse_and_keys(open_report, ft06_result):
    page = open_report(ft06_result)
    expect(page.locator("#point")).to_have_text("Point 3 of 5")
    expect(page.locator("#trades")).to_contain_text(
        "gains 2 in makespan (3.33%) and gives up 1.667"
    )
    chart = page.locator("#gantt").screenshot()
    page.keyboard.press("ArrowRight")
    expect(page.locator("#values b")).to_have_text(["60", "45.00"])
    assert page.locator("#gantt").screenshot() != chart
    page.locator("circle").first.click()
    page.keyboard.press("ArrowLeft")
    expect(page.locator("#point")).to_have_text("Point 1 of 5")
    expect(page.locator("#machines tr").nth(1).locator("td")).to_have_text(
        ["0", "40", "55", "72.7%", ""]
    )
    expect(page.locator("#headline")).to_have_text("All work is done at 55")
    done = column(page, "completion")
    assert list(map(int, done)) == sorted(ft06_result.front[0].completions)


def test_a_replans_front_says_what_each_change_buys(open_report):
    jobs, names = [[(0, 10)]] * 3, ["A", "B", "C"]
    old = solved(jsscore.Instance(jobs, job_names=names, due_dates=[10, 20, 30], unit="hour"))
    # Any other order changes at least two operations. C, A, B changes two, and is on time.
    shop = with_changes(old.instance, due_dates=[20, 30, 10])
    objectives = "weighted_tardiness,changed_operations"
    result = jsscore.replan(shop, old, now=0, objectives=objectives, seed=1, evaluations=2000)
    page = open_report(result)
    assert column(page, "changed operations", "#upheaval") == ["0", "2"]
    assert column(page, "late orders", "#upheaval") == ["1", "0"]
    assert column(page, "weighted tardiness", "#upheaval") == ["20 h", "0 h"]
    assert column(page, "each further change buys", "#upheaval") == ["", "10 h"]
    page.locator("#upheaval tbody tr").first.click()
    expect(page.locator("#headline")).to_have_text("1 of 3 orders is late")
    expect(page.locator("#changed-key")).to_be_hidden()
    page.keyboard.press("ArrowRight")
    expect(page.locator("#headline")).to_have_text("No order is late")
    expect(page.locator("#changed-key")).to_be_visible()
    for time, is_changed in ((5, True), (15, True), (25, False)):
        page.locator("#gantt").hover(position=place_in_chart(page, "0", time))
        assert ("old plan" in page.locator("#tip").text_content()) == is_changed


def test_hovering_names_the_operation(open_report, ft06_result):
    page = open_report(ft06_result)
    schedule = ft06_result.balanced()
    middle = (schedule.starts[1][2] + schedule.ends[1][2]) / 2
    page.locator("#gantt").hover(position=place_in_chart(page, "4", middle))
    expect(page.locator("#tip")).to_contain_text("Job 1, step 3")
    expect(page.locator("#tip")).to_contain_text(
        f"{schedule.starts[1][2]} to {schedule.ends[1][2]}"
    )


def test_names_stay_text_and_the_download_equals_the_file(open_report, hostile_result, tmp_path):
    page = open_report(hostile_result)
    names = page.locator("#orders td:first-child").all_text_contents()
    assert sorted(names) == sorted(hostile_result.instance.job_names)
    for row in page.locator("#orders tbody tr").all():
        row.click()
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)
    page.locator("circle").last.click()
    assert downloaded(page) == written(hostile_result, len(hostile_result.front), tmp_path)


@pytest.mark.filterwarnings("ignore:left out")
@pytest.mark.parametrize(
    ("features", "objectives"),
    [
        (FORMAT_2, "makespan,weighted_tardiness"),
        (FORMAT_2, "makespan"),
        (FEATURES, "total_cost,weighted_tardiness"),
    ],
)
def test_a_general_shop_shows_dates_and_its_download_equals_the_file(
    open_report, tmp_path, features, objectives
):
    shop = with_changes(
        GeneralShop(3, features, jobs=8, steps=4).instance, origin="2027-01-04", unit="hour"
    )
    result = jsscore.solve(shop, objectives=objectives, seed=1, evaluations=5000)
    page, schedule = open_report(result), result.balanced()
    done = [f"{shop.date(time):%Y-%m-%d %H:%M}" for time in sorted(schedule.completions)]
    assert sorted(column(page, "completion")) == done
    assert page.locator("#setup-key").is_visible()
    assert page.locator("#paused-key").is_visible() == ("needs" in features)
    assert page.locator("#front").is_visible() == (len(result.front) > 1)
    assert downloaded(page) == written(result, result.front.index(schedule) + 1, tmp_path)


def test_labels_are_shown_as_text(open_report, tmp_path):
    labels = {"steps": [["=<b>Cut"] * 2], "products": ["<img src=x>"], "quantities": [4]}
    result = jsscore.solve(jsscore.Instance([[(0, 3), (0, 3)]], labels=labels), evaluations=10)
    page = open_report(result)
    assert texts(page, "#orders td")[:3] == ["0", "<img src=x>", "4"]
    page.locator("#gantt").hover(position=place_in_chart(page, "0", 4))
    expect(page.locator("#tip")).to_contain_text("step =<b>Cut #2\nproduct <img src=x>")
    assert downloaded(page) == written(result, 1, tmp_path)


def test_workers_and_tools_have_loads_and_rows_to_hover(open_report, staffed_result):
    page = open_report(staffed_result)
    page.locator("circle").last.click()
    cells = page.locator("#workers tr").nth(1).locator("td")
    expect(cells).to_have_text(["=Ann", "7", "2", "11", "81.8%", ""])
    expect(page.locator("#tools td")).to_have_text(["<img src=x>", "4", "2", "35", "17.1%", ""])
    chart, tip = page.locator("#gantt"), page.locator("#tip")
    chart.hover(position=place_in_chart(page, "@setter", 13.5))
    expect(tip).to_contain_text("Worker @setter, until 15\nWorker =Ann\nTool <img src=x>\n14 to 34")
    expect(tip).not_to_contain_text("Due")
    chart.hover(position=place_in_chart(page, "@setter", 17))
    expect(tip).to_be_hidden()


def test_branches_undated_jobs_and_the_download_with_workers(open_report, staffed_result, tmp_path):
    page = open_report(staffed_result)
    page.locator("circle").last.click()
    expect(page.locator("#headline")).to_have_text("1 of 1 job with a due date is late")
    cells = [column(page, heading) for heading in ("job", "due", "completion", "late by")]
    assert cells == [["frame", "lid"], ["15", ""], ["17", "35"], ["2", ""]]
    assert page.locator("#orders .bar").first.evaluate("bar => bar.style.marginLeft") == "0%"
    page.locator("#orders tbody tr").first.click()
    for point in (0, 1):
        page.locator("circle").nth(point).click()
        assert downloaded(page) == written(staffed_result, point + 1, tmp_path)
