"""report.html in a real browser."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from jsscore.writers import report

from .reading import DESKTOP

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "google-chrome"])), None)


@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None and not os.environ.get("JSSCORE_NO_SKIPS"):
        pytest.skip("Chromium is not installed")
    environment = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, env=environment)


@pytest.fixture
def open_report(browser, tmp_path):
    """A test fails if its page meets an error or asks for another file."""
    pages, incidents = [], []

    def open_report(result, device=DESKTOP):
        pages.append(page := browser.new_page(offline=True, **device))
        for event in ("pageerror", "dialog", "console"):
            page.on(event, lambda incident: incidents.append(incident))
        page.on("request", lambda r: r.url.endswith("report.html") or incidents.append(r.url))
        (tmp_path / "report.html").write_text(report.page(result), encoding="utf-8")
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield open_report
    for page in pages:
        page.close()
    assert incidents == []
