"""Whether 03/02/2027 is in February or in March, wherever it stands."""

import pytest

import jsscore
from jsscore import ReadError

FEBRUARY, MARCH = "2027-02-03T00:00", "2027-03-02T00:00"


def read(due, *, settings=None, **options):
    tables = {"Operations": [{"job": "A", "machine": "Saw", "duration (days)": 1, "due": due}]}
    if settings:
        tables["Settings"] = [{"origin": settings, "unit": "day"}]
    return jsscore.read(tables, **options)


@pytest.mark.parametrize("place", ["settings", "origin"])
@pytest.mark.parametrize(
    ("due", "order", "origin"),
    [
        ("2027-04-01", "dmy", FEBRUARY),
        ("2027-04-01", "mdy", MARCH),
        ("15/04/2027", None, FEBRUARY),
        ("04/15/2027", None, MARCH),
    ],
)
def test_an_origin_follows_the_order_that_is_asked_for_or_proven(place, due, order, origin):
    assert read(due, date_order=order, **{place: "03/02/2027"}).origin == origin


@pytest.mark.parametrize("place", ["settings", "origin"])
def test_an_origin_that_nothing_settles_is_refused(place):
    with pytest.raises(ReadError, match=r"origin .*03/02/2027.* --date-order"):
        read("2027-04-01", **{place: "03/02/2027"})
    with pytest.raises(ReadError, match=r"origin .*31/02/2027.* not a date"):
        read("2027-04-01", **{place: "31/02/2027"})


def test_the_files_origin_settles_its_other_dates():
    assert read("03/02/2027", settings="31/01/2027") == read("2027-02-03", settings="2027-01-31")


def test_an_origin_for_a_file_without_dates(tmp_path):
    (path := tmp_path / "shop.txt").write_text("1 1\n0 5")
    options = {"origin": "03/02/2027 00:00", "unit": "hour"}
    assert jsscore.read(path, date_order="mdy", **options).origin == MARCH
    with pytest.raises(ReadError, match="--date-order"):
        jsscore.read(path, **options)
