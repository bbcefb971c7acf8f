import pickle
import subprocess
import sys
from decimal import Decimal

import numpy as np
import pytest

import jsscore
from jsscore import Instance, InstanceError
from jsscore.model.classics import best_known_makespan
from jsscore.model.instance import flat_of


@pytest.mark.parametrize(
    ("jobs", "options", "message"),
    [
        ([], {}, "no jobs"),
        (None, {}, "jobs must be a list"),
        ([[(0, 1)], []], {}, "job 1 has no operations"),
        ([[(0, 1), 5]], {}, "job 0, operation 1: 5 is not a"),
        ([[(-1, 1)]], {}, "machine -1"),
        ([[(0.5, 1)]], {}, "machine 0.5"),
        ([[(True, 1)]], {}, "machine True"),
        ([[(10**9, 1)]], {}, "machine 1000000000"),
        ([[(0, -1)]], {}, "negative"),
        ([[(0, "3")]], {}, "not a number"),
        ([[(0, float("nan"))]], {}, "not a finite"),
        ([[(0, 1 / 3)]], {}, "decimals"),
        ([[(0, Decimal("1e999999999"))]], {}, "too large"),
        ([[(0, 10**5000)]], {}, "too large"),
        ([[(0, 2**61), (0, 2**61)]], {}, "past the limit"),
        ([[(0, 10**14), (0, 0.5)]], {}, "past the limit"),
        ([[(0, 1)]], {"release_dates": [1, 2]}, "2 values for 1 jobs"),
        ([[(0, 1)]], {"weights": [-1]}, r"weights\[0\]"),
        ([[(1, 1)]], {"machine_names": ["a"]}, "2 are needed"),
        ([[(0, 1)]] * 2, {"job_names": ["a", "a"]}, "2 times"),
        ([[(0, 1)]], {"job_names": ["\ud800"]}, "Unicode"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_data_is_refused_with_its_place(jobs, options, message):
    with pytest.raises(InstanceError, match=message):
        Instance(jobs, **options)


def test_decimals_are_exact_and_come_back_in_the_users_unit():
    shop = Instance([[(0, 0.1), (0, 0.1 + 0.1), (0, Decimal("0.7"))]], release_dates=[0.05])
    (schedule,) = jsscore.solve(shop).front
    assert schedule.starts == [[0.05, 0.15, 0.35]]
    assert schedule.values == (1.05, 1.0)


def test_arrays_are_taken_as_routes():
    assert Instance(np.array([[[0, 3], [1, 2]]])).jobs == (((0, 3), (1, 2)),)


def test_due_factor_is_exact():
    shop = Instance([[(0, 47)], [(0, 3), (1, 7)]], release_dates=[0, 5])
    assert shop.with_due_factor(1.3).due_dates == (61.1, 18)


def test_equality_is_by_content():
    one = Instance([[(0, 1), (1, 2)]], machine_names=["saw", "drill"], name="one")
    assert one == Instance([[(1, 1), (0, 2)]], machine_names=["drill", "saw"], name="other")
    assert one != Instance([[(0, 1), (1, 3)]], machine_names=["saw", "drill"])
    assert one == pickle.loads(pickle.dumps(one))


def test_classics_agree_with_their_catalogue():
    catalogue = jsscore.instances()
    assert len(catalogue) == 162
    for name, (jobs, machines, lower_bound, best_known) in catalogue.items():
        shop = jsscore.load(name)
        loads = np.bincount(flat_of(shop).machine, flat_of(shop).duration)
        assert (shop.n_jobs, shop.n_machines, shop.n_operations) == (
            jobs,
            machines,
            jobs * machines,
        )
        assert loads.max() <= lower_bound <= best_known


def test_best_known_makespan_goes_by_content():
    assert best_known_makespan(Instance(jsscore.load("la02").jobs, name="mine")) == 655
    assert best_known_makespan(Instance([[(0, 1)]], name="la02")) is None


def test_unknown_name_suggests_near_ones():
    with pytest.raises(InstanceError, match=r"did you mean.*ft10"):
        jsscore.load("ft100")


def test_import_loads_nothing_heavier_than_numpy():
    heavy = "{'click', 'rich', 'matplotlib', 'moocore', 'ortools', 'pandas', 'python_calamine'}"
    code = f"import sys, jsscore; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
