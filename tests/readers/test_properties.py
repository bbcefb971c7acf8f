import contextlib
import warnings
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jsscore import Instance, ReadError
from jsscore.writers.layouts import LAYOUTS
from readers.test_layouts import LAYOUTS as PLAIN_FILES
from readers.test_tables import SAME as TABLE_FILES
from readers.test_tables import edited

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
times = st.integers(0, 10**9) | st.integers(0, 10**5).map(lambda n: Decimal(n) / 1000)
routes = st.lists(st.lists(st.tuples(st.integers(0, 4), times), min_size=1), min_size=1, max_size=5)
words = st.text("ab7ñ=-@'\"<$#\n", min_size=1, max_size=6).map(str.strip).filter(bool)


@st.composite
def named_shops(draw):
    jobs = draw(routes)

    def each_job(values, **options):
        return st.lists(values, min_size=len(jobs), max_size=len(jobs), **options)

    def single_spaced(name):
        return " ".join(name.split())

    return Instance(
        jobs,
        job_names=draw(each_job(words, unique_by=single_spaced)),
        machine_names=draw(st.lists(words, min_size=5, max_size=5, unique_by=single_spaced)),
        release_dates=draw(st.none() | each_job(times)),
        due_dates=draw(st.none() | each_job(times | st.integers(-9, 0))),
        weights=draw(st.none() | each_job(times)),
    )


@pytest.mark.parametrize("layout", ["json", "csv"])
@given(shop=named_shops())
def test_write_then_read_is_the_identity(read, layout, shop):
    assert read(LAYOUTS[layout](shop)) == shop


@given(jobs=routes)
def test_the_standard_format_keeps_the_routes(read, jobs):
    shop = Instance(jobs)
    assert read(LAYOUTS["standard"](shop)) == shop


SPLINTERS = [b"", b"\n", b" ", b",", b";", b'"', b"-1", b"0", b"9" * 5000, b"1e999", b"\xff", b"\0", b"[", b"{", b"null", b"#", "²".encode(), b"."]  # fmt: skip
edits = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(SPLINTERS)),
    min_size=1,
    max_size=4,
)


@settings(max_examples=1500)
@given(original=st.sampled_from([*PLAIN_FILES.values(), *TABLE_FILES.values()]), edits=edits)
def test_a_mutated_file_gives_an_instance_or_our_own_error(read, original, edits):
    def mutate(data):
        for share, length, splinter in edits:
            at = int(share * len(data))
            data = data[:at] + splinter + data[at + length :]
        return data

    data = original.encode() if isinstance(original, str) else original
    inside = data.startswith(b"PK") and len(edits) > 1
    with contextlib.suppress(ReadError), warnings.catch_warnings(action="ignore"):
        assert read(edited(data, "t1.xml", mutate) if inside else mutate(data)).n_operations > 0
