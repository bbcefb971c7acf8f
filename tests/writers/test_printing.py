"""plan.xlsx on paper, as LibreOffice prints it, and within the limits that Excel sets."""

import io
import os
import re
import shutil
import subprocess
from collections import Counter
from xml.etree import ElementTree

import openpyxl
import pytest

import jsscore
from jsscore.model.instance import arguments_of
from jsscore.writers.page_layout import Printout
from jsscore.writers.plan import Plan
from jsscore.writers.template import TEMPLATE
from jsscore.writers.workbook import workbook

needs_libreoffice = pytest.mark.skipif(
    not (shutil.which("soffice") and shutil.which("pdftohtml"))
    and not os.environ.get("JSSCORE_NO_SKIPS"),
    reason="LibreOffice or Poppler is not installed",
)
ZOOM = 3  # the most that Poppler allows; it rounds the size of type


@pytest.fixture(scope="module")
def schedule():
    """A replan with every feature, long names, and lists that need several pages."""
    tables = {
        title: [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
        for title, rows in TEMPLATE.items()
    }
    tables["Orders"] += [
        {
            "order": f"2027/000{n} spares",
            "product": "Shelf",
            "quantity": 1,
            "due": "2027-01-04 12:00",
        }
        for n in range(20)
    ]
    shop = jsscore.read(tables)
    shop = jsscore.Instance(
        **arguments_of(shop)
        | {
            "name": "R&D",
            "machine_names": [
                f"Machining centre by the north wall, {n}" for n in shop.machine_names
            ],
            "resource_names": [f"Maximiliane Wolkenstein {name}" for name in shop.resource_names],
        },
        labels=shop.labels
        | {
            "products": [f"Oiled oak, with brass fittings: {n}" for n in shop.labels["products"]],
            "steps": [[f"{step} rough and fine" for step in own] for own in shop.labels["steps"]],
        },
    )
    quick = {"objectives": "makespan", "seed": 1, "evaluations": 2000}
    return jsscore.replan(shop, jsscore.solve(shop, **quick), now=120, **quick).front[0]


@pytest.fixture(scope="module")
def pages(schedule, tmp_path_factory):
    """The (text, size in points) of each piece of each page."""
    folder = tmp_path_factory.mktemp("paper")
    (folder / "plan.xlsx").write_bytes(Plan(schedule).file())
    environment = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    for command in (
        ["soffice", profile, "--headless", "--convert-to", "pdf", "plan.xlsx"],
        ["pdftohtml", "-xml", "-zoom", str(ZOOM), "plan.pdf", "plan"],
    ):
        subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
    root = ElementTree.parse(folder / "plan.xml").getroot()
    widths = {round(int(page.get("width")) / ZOOM) for page in root.iter("page")}
    assert widths == {842}  # A4, landscape
    sizes = {font.get("id"): int(font.get("size")) / ZOOM for font in root.iter("fontspec")}
    return [
        [("".join(text.itertext()), sizes[text.get("font")]) for text in page.iter("text")]
        for page in root.iter("page")
    ]


def large(page):
    return " ".join(" ".join(text for text, size in page if size > 12).split())


def words(page):
    return " ".join(" ".join(text for text, _ in page).split())


@needs_libreoffice
def test_all_type_is_legible_and_no_number_is_hidden(pages):
    assert min(size for page in pages for _, size in page) >= 9
    assert not any("##" in words(page) for page in pages)
    assert all("R&D" in words(page) for page in pages)


@needs_libreoffice
def test_each_page_has_one_owner_with_title_and_headings_and_all_work_to_come(schedule, pages):
    shop, printed, n_pages = schedule.instance, Counter(), Counter()
    for page in pages:
        if title := re.match("Work list of the (.*) below, from Mon 2027-01-04 09:00", large(page)):
            names = shop.machine_names if title[1] == "machine" else shop.resource_names
            [owner] = [name for name in names if name in large(page)]
            assert all(each in words(page) for each in ("job", "step", "product", "quantity"))
            n_pages[owner] += 1
            printed[owner] += words(page).count(owner)
    to_come = Counter(
        shop.machine_names[machine]
        for machines, ends in zip(schedule.machines, schedule.ends, strict=True)
        for machine, end in zip(machines, ends, strict=True)
        if end > 120
    )
    assert to_come.total() < shop.n_operations
    assert {name: printed[name] for name in shop.machine_names if printed[name]} == to_come
    assert max(n_pages.values()) > 1
    assert {f"Maximiliane Wolkenstein {name}" for name in ("Ann", "Ben", "Jig")} <= set(n_pages)


def sheet_of(table, **options):
    file = workbook({"Lists": table}, {"Lists": Printout(**options)})
    return openpyxl.load_workbook(io.BytesIO(file))["Lists"]


@pytest.mark.parametrize(("owners", "rows_each", "count"), [(1100, 1, 1026), (600, 30, 599)])
def test_excel_gets_no_more_breaks_than_it_allows_and_honours_them(owners, rows_each, count):
    table = [["machine"], *([str(n)] for n in range(owners) for _ in range(rows_each))]
    sheet = sheet_of(table, by_owner=True)
    assert [each.id for each in sheet.row_breaks.brk] == [
        1 + n * rows_each for n in range(1, count + 1)
    ]
    assert (sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight) == (1, 0)


def test_details_are_printed_as_far_as_there_is_room():
    table = [["job", "short", "long", "longer"], ["0" * 50, "a", "0" * 50, "0" * 60]]
    assert sheet_of(table, optional=table[0][1:]).print_area.endswith("$C$2")
    assert sheet_of(table, optional=table[0][1:], unprinted={"long"}).print_area.endswith("$B$2")
    assert not sheet_of(table).print_area


def test_a_long_title_stays_within_what_excel_takes():
    sheet = sheet_of([["job"]], source="&" * 500)
    assert len(str(sheet.oddFooter)) <= 255
