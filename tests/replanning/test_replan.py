import datetime
import random

import pytest

from fronts import faults
from general_shops import FEATURES, MEETINGS, MIXES, PAIRS, GeneralShop
from jsscore import Instance, InstanceError, Result, SettingsError, check, replan, solve
from jsscore.model.instance import with_changes

QUICK = {"seed": 1, "evaluations": 3000}
NAMES = {"job_names": ["A", "B"], "machine_names": ["saw", "drill"]}
SHOP = Instance([[(0, 4), (1, 2)], [(0, 3), (1, 5)]], **NAMES)
PLAN = solve(SHOP, objectives="makespan", **QUICK)  # B at 0 and 3, A at 3 and 8


def operations(schedule):
    by_job = zip(schedule.starts, schedule.options, schedule.resources, strict=True)
    return {
        (job, step): place
        for job, rows in enumerate(by_job)
        for step, place in enumerate(zip(*rows, strict=True))
    }


def has_empty_operations_at_once(schedule):
    """A plan does not say which of them comes first, and the other order may start one earlier."""
    empty = [(row["machine"], row["end"]) for row in schedule.rows() if row["start"] == row["end"]]
    return len(set(empty)) < len(empty)


def assert_sound(result, old, now):
    assert faults(result.instance, result.objectives, result.front) == []
    unchanged = with_changes(result.instance, now=None, kept=None, facts=None, old_queues=None)
    before = operations(old)
    for schedule in result.front:
        assert check(unchanged, schedule) == []
        for key, place in operations(schedule).items():
            assert place == before[key] if before[key][0] < now else place[0] >= now
    assert not [line for line in result.changes if line.startswith(("running", "begun", "not"))]


@pytest.mark.parametrize("features", [(), *MIXES, *MEETINGS], ids="+".join)
def test_with_nothing_changed_the_front_matches_or_dominates_the_old_point(features, tmp_path):
    for seed in range(2 if len(features) == 2 else 5):
        rng = random.Random(f"{seed}{features}")
        shop = GeneralShop(seed, features, jobs=8, steps=4).instance
        result, now = solve(shop, objectives=rng.choice(PAIRS), **QUICK), 0
        for evaluations in (1, 3000):  # the second time from a plan that has kept work itself
            old = rng.choice(result.front)
            now += rng.randint(0, int(2 * max(old.makespan - now, 1))) / 2
            point = result.front.index(old) + 1
            result = replan(shop, result, now=now, point=point, seed=seed, evaluations=evaluations)
            if not ("mean_earliness" in result.objectives and has_empty_operations_at_once(old)):
                assert any((values <= old.values).all() for values in result.values), (seed, now)
            assert_sound(result, old, now)
        result.save(tmp_path / "r.json")
        loaded = Result.load(tmp_path / "r.json")
        assert (loaded.front, loaded.changes) == (result.front, result.changes)


def test_the_fast_and_the_exact_method_agree_on_what_is_left():
    for seed, pair in enumerate(pair for pair in PAIRS[::3] if "mean_earliness" not in pair):
        shop = GeneralShop(seed, FEATURES, jobs=4, steps=3).instance
        old, now = solve(shop, objectives=pair, seed=1, evaluations=1), 3 + seed % 7
        proof = replan(shop, old, now=now, method="exact", seed=1, evaluations=1, threads=1)
        assert proof.proven
        assert_sound(proof, old.balanced(), now)
        fronts = (replan(shop, old, now=now, seed=1, evaluations=n) for n in (20_000, 200_000))
        assert any(each.values.tolist() == proof.values.tolist() for each in fronts)


def test_an_operation_whose_set_up_has_begun_stays_only_if_it_waits_for_nothing_else():
    jobs = [[(0, 5), (0, 5), {"options": [(1, 1)], "family": "red"}, (0, 1)]]
    shop = Instance(jobs, setups=[{"machines": [1], "times": [[None, "red", 2]]}])
    plan = solve(shop, **QUICK)
    assert replan(shop, plan, now=1, **QUICK).instance.kept == ((0, 0, 0, 0),)
    assert replan(shop, plan, now=6, **QUICK).instance.kept[2] == (0, 2, 1, 10)
    down = with_changes(shop, calendars=[{"machines": [1], "closed": [[7, 20]]}])
    result = replan(down, plan, now=6, **QUICK)
    assert (len(result.instance.kept), result.front[0].starts) == (2, [[0, 5, 20, 21]])


def test_jobs_and_machines_are_matched_by_name_and_the_changes_are_said():
    today = Instance(
        [[(1, 1)], [(1, 3), (0, 6)]],
        job_names=["C", "B"],
        machine_names=["drill", "saw"],
        calendars=[{"machines": [0], "closed": [[2, 10]]}],
    )
    result = replan(today, PLAN, now=2, **QUICK)
    assert (result.objectives, result.front[0].starts) == (("makespan",), [[3], [0, 10]])
    assert result.changes[1:5] == (
        'jobs added: "C"',
        'jobs gone: "A"',
        'jobs changed: "B"',
        'machines changed: "drill"',
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"jobs": [[(0, 4), (1, 2)], [(1, 3), (1, 5)]]}, 'job "B", step 1 has begun at 0 on machine "saw", but that is not one of its machines'),
        ({"jobs": [[(0, 4), (1, 2)], [(0, 4), (1, 5)]]}, 'job "A", step 1 has begun at 3 .* job "B", step 1 holds the machine until 4'),
        ({"release_dates": [4, 0]}, 'job "A", step 1 .* released at 4'),
        ({"after": [[1], []]}, 'job "A", step 1 .* wait for job "B", step 2'),
        ({"calendars": [{"machines": [1], "closed": [[3, 9]]}]}, 'job "B", step 2 .* closed then'),
        ({"calendars": [{"machines": [1], "closed": [[5, 9]], "pausing": False}]}, "may not pause"),
    ],
    ids=lambda value: value[-20:] if isinstance(value, str) else "",
)  # fmt: skip
def test_what_kept_work_may_not_do_a_replan_takes_as_a_fact(changes, message):
    today = with_changes(SHOP, **changes)
    with pytest.raises(InstanceError, match=message):
        with_changes(today, now=4, kept=[(1, 0, 0, 0), (0, 0, 0, 3), (1, 1, 1, 3)])
    result = replan(today, PLAN, now=4, **QUICK)
    assert faults(result.instance, result.objectives, result.front) == []
    assert {(1, 0, 0, 0), (0, 0, 0, 3)} <= {entry[:4] for entry in result.instance.kept}


def test_the_checker_holds_a_schedule_to_what_is_kept_and_to_now():
    shop = with_changes(SHOP, now=5, kept=[(1, 0, 0, 0)])
    assert check(shop, [[5, 10], [0, 5]]) == []
    assert 'must stay at 0 on machine "saw"' in check(shop, [[5, 10], [1, 5]])[0]
    assert "before now, 5" in check(shop, [[3, 10], [0, 5]])[0]
    with_setup = with_changes(shop, setups=[{"machines": [1], "times": [[None, "", 2]]}])
    assert "set-up of 2 can end at 7" in check(with_setup, [[5, 10], [0, 5]])[0]


def test_a_table_of_what_has_really_begun_overrules_the_plan():
    floor = [{"job": "A", "step": 1, "machine": "saw", "start": 1, "end": 6}]
    for old in (PLAN, None):
        result = replan(SHOP, old, now=4, begun=floor, objectives="makespan", **QUICK)
        assert result.front[0].starts == [[1, 6], [6, 9]]


def test_a_later_origin_and_another_unit_mean_the_same_clock():
    old = solve(
        with_changes(SHOP, origin="2027-01-04", unit="hour"), objectives="makespan", **QUICK
    )
    today = Instance([[(0, 240), (1, 120)], [(0, 180), (1, 300)]], **NAMES, due_dates=[60, 60], origin="2027-01-04T02:00", unit="minute")  # fmt: skip
    for now in (30, "2027-01-04 02:30", datetime.datetime(2027, 1, 4, 2, 30)):
        shop = replan(today, old, now=now, **QUICK).instance
        assert (shop.origin, shop.now, shop.due_dates) == ("2027-01-04T00:00", 150, (180, 180))


@pytest.mark.parametrize(
    ("options", "message"),
    [({"now": -1}, "negative"), ({"now": "soon"}, "nor a date"), ({"now": "2027-01-04"}, "--origin"), ({"now": 1, "point": 2}, "from 1 to 1"), ({"now": 1, "method": "paper"}, "begun work")],
)  # fmt: skip
def test_bad_settings_are_refused(options, message):
    with pytest.raises(SettingsError, match=message):
        replan(SHOP, PLAN, **options)
