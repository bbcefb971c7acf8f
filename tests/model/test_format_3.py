"""The arguments of format 3: what is refused, and what survives each change of form."""

import json
import pickle

import pytest

from general_shops import FEATURES, FORMAT_3, GeneralShop
from jsscore import Instance, InstanceError, Result, check, solve
from jsscore.model.composition import instance_of, jobs_of, machines_of, resources_of
from jsscore.model.instance import arguments_of, digest_of, format_of, with_changes
from jsscore.model.retiming import retimed
from jsscore.writers.layouts import LAYOUTS

pytestmark = pytest.mark.filterwarnings("ignore:left out")  # options that never fit
each_feature = pytest.mark.parametrize(
    "features", [*((each,) for each in FORMAT_3), FEATURES], ids="+".join
)
ANN = [{"any": [0]}]
NAMED = {"resource_names": ["Ann", "Bob"]}
EARLY, LATE = ({"open": [[begin, begin + 8]], "period": 24} for begin in (6, 14))


def alone(**fields):
    return [[{"options": [(0, 3)]} | fields]]


def with_option(**fields):
    return alone(options=[{"machine": 0, "duration": 3} | fields])


def second(**fields):
    return [[(0, 1), *alone(**fields)[0]]]


@pytest.mark.parametrize(
    ("jobs", "options", "message"),
    [
        (alone(needs=[{"any": []}]), {}, 'job 0, operation 0: need 0: "any" must list'),
        (alone(needs=[*ANN, {"any": [2]}]), NAMED, "need 1: resource 2 is unknown"),
        (alone(needs=[{"any": [10_000]}]), {}, "resource 10000 .* from 0 to 9,999"),
        (alone(needs=[{"any": [0], "for": -1}]), {}, '"for" -1 is negative'),
        (alone(needs=[{"any": [0], "for": 2**62}]), {}, '"for" .* is too large'),
        (alone(needs=[{"all": [0]}]), {}, 'key "all" is none of'),
        (alone(needs=ANN * 17), {}, "17 needs, and the limit is 16"),
        (alone(needs=ANN * 9, options=[{"machine": 0, "duration": 1, "needs": ANN * 8}]), {}, "17 needs"),
        (alone(needs=[{"any": [0, 1]}] * 3), NAMED, 'job "0", operation 0 has 3 needs.* from "Ann", "Bob"'),
        (alone(), {"resource_names": ["Ann", "Ann"]}, '"Ann"'),
        (alone(), {"resource_names": map(str, range(10_001))}, "more than 10,000 workers and tools"),
        (alone(needs=ANN), NAMED | {"calendars": [EARLY | {"machines": [0]}, LATE | {"resources": [0]}]}, 'machine "0" and "Ann", which are never open together'),
        (alone(needs=[{"any": [0], "for": 0}, {"any": [1]}]), NAMED | {"calendars": [EARLY | {"resources": [0]}, LATE | {"resources": [1]}]}, "never open together"),
        (alone(needs=ANN, options=[(0, 9)]), NAMED | {"calendars": [{"machines": [0], "pausing": False}, EARLY | {"resources": [0]}]}, 'may not pause.* so long together with "Ann"'),
        (alone(needs=ANN), {"calendars": [EARLY | {"resources": [1]}]}, r"calendars\[0\]: resource 1 is unknown"),
        (alone(needs=ANN), {"calendars": [EARLY | {"resources": [0]}, LATE | {"resources": [0]}]}, "resource 0 has different open stretches"),
        (alone(needs=ANN), {"calendars": [EARLY | {"machines": [0]}, EARLY | {"resources": [0], "period": 100_003}]}, "give them one period"),
        (alone(overlap=[1]), {}, r"not a \(head, tail\) pair"),
        (alone(overlap=[0, 1]), {}, "must be above 0"),
        (alone(overlap=[1, -1]), {}, "tail -1 is negative"),
        (second(after=[1]), {}, "job 0, operation 1: after: operation 1 is not an earlier one.* cycle"),
        (second(after=[-1]), {}, "job 0, operation 1: after"),
        (alone(release=-1), {}, "release -1 is negative"),
        (with_option(cost=-1), {}, "cost -1 is negative"),
        (with_option(cost=2**61) * 2, {}, "all costs .* past the limit"),
        (with_option(price=1), {}, 'key "price" is none of'),
        (alone(options=[{"machine": 0}]), {}, 'needs "machine" and "duration"'),
        (alone(needs=ANN), {"kept": [(0, 0, 0, 0)]}, "do not meet its needs"),
        (alone(needs=ANN), {"kept": [(0, 0, 0, 0, 1, [0])]}, r"kept\[0\]: option 1 is unknown"),
        (alone(needs=ANN) + alone(needs=ANN, options=[(1, 3)]), NAMED | {"kept": [(0, 0, 0, 0, 0, [0]), (1, 0, 1, 2, 0, [0])]}, 'holds "Ann" until 3'),
        (alone(needs=ANN), {"kept": [(0, 0, 0, 0, 0, [0])], "calendars": [EARLY | {"resources": [0]}]}, "one of its resources is closed"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)  # fmt: skip
def test_bad_data_is_refused_with_its_place_and_cause(jobs, options, message):
    with pytest.raises(InstanceError, match=message):
        Instance(jobs, **options)


def test_an_option_that_never_fits_keeps_its_number_and_is_never_chosen():
    jobs = alone(options=[(0, 1), (1, 5)], needs=ANN)
    calendars = [EARLY | {"machines": [0]}, LATE | {"resources": [0]}]
    with pytest.warns(UserWarning, match="1 option.* never open together"):
        shop = Instance(jobs, calendars=calendars)
    assert solve(shop, evaluations=100).front[0].options == [[1]]
    assert check(shop, {"starts": [[6]], "options": [[0]], "resources": [[[0]]]})


def test_what_says_nothing_new_keeps_the_old_format_and_digest():
    idle = {"needs": [], "after": [0], "release": 0}
    shop = Instance(second(**idle, options=[{"machine": 0, "duration": 3, "cost": 0}, (0, 3)]))
    assert (format_of(shop), digest_of(shop)) == (1, digest_of(Instance([[(0, 1), (0, 3)]])))


def test_the_digest_sees_each_field():
    variants = [
        second(),
        *(second(needs=[need]) for need in (*ANN, {"any": [1]}, {"any": [0], "for": 0})),
        *(second(overlap=overlap) for overlap in ([1, 2], [2, 1])),
        second(after=[]),
        second(release=1),
        *(second(options=[{"machine": 0, "duration": 3} | own]) for own in ({"cost": 1}, {"needs": ANN})),
    ]  # fmt: skip
    others = [
        {"resource_names": ["Bob", "Ann"]},
        *({"due_dates": [date]} for date in (0, None)),
        *({"calendars": [EARLY | {"resources": [each]}]} for each in (0, 1)),
    ]
    shops = [Instance(jobs, **NAMED) for jobs in variants]
    shops += [Instance(second(), **NAMED | arguments) for arguments in others]
    assert len(set(map(digest_of, shops))) == len(shops)


@each_feature
def test_a_shop_survives_each_change_of_form(features, read):
    for seed in range(5):
        shop = GeneralShop(seed, features, jobs=8, steps=4).instance
        text = LAYOUTS["json"](shop)
        assert json.loads(text)["format"] == format_of(shop) == 3
        assert shop == read(text) == pickle.loads(pickle.dumps(shop))
        assert shop == Instance(**arguments_of(shop))
        assert shop == instance_of(jobs_of(shop), machines_of(shop), resources_of(shop))


@each_feature
def test_another_unit_converts_every_time_and_no_cost(features):
    for seed in range(5):
        in_hours, in_minutes = (
            with_changes(GeneralShop(seed, features, 8, 3, 4, scale).instance, unit=unit)
            for scale, unit in ((1, "hour"), (60, "minute"))
        )
        assert retimed(in_hours, None, "minute") == in_minutes
        assert retimed(in_minutes, None, "hour") == in_hours


@each_feature
def test_a_result_file_keeps_options_and_resources(features, tmp_path):
    shop = GeneralShop(1, features, jobs=8, steps=4).instance
    result = solve(shop, objectives="makespan,total_cost", seed=1, evaluations=500)
    result.save(path := tmp_path / "r.json")
    document, loaded = json.loads(path.read_text()), Result.load(path)
    assert (document["format"], loaded.instance, loaded.front) == (3, shop, result.front)
    for point, schedule in zip(document["front"], result.front, strict=True):
        assert (point["options"], point["resources"]) == (schedule.options, schedule.resources)


def test_flow_time_counts_from_the_jobs_release_and_not_an_operations():
    result = solve(Instance(second(release=10), release_dates=[2]), objectives="mean_flow_time")
    assert result.front[0].values == (11,)


def test_shifts_that_differ_by_a_minute_leave_room_for_many_decimals():
    shifts = [{"resources": [r], "open": [[r, 2400 + r]], "period": 10080} for r in range(2)]
    operation = {"options": [(0, 433.333333)], "needs": [{"any": [0, 1]}]}
    assert Instance([[operation]] * 3000, calendars=shifts).n_operations == 3000
