"""The general shop's arguments, and the checker on each of its rules."""

import datetime
import pickle

import pytest

from general_shops import FEATURES, GeneralShop
from jsscore import Instance, InstanceError, check, solve
from jsscore.model.checker import check_front
from jsscore.model.instance import arguments_of, digest_of, format_of

ONE = [[(0, 3)]]
SHIFT = {"open": [[8, 16]], "period": 24}


@pytest.mark.parametrize(
    ("jobs", "options", "message"),
    [
        (ONE * 3, {"after": [[2], [0], [1]], "job_names": ["a", "b", "c"]}, 'cycle: "a" after "c" after "b" after "a"'),
        (ONE, {"after": [[0]]}, 'cycle: "0" after "0"'),
        (ONE, {"after": [[4]]}, r"after\[0\]: job 4 is unknown"),
        (ONE, {"after": [[], []]}, "2 lists for 1 jobs"),
        ([[(0, 9)]], {"calendars": [SHIFT | {"pausing": False}]}, 'job "0", operation 0 takes 9 on machine "0".* is 8, so it never fits'),
        (ONE, {"calendars": [{"open": [], "period": 24}]}, r"calendars\[0\]: .* never open"),
        (ONE, {"calendars": [{"open": [[5, 5]], "period": 24}]}, "never open"),
        (ONE, {"calendars": [{"open": [[8, 16]]}]}, "go together"),
        (ONE, {"calendars": [SHIFT | {"period": 0}]}, "period must be above 0"),
        (ONE, {"calendars": [{"closed": [[9, 2]]}]}, r"closed\[0\]: .* ends before it begins"),
        (ONE, {"calendars": [{"closed": [9, 12]}]}, r"not a \(from, to\) pair"),
        (ONE, {"calendars": [SHIFT, SHIFT | {"period": 48}]}, "machine 0 has different open stretches"),
        (ONE, {"calendars": [SHIFT | {"machines": [3]}]}, r"calendars\[0\]: machine 3 is unknown"),
        (ONE, {"calendars": [SHIFT | {"pause": False}]}, 'key "pause" is none of'),
        (ONE, {"calendars": [SHIFT | {"pausing": "no"}]}, "true or false"),
        (ONE, {"calendars": [{"closed": [[0, 2**62 - 2]]}]}, "past the limit"),
        (ONE, {"calendars": [{"closed": [[0, 1]] * 1_000_001}]}, "1,000,000 stretches"),
        (ONE, {"setups": [{"times": [[None, "", -1]]}]}, r"setups\[0\], times\[0\]: set-up time -1 is negative"),
        (ONE, {"setups": [{"times": [["a", None, 1]]}]}, "family None is not text"),
        (ONE, {"setups": [{"times": [["a", "b", 1]]}, {"times": [["a", "b", 2]]}]}, r"setups\[1\].* another set-up time"),
        (ONE, {"setups": [{"machines": [1], "times": []}]}, r"setups\[0\]: machine 1 is unknown"),
        ([[(0, 1), {"options": [(0, 1), (2, 1)]}]], {"machine_names": ["a", "b"]}, "job 0, operation 1: machine 2 is unknown"),
        ([[{"options": []}]], {}, "job 0, operation 0: .* at least one"),
        ([[{"options": [(0, 1), (0, 2)]}]], {}, "an option twice"),
        ([[{"options": [(m, 1) for m in range(10_001)]}]], {}, "10,000 options"),
        ([[{"options": [(0, 1)], "wait": -1}]], {}, "wait -1 is negative"),
        ([[{"options": [(0, 1)], "setup": 1}]], {}, 'key "setup" is none of'),
        (ONE, {"unit": "week"}, "unit must be one of"),
        (ONE, {"origin": "04/01/2027"}, "not a date such as"),
        (ONE, {"origin": "2027-01-04T00:00+01:00"}, "time zone"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)  # fmt: skip
def test_bad_data_is_refused_with_its_place_and_cause(jobs, options, message):
    with pytest.raises(InstanceError, match=message):
        Instance(jobs, **options)


def test_an_option_that_never_fits_is_dropped_aloud():
    calendar = SHIFT | {"machines": [0], "pausing": False}
    with pytest.warns(UserWarning, match="1 option.* never fit"):
        shop = Instance([[{"options": [(0, 9), (1, 50)]}]], calendars=[calendar])
    assert shop.jobs == (((1, 50),),)


def test_stretches_that_touch_are_one_also_across_the_period_and_entries_add_up():
    shifts = {"open": [[0, 2], [20, 22], [22, 24]], "period": 24, "pausing": False}
    shop = Instance([[(0, 6)]], calendars=[shifts, {"closed": [[21, 21.5]]}])
    assert solve(shop).front[0].starts == [[44]]


def test_a_shop_that_needs_nothing_new_is_the_textbook_shop():
    idle = {"after": [[]], "setups": [{"times": [[None, "", 0]]}], "calendars": [{"open": [[0, 7]], "period": 7}]}  # fmt: skip
    shop = Instance([[{"options": [(0, 3)], "family": "", "wait": 0}]], **idle)
    assert (digest_of(shop), format_of(shop), shop.jobs) == (
        digest_of(Instance(ONE)),
        1,
        (((0, 3),),),
    )


def test_equality_sees_each_feature_but_not_how_machines_are_numbered_or_grouped():
    shop = GeneralShop(1, FEATURES, jobs=8).instance
    assert shop == Instance(**arguments_of(shop)) == pickle.loads(pickle.dumps(shop))
    for key in ("after", "setups", "calendars"):
        assert shop != Instance(**arguments_of(shop) | {key: None})
    assert (
        Instance(ONE, origin=datetime.date(2027, 1, 4))
        == Instance(ONE, origin="2027-01-04T00:00")
        != Instance(ONE)
    )
    apart = [SHIFT | {"machines": [1]}, SHIFT | {"machines": [0]}]
    assert Instance([[(0, 1), (1, 2)]], machine_names=["a", "b"], calendars=[SHIFT]) == Instance(
        [[(1, 1), (0, 2)]], machine_names=["b", "a"], calendars=apart
    )


SHOP = Instance(
    [[(0, 3), {"options": [(1, 4), (2, 5)], "family": "red", "wait": 2}], [{"options": [(1, 6)], "wait": 1}, (0, 1)]],
    after=[[], [0]],
    setups=[{"machines": [1, 2], "times": [[None, "red", 2], ["red", "", 5]]}],
    calendars=[
        {"machines": [0], "open": [[8, 16]], "period": 24, "closed": [[32, 36]]},
        {"machines": [1], "closed": [[16, 18], [50, 60]], "pausing": False},
    ],
)  # fmt: skip
ON_1, ON_2 = [[0, 1], [1, 0]], [[0, 2], [1, 0]]


@pytest.mark.parametrize(
    ("starts", "machines", "fault"),
    [
        ([[8, 11], [22, 36]], ON_1, None),
        ([[15, 38], [60, 80]], ON_2, None),
        ([[8, 11], [22, 36]], None, "needs machines"),
        ([[8, 11], [22, 36]], [[0, 0], [1, 0]], "operation 1 has no option on machine 0"),
        ([[8, 11], [22, 36]], [[0], [1, 0]], "must have 2 machines"),
        ([[7, 11], [22, 36]], ON_1, "starts at 7, when the machine is closed"),
        ([[8, 11], [22, 33]], ON_1, "starts at 33, when the machine is closed"),
        ([[8, 11], [22, 40]], ON_1, "starts at 40, when the machine is closed"),
        ([[15, 37], [60, 80]], ON_2, "before the previous operation ends at 38"),
        ([[8, 11], [45, 80]], ON_1, "cannot end before the machine closes"),
        ([[8, 11], [21, 36]], ON_1, "before its set-up of 5 can end at 22"),
        ([[8, 11], [30, 36]], ON_1, "before the wait before it ends at 37"),
        ([[8, 12], [18, 36]], ON_2, 'before job "0" is complete at 19'),
    ],
)
def test_the_checker_catches_a_broken_rule_of_each_kind(starts, machines, fault):
    found = check(SHOP, starts, machines)
    assert len(found) == bool(fault)
    assert all(fault in each for each in found)


def test_the_first_set_up_and_its_total_are_checked():
    shop = Instance(ONE, setups=[{"times": [[None, "", 2]]}])
    assert "set-up of 2 can end at 2" in check(shop, [[1]])[0]
    assert check_front(shop, ["total_setup_time"], [([2], [[2]])]) == []
    assert "given as 0 but is 2" in check_front(shop, ["total_setup_time"], [([0], [[2]])])[0]


def test_operations_of_zero_length_at_one_instant_may_take_any_order_unless_one_is_given():
    jobs = [[{"options": [(0, 0)], "family": family}] for family in "ab"]
    shop = Instance(jobs, setups=[{"times": [["a", "b", 1]]}])
    assert check(shop, [[0], [0]]) == check(shop, {"starts": [[0], [0]], "turns": [[1], [0]]}) == []
    assert "set-up of 1" in check(shop, {"starts": [[0], [0]], "turns": [[0], [1]]})[0]
    both_ways = Instance(jobs, setups=[{"times": [["a", "b", 1], ["b", "a", 1]]}])
    assert "set-up of 1" in check(both_ways, [[0], [0]])[0]
