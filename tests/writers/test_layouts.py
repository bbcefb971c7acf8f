"""What `convert` writes reads back the same, and what a layout cannot hold is refused by name."""

import pytest

from general_shops import FEATURES, GeneralShop
from jsscore import Instance, OutputError
from jsscore.model.instance import with_changes
from jsscore.writers.layouts import LAYOUTS

pytestmark = pytest.mark.filterwarnings("ignore")
WORKERS = "2 3 2\n2 2 1 2 1 50 2 60 3 1 2 7.5 1 2 1 1 40\n1 1 3 1 2 90\n"
BRANCHES = "5 4 2\n0 1\n0 2\n1 3\n2 3\n1 0 13\n2 0 11 1 21\n1 1 15\n1 1 12\n1 0 14\n"
ANY = {"any": [0, 1]}


def one_operation(**fields):
    return Instance([[{"options": [(0, 50)], **fields}]])


@pytest.mark.parametrize("seed", range(10))
def test_json_holds_everything(read, seed):
    shop = GeneralShop(seed, FEATURES, jobs=6, steps=4, scale=0.25).instance
    again = read(LAYOUTS["json"](with_changes(shop, now=1)))
    assert again == with_changes(shop, now=1) and '"format": 3' in LAYOUTS["json"](again)


@pytest.mark.parametrize("seed", range(10))
def test_one_table_holds_branches_releases_costs_and_undated_jobs(read, seed):
    features = ("alternatives", "waits", "assembly", "branches", "undated")
    shop = GeneralShop(seed, features, jobs=8, steps=4).instance
    late = {"options": [{"machine": 0, "duration": 2, "cost": 1.5}, (1, 3)], "release": 9}
    shop = with_changes(shop, jobs=[[late, late], *shop.jobs[1:]], release_dates=None)
    assert read(LAYOUTS["csv"](shop)) == shop


@pytest.mark.parametrize(("layout", "text"), [("fjssp-w", WORKERS), ("birgin", BRANCHES)])
def test_a_benchmark_is_written_as_it_was_read(read, layout, text):
    assert LAYOUTS[layout](read(text)) == text


def test_a_need_of_any_worker_becomes_an_option_for_each():
    assert LAYOUTS["fjssp-w"](one_operation(needs=[ANY])) == "1 1 2\n1 1 1 2 1 50 2 50\n"


@pytest.mark.parametrize(
    ("layout", "shop", "message"),
    [
        ("csv", one_operation(needs=[ANY]), "workers or tools"),
        ("csv", Instance([[{"options": [(0, 5)], "overlap": (1, 1)}, (1, 2)]]), "overlap"),
        ("csv", one_operation(options=[(0, 5), {"machine": 0, "duration": 4, "cost": 1}]), "differ in cost"),
        ("fjs", one_operation(needs=[ANY]), "workers or tools"),
        ("standard", one_operation(release=1), "releases of operations"),
        ("fjssp-w", one_operation(), 'exactly one worker throughout, as in job "0", step 1'),
        ("fjssp-w", one_operation(needs=[ANY, ANY]), "exactly one worker"),
        ("fjssp-w", one_operation(needs=[ANY | {"for": 1}]), "exactly one worker"),
        ("birgin", one_operation(needs=[ANY]), "workers or tools"),
        ("birgin", Instance([[(0, 1), {"options": [(1, 1)], "after": []}]]), 'job "0", whose branches never meet'),
    ],
)  # fmt: skip
def test_what_a_layout_cannot_hold_is_refused_by_name(layout, shop, message):
    with pytest.raises(OutputError, match=f"no place for .*{message}"):
        LAYOUTS[layout](shop)
