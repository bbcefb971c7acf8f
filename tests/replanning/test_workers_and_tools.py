"""Replans of shops with workers and tools, branches and overlap."""

import random
import re

import pytest

from fronts import faults
from general_shops import FEATURES, MEETINGS, GeneralShop
from jsscore import Instance, InstanceError, ReadError, replan, solve
from jsscore.model.instance import with_changes

QUICK = {"seed": 1, "evaluations": 2000}
ANYONE, JIG = {"any": [0, 1]}, {"any": [2]}
SHOP = Instance(
    [
        [{"options": [(0, 4)], "needs": [{"any": [0]}]}],
        [{"options": [(1, 6)], "needs": [ANYONE, JIG]}, {"options": [(0, 2)], "needs": [ANYONE]}],
    ],
    job_names=["A", "B"],
    machine_names=["saw", "drill"],
    resource_names=["Ann", "Bo", "jig"],
    labels={"tools": [2]},
)


@pytest.fixture(scope="module")
def plan():
    """Ann does A from 0, while Bo begins B."""
    return solve(SHOP, objectives="makespan", **QUICK)


def row(job, machine, start, **others):
    return {"job": job, "step": 1, "machine": machine, "start": start, **others}


def test_resources_are_matched_by_name_and_their_changes_are_said(plan):
    first = {"options": [(1, 6)], "needs": [{"any": [1, 2, 3]}, {"any": [0]}]}
    today = Instance(
        [[{"options": [(0, 4)], "needs": [{"any": [3]}]}], [first, {"options": [(0, 2)], "needs": [{"any": [1, 2, 3]}]}]],
        job_names=SHOP.job_names,
        machine_names=SHOP.machine_names,
        resource_names=["jig", "Cy", "Bo", "Ann", "clamp"],
        calendars=[{"resources": [2], "closed": [(3, 5)]}],
        labels={"tools": [0, 4]},
    )  # fmt: skip
    result = replan(today, plan, now=2, **QUICK)
    assert result.instance.kept == ((0, 0, 0, 0, 0, (3,)), (1, 0, 1, 0, 0, (2, 0)))
    assert result.front[0].ends == [[4], [8, 10]]
    assert result.changes[1:-1] == (
        'workers added: "Cy"',
        'workers changed: "Bo"',
        'tools added: "clamp"',
        'begun, and held up beyond the old plan: job "B", step 1 on "drill"',
    )


def test_the_work_of_one_who_is_gone_goes_to_one_who_was_free(plan):
    result = replan(with_changes(SHOP, resource_names=["Ann", "Cy", "jig"]), plan, now=2, **QUICK)
    assert result.changes[1].endswith('were free: job "B", step 1 with "Cy" and "jig"')
    assert 'workers gone: "Bo"' in result.changes


def test_begun_work_that_nobody_was_free_for_is_refused(plan):
    today = with_changes(SHOP, calendars=[{"resources": [1], "closed": [(0, 9)]}])
    with pytest.raises(InstanceError, match=r'job "B", step 1 has begun .* resources is closed'):
        replan(today, plan, now=2, **QUICK)


def test_what_a_begun_set_up_waits_for_stays_with_the_earlier_work_of_its_workers():
    worker = [{"any": [0]}]
    jobs = [
        [(0, 3), {"options": [(1, 2)], "needs": worker}, (0, 9)],
        [
            {"options": [(2, 2)], "needs": worker, "release": 4},
            {"options": [(3, 1)], "family": "red"},
        ],
    ]
    shop = Instance(jobs, setups=[{"machines": [3], "times": [[None, "red", 2]]}])
    result = replan(shop, solve(shop, objectives="makespan", **QUICK), now=1, **QUICK)
    assert [entry[:2] for entry in result.instance.kept] == [(0, 0), (0, 1), (1, 0), (1, 1)]


@pytest.mark.parametrize("names", [{"workers": "ann", "tools": "jig"}, {"workers": "jig | Ann"}])
def test_a_table_may_name_workers_and_tools(plan, names):
    result = replan(SHOP, plan, now=2, begun=[row("B", "drill", 1, **names)], **QUICK)
    assert result.instance.kept == ((1, 0, 1, 1, 0, (0, 2)),)
    assert not result.changes[1].startswith("begun")


def test_without_names_a_table_takes_the_plans_or_else_free_ones(plan):
    floor = [row("B", "drill", 0), row("A", "saw", 1, workers="Ann")]
    for old, is_guessed in ((plan, False), (None, True)):
        result = replan(SHOP, old, now=2, begun=floor, objectives="makespan", **QUICK)
        assert result.instance.kept == ((1, 0, 1, 0, 0, (1, 2)), (0, 0, 0, 1, 0, (0,)))
        assert any("were free" in line for line in result.changes) == is_guessed


def test_work_with_fewer_workers_to_choose_from_keeps_them():
    floor = [row("B", "drill", 0), row("A", "saw", 1)]
    result = replan(SHOP, None, now=2, begun=floor, objectives="makespan", **QUICK)
    assert [entry[-1] for entry in result.instance.kept] == [(1, 2), (0,)]


@pytest.mark.parametrize(
    ("floor", "message"),
    [
        ([row("A", "saw", 0, workers="Cy")], 'has begun, but the shop has no worker or tool "Cy"'),
        ([row("A", "saw", 0, workers="Bo")], 'with "Bo", which is not what it needs on machine "saw"'),
        ([row("A", "saw", 0), row("B", "drill", 1, workers="Ann")], 'job "A", step 1 holds "Ann" until 4'),
    ],
)  # fmt: skip
def test_a_table_that_contradicts_the_needs_is_refused_by_name(plan, floor, message):
    with pytest.raises(InstanceError, match=message):
        replan(SHOP, plan, now=2, begun=floor, **QUICK)


@pytest.mark.parametrize(("need", "duration"), [({"any": [0]}, 4.5), ({"any": [0], "for": 1}, 7.5)])
def test_a_reported_end_counts_the_time_in_which_all_that_is_held_is_open(need, duration):
    calendars = [{"machines": [0], "closed": [(6, 7)]}, {"resources": [0], "closed": [(2, 5)]}]
    shop = Instance([[{"options": [(0, 3)], "needs": [need]}]], calendars=calendars)
    result = replan(
        shop, None, now=1, begun=[row(0, 0, 0, end=8.5)], objectives="makespan", **QUICK
    )
    assert result.instance.jobs[0][0]["options"] == ((0, duration),)
    assert result.front[0].ends == [[8.5]]


@pytest.mark.parametrize("features", [FEATURES, *MEETINGS], ids="+".join)
def test_a_table_that_repeats_the_plan_keeps_its_workers(features):
    for seed in range(6):
        shop = GeneralShop(seed, features, jobs=8, steps=4).instance
        old = solve(shop, objectives="makespan", **QUICK).front[0]
        now = random.Random(seed).randint(1, old.makespan)
        floor = [
            {key: each[key] for key in ("job", "step", "machine", "start", "end")}
            | {"workers": " | ".join(each.get("resources", ()) if seed % 2 else ())}
            for each in old.rows()
        ]
        result = replan(shop, old, now=now, begun=floor, objectives="makespan", **QUICK)
        assert faults(result.instance, result.objectives, result.front) == []
        assert len(result.instance.kept) == sum(each["start"] < now for each in floor)
        for job, step, _, _, option, resources in result.instance.kept:
            assert (option, list(resources)) == (old.options[job][step], old.resources[job][step])


@pytest.mark.filterwarnings("ignore:left out")
@pytest.mark.parametrize("seed", range(20))
def test_a_changed_shop_is_replanned_soundly_or_refused_by_name(seed):
    rng, arguments = random.Random(seed), GeneralShop(seed, FEATURES, jobs=8, steps=4).arguments()
    old = solve(Instance(**arguments), objectives="makespan", **QUICK).front[0]
    now, resource = rng.randint(1, old.makespan) / 2, rng.randrange(4)
    absence = {"resources": [rng.randrange(4)], "closed": [(at := rng.randint(0, 20), at + 9)]}
    arguments["calendars"].append(absence)
    arguments["resource_names"][resource] = "new"
    try:
        result = replan(Instance(**arguments), old, now=now, **QUICK)
    except InstanceError as refusal:
        assert re.match(r'job "\d", step \d has begun', str(refusal))
    else:
        assert faults(result.instance, result.objectives, result.front) == []
        assert 'workers added: "new"' in result.changes


def test_begun_work_that_an_absence_holds_up_is_named():
    jobs = [[{"options": [(0, 4)], "needs": [{"any": [0]}]}]]
    plan = solve(Instance(jobs), evaluations=50)
    today = Instance(jobs, calendars=[{"resources": [0], "closed": [[2, 30]]}])
    changes = replan(today, plan, now=2, evaluations=50).changes
    assert 'begun, and held up beyond the old plan: job "0", step 1 on "0"' in changes


def test_a_step_that_may_be_a_label_or_a_place_is_refused():
    shop = Instance([[(0, 1), (0, 4)]], labels={"steps": [["2", "1"]]})
    with pytest.raises(ReadError, match="may be the one with that label"):
        replan(shop, None, now=1, begun=[{"job": "0", "step": 1, "machine": "0", "start": 0}])


@pytest.mark.parametrize(("crew", "each", "jobs"), [(9, 4, 2), (40, 2, 20)])
def test_begun_work_finds_the_free_workers_of_a_large_crew(crew, each, jobs):
    needs = [{"any": list(range(crew))}] * each
    shop = Instance([[{"options": [(job, 10)], "needs": needs}] for job in range(jobs)])
    begun = [{"job": job, "step": 1, "machine": job, "start": 0} for job in range(jobs)]
    kept = replan(shop, None, now=2, begun=begun, evaluations=10).instance.kept
    assert len({worker for *_, workers in kept for worker in workers}) == each * jobs
