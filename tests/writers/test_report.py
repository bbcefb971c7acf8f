"""report.html in a real browser."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

import jsscore
from general_shops import FEATURES, FORMAT_2, GeneralShop
from jsscore.model.instance import with_changes

BROWSER = next(filter(None, map(shutil.which, ["chromium", "google-chrome"])), None)
pytestmark = pytest.mark.skipif(
    BROWSER is None and not os.environ.get("JSSCORE_NO_SKIPS"), reason="Chromium is not installed"
)


@pytest.fixture(scope="module")
def browser():
    environment = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, env=environment)


@pytest.fixture
def open_report(browser, tmp_path):
    page = browser.new_page(offline=True, viewport={"width": 1200, "height": 1100})
    incidents = []
    for event in ("pageerror", "dialog", "console"):
        page.on(event, lambda incident: incidents.append(incident))
    page.on("request", lambda r: r.url.endswith("report.html") or incidents.append(r.url))

    def open_report(result):
        result.write(tmp_path)
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield open_report
    page.close()
    assert incidents == []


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
    expect(page.locator("#machines tr").nth(1).locator("td")).to_have_text(["0", "40", "72.7%", ""])
    done = page.locator("#jobs td:nth-child(2)").all_inner_texts()
    assert list(map(int, done)) == sorted(ft06_result.front[0].completions)


def test_hovering_names_the_operation(open_report, ft06_result):
    page = open_report(ft06_result)
    schedule, box = ft06_result.balanced(), page.locator("#gantt").bounding_box()
    middle = (schedule.starts[1][2] + schedule.ends[1][2]) / 2  # on machine 4
    page.mouse.move(box["x"] + 19 + (box["width"] - 39) * middle / 64, box["y"] + 4.5 * 40)
    expect(page.locator("#tip")).to_contain_text("Job 1, step 3")
    expect(page.locator("#tip")).to_contain_text(
        f"{schedule.starts[1][2]} to {schedule.ends[1][2]}"
    )


def test_names_stay_text_and_the_download_equals_the_file(open_report, hostile_result, tmp_path):
    page = open_report(hostile_result)
    names = page.locator("#jobs td:first-child").all_text_contents()
    assert sorted(names) == sorted(hostile_result.instance.job_names)
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)
    page.locator("circle").last.click()
    with page.expect_download() as download:
        page.locator("#download").click()
    written = tmp_path / "schedules" / f"point-{len(hostile_result.front):03}.csv"
    assert download.value.suggested_filename == written.name
    assert download.value.path().read_bytes() == written.read_bytes()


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
    assert page.locator("#jobs td:nth-child(2)").all_inner_texts() == done
    assert page.locator(".keys span:visible").count() == 3 + ("needs" in features)
    assert page.locator("#front").is_visible() == ("," in objectives)
    with page.expect_download() as download:
        page.locator("#download").click()
    written = tmp_path / "schedules" / download.value.suggested_filename
    assert download.value.path().read_bytes() == written.read_bytes()


def test_labels_are_shown_as_text(open_report):
    labels = {"steps": [["<b>Cut"]], "products": ["<img src=x>"], "quantities": [4]}
    page = open_report(jsscore.solve(jsscore.Instance([[(0, 3)]], labels=labels), evaluations=10))
    assert page.locator("#jobs td").all_text_contents()[:3] == ["0", "<img src=x>", "4"]
    page.locator("#gantt").hover(position={"x": 300, "y": 20})
    expect(page.locator("#tip")).to_contain_text("step 1 (<b>Cut)\nproduct <img src=x>")


def test_workers_and_tools_have_loads_and_rows_to_hover(open_report, staffed_result):
    page = open_report(staffed_result)
    page.locator("circle").last.click()
    cells = page.locator("#workers tr").nth(1).locator("td")
    expect(cells).to_have_text(["=Ann", "7", "2", "11", "81.8%", ""])
    expect(page.locator("#tools td")).to_have_text(["<img src=x>", "4", "2", "35", "17.1%", ""])
    chart, tip = page.locator("#gantt"), page.locator("#tip")
    width, setters_row = chart.bounding_box()["width"], 26 + 3 * 40 + 22 + 26 + 2.5 * 40
    chart.hover(position={"x": 90 + (width - 134) * 13.5 / 35, "y": setters_row})
    expect(tip).to_contain_text("Worker @setter, until 15\nWorker =Ann\nTool <img src=x>\n14 to 34")
    expect(tip).not_to_contain_text("due")
    chart.hover(position={"x": 90 + (width - 134) * 17 / 35, "y": setters_row})
    expect(tip).to_be_hidden()


def test_branches_undated_jobs_and_the_download_with_workers(open_report, staffed_result, tmp_path):
    page = open_report(staffed_result)
    page.locator("circle").last.click()
    expect(page.locator("#jobs td")).to_have_text(
        ["frame", "17", "17", "15", "2", "", "lid", "35", "35", "", "", ""]
    )
    assert page.locator("#jobs .bar").first.evaluate("bar => bar.style.marginLeft") == "0%"
    for point in (0, 1):
        page.locator("circle").nth(point).click()
        with page.expect_download() as download:
            page.locator("#download").click()
        written = tmp_path / "schedules" / f"point-00{point + 1}.csv"
        assert download.value.path().read_bytes() == written.read_bytes()
