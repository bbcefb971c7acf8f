"""Replans of shops with workers and tools, branches and overlap."""

import random

import pytest

from fronts import faults
from general_shops import FEATURES, MEETINGS, GeneralShop
from jsscore import Instance, ReadError, replan, solve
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
        'running, and expected to end later than planned: job "B", step 1',
        'held up by an absence, until --begun names another worker or tool for it: job "B", step 1 with "Bo"',
        'workers added: "Cy"',
        'workers changed: "Bo"',
        'tools added: "clamp"',
    )


def test_the_work_of_one_who_is_gone_goes_to_one_who_was_free(plan):
    result = replan(with_changes(SHOP, resource_names=["Ann", "Cy", "jig"]), plan, now=2, **QUICK)
    assert result.changes[1].endswith('nobody named: job "B", step 1 with "Cy"')
    assert 'workers gone: "Bo"' in result.changes


def test_an_absent_worker_keeps_running_work_until_the_floor_names_another(plan):
    today = with_changes(SHOP, calendars=[{"resources": [1], "closed": [(5, 90)]}])
    stalled = replan(today, plan, now=5, **QUICK)
    assert stalled.front[0].ends[1][0] == 91
    assert 'another worker or tool for it: job "B", step 1 with "Bo"' in stalled.changes[2]
    handed_over = replan(
        today, stalled, now=6, begun=[row("B", "drill", 0, workers="Ann")], **QUICK
    )
    assert (handed_over.front[0].ends[1][0], handed_over.front[0].resources[1][0]) == (7, [0, 2])


def test_finished_work_keeps_a_worker_who_has_left(plan):
    today = with_changes(SHOP, resource_names=["Al", "Bo", "jig"])
    result = replan(today, replan(today, plan, now=5, **QUICK), now=6, **QUICK)
    assert result.front[0].rows()[0]["resources"] == ["Ann"]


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
        assert any("nobody named" in line for line in result.changes) == is_guessed


def test_work_with_fewer_workers_to_choose_from_keeps_them():
    floor = [row("B", "drill", 0), row("A", "saw", 1)]
    result = replan(SHOP, None, now=2, begun=floor, objectives="makespan", **QUICK)
    assert [entry[-1] for entry in result.instance.kept] == [(1, 2), (0,)]


def test_an_unknown_worker_is_refused_by_name(plan):
    with pytest.raises(ReadError, match='has begun, but the shop has no worker or tool "Cy"'):
        replan(SHOP, plan, now=2, begun=[row("A", "saw", 0, workers="Cy")], **QUICK)


def test_a_worker_who_lacks_the_skill_is_held_all_the_same(plan):
    result = replan(SHOP, plan, now=2, begun=[row("A", "saw", 0, workers="Bo")], **QUICK)
    assert [each["resources"] for each in result.front[0].rows()[:2]] == [["Bo"], ["Ann", "jig"]]
    assert 'kept as reported: job "A", step 1 on "saw" with "Bo"' in "".join(result.changes)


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
        assert len(result.instance.facts["operations"]) == sum(
            each["start"] < now for each in floor
        )
        for job, step, _, _, option, resources in result.instance.kept:
            assert (option, list(resources)) == (old.options[job][step], old.resources[job][step])


@pytest.mark.filterwarnings("ignore:left out")
@pytest.mark.parametrize("seed", range(20))
def test_a_changed_shop_is_replanned_soundly(seed):
    rng, arguments = random.Random(seed), GeneralShop(seed, FEATURES, jobs=8, steps=4).arguments()
    old = solve(Instance(**arguments), objectives="makespan", **QUICK).front[0]
    now, resource = rng.randint(1, old.makespan) / 2, rng.randrange(4)
    absence = {"resources": [rng.randrange(4)], "closed": [(at := rng.randint(0, 20), at + 9)]}
    arguments["calendars"].append(absence)
    arguments["resource_names"][resource] = "new"
    result = replan(Instance(**arguments), old, now=now, **QUICK)
    assert faults(result.instance, result.objectives, result.front) == []
    assert 'workers added: "new"' in result.changes


@pytest.mark.parametrize(("crew", "each", "jobs"), [(9, 4, 2), (40, 2, 20)])
def test_begun_work_finds_the_free_workers_of_a_large_crew(crew, each, jobs):
    needs = [{"any": list(range(crew))}] * each
    shop = Instance([[{"options": [(job, 10)], "needs": needs}] for job in range(jobs)])
    begun = [{"job": job, "step": 1, "machine": job, "start": 0} for job in range(jobs)]
    kept = replan(shop, None, now=2, begun=begun, evaluations=10).instance.kept
    assert len({worker for *_, workers in kept for worker in workers}) == each * jobs
