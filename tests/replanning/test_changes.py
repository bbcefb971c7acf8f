"""The objective `changed_operations`, its price, and freezing."""

import datetime
import random
from itertools import islice, pairwise, permutations

import pytest

from core.entry_points import DEFAULTS, each_path
from fronts import faults
from general_shops import FEATURES, MEETINGS, GeneralShop, tiny_shops
from jsscore import Instance, SettingsError, replan, solve
from jsscore.core.moves.scoring import score_neighbours
from jsscore.model.change_price import default_price, worth_its_changes
from jsscore.model.instance import with_changes
from jsscore.search.fast.old_staff import with_old_staff
from jsscore.search.problem import Problem
from jsscore.search.warm_start import warm_sequences

OBJECTIVES = ("weighted_tardiness", "changed_operations")
QUICK = {"objectives": OBJECTIVES, "seed": 1, "evaluations": 5000}
MIXES = [(), ("alternatives", "setups"), ("assembly", "branches", "overlap"), FEATURES, *MEETINGS]


def queues(schedule, keep):
    """By (job, step): its machine and its predecessor there, among the rows that are kept."""
    rows = sorted(filter(keep, schedule.rows()), key=lambda row: (row["machine"], row["start"]))
    return {
        (row["job"], row["step"]): (row["machine"], before and before["machine"] == row["machine"] and (before["job"], before["step"]) or None)  # noqa: RUF021
        for before, row in pairwise([None, *rows])
    }  # fmt: skip


def broken_down(seed, features, **size):
    """The old point, today's shop and now."""
    arguments = GeneralShop(seed, features, **size).arguments()
    old = solve(Instance(**arguments), objectives="makespan", seed=1, evaluations=20).front[0]
    now = old.makespan // 5
    arguments["calendars"].append({"machines": [old.machines[0][-1]], "closed": [(now, now + 9)]})
    return old, Instance(**arguments), now


def test_it_counts_as_defined_with_new_orders_and_orders_that_are_gone():
    rng = random.Random(1)
    jobs = {name: [{"options": [(m, rng.randint(1, 9)) for m in rng.sample(range(4), 2)]} for _ in range(3)] for name in "ABCDEFGH"}  # fmt: skip

    def shop(names):
        due = [rng.randint(5, 20) for _ in names]
        return Instance([jobs[name] for name in names], job_names=list(names), due_dates=due)

    old = solve(shop("ABCDEF"), seed=1, evaluations=100).front[0]
    for freeze in (0, 6):
        result = replan(shop("GBCDEFH"), old, now=4, freeze=freeze, **QUICK)
        before = queues(old, lambda row: row["start"] >= 4 and row["job"] != "A")
        assert (len(result.front) > 2, result.front[-1].values[1]) == (True, 0)
        for each in result.front:
            after = queues(each, lambda row: row["start"] >= 4)
            assert each.values[1] == sum(after[key] != place for key, place in before.items())


def test_the_front_of_one_machine_is_that_of_all_orders():
    times, dues = [4, 2, 6, 3, 5, 1], [20, 3, 9, 6, 14, 4]
    old = solve(Instance([[(0, each)] for each in times]), objectives="makespan", evaluations=1, warm_start=[[[0], [4], [6], [12], [15], [20]]]).front[0]  # fmt: skip
    was = dict(pairwise([None, *sorted(range(6), key=lambda job: old.starts[job])]))
    points = set()
    for order in permutations(range(6)):
        ends = {job: sum(times[each] for each in order[: at + 1]) for at, job in enumerate(order)}
        late = sum(max(ends[job] - dues[job], 0) for job in order)
        points.add((late, sum(was.get(one) != other for one, other in pairwise([None, *order]))))
    front = [p for p in sorted(points) if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)]  # fmt: skip
    today = Instance([[(0, each)] for each in times], due_dates=dues)
    for method in ("fast", "exact"):
        result = replan(today, old, now=0, method=method, **QUICK | {"evaluations": 30_000})
        assert [each.values for each in result.front] == front


@pytest.mark.parametrize("features", MIXES, ids="+".join)
def test_the_fast_and_the_exact_method_agree(features):
    for seed, _ in islice(tiny_shops(features), 2):
        old, today, now = broken_down(seed, features, jobs=3, steps=3)
        options = {"now": now, "freeze": seed % 2 * 2, "seed": 1}
        options["objectives"] = ("mean_flow_time", "changed_operations")[:: 1 - seed % 2 * 2]
        proof = replan(today, old, method="exact", evaluations=1, threads=1, **options)
        assert (proof.proven, faults(proof.instance, proof.objectives, proof.front)) == (True, [])
        fronts = (replan(today, old, evaluations=n, **options) for n in (20_000, 300_000))
        assert any(each.values.tolist() == proof.values.tolist() for each in fronts)


@each_path
@pytest.mark.parametrize("features", MIXES, ids="+".join)
def test_scored_moves_count_their_changes_exactly(features, simd):
    old, today, now = broken_down(1, features, jobs=8, steps=4)
    result = replan(today, old, now=now, **QUICK | {"evaluations": 300})
    problem = Problem(result.instance, OBJECTIVES)
    scored = score_neighbours(problem.shop, problem.by_time(problem.job_by_job()), DEFAULTS.neighbourhood, simd, 100)  # fmt: skip
    assert scored
    for *totals, sequence in scored:
        assert tuple(totals) == problem.point(sequence)[:2]
        assert faults(result.instance, OBJECTIVES, [problem.schedule(sequence)]) == []


@pytest.mark.parametrize("features", MIXES, ids="+".join)
def test_frozen_work_keeps_its_machine_its_workers_and_its_order(features):
    for seed in range(3):
        old, today, now = broken_down(seed, features, jobs=8, steps=4)
        result = replan(today, old, now=now, freeze=8, **QUICK | {"objectives": "mean_flow_time,makespan"})  # fmt: skip
        assert faults(result.instance, result.objectives, result.front) == []
        soon = {(r["job"], r["step"]): r for r in old.rows() if now <= r["start"] < now + 8 and r["end"] > r["start"]}  # fmt: skip
        for each in result.front:
            rows = {(row["job"], row["step"]): row for row in each.rows()}
            for key, row in soon.items():
                assert [rows[key].get(k) for k in ("machine", "resources")] == [row.get(k) for k in ("machine", "resources")]  # fmt: skip
            after, before = (queues(plan, lambda r, now=now: now <= r["start"] < r["end"]) for plan in (each, old))  # fmt: skip
            assert all(after[key] == before[key] for key in soon)


@pytest.mark.parametrize("span", [90, "90", "1.5h", "1 h 30 min", datetime.timedelta(minutes=90)], ids=str)  # fmt: skip
def test_a_span_is_a_number_or_has_a_unit(span):
    shop = Instance([[(0, 60)]] * 3, unit="minute")
    assert len(replan(shop, solve(shop, evaluations=1), now=0, freeze=span, evaluations=1).instance.kept) == 2  # fmt: skip


def test_it_needs_an_old_plan():
    shop = Instance([[(0, 1)]], due_dates=[0])
    with pytest.raises(SettingsError, match="changed_operations is for a replan only"):
        solve(shop, **QUICK)
    with pytest.raises(SettingsError, match="freeze needs an old plan"):
        replan(shop, None, now=1, freeze=1)
    with pytest.raises(SettingsError, match='freeze "8h" has a unit, but the shop has none'):
        replan(shop, solve(shop, evaluations=1), now=1, freeze="8h")


def test_a_change_is_made_only_if_it_buys_its_price():
    shop = Instance([[(0, 10)], [(0, 10)]], job_names=["A", "B"], due_dates=[10, 20])
    old = solve(shop, objectives="weighted_tardiness", seed=1, evaluations=100)
    for weight, values in ((1, (10, 0)), (3, (0, 2))):
        today = with_changes(shop, due_dates=[20, 10], weights=[1, weight])
        result = replan(today, old, now=0, **QUICK)
        assert default_price(result) == 10 * (1 + weight) / 2
        chosen = result.front[worth_its_changes(result, 10) - 1]
        assert chosen.values == values


def test_workers_keep_their_operations_where_another_choice_gains_nothing():
    jobs = [[{"options": [(m, 3 + job)], "needs": [{"any": [0, 1, 2, 3]}]} for m in (job % 3, 3)] for job in range(6)]  # fmt: skip
    shop = Instance(jobs, due_dates=[99] * 6)
    old = solve(shop, objectives="makespan", seed=1, evaluations=2000).front[0]
    problem = Problem(shop, ("makespan", "mean_flow_time"))
    start = problem.point(warm_sequences(problem, old)[0])
    others = start.sequence.copy()
    others[problem.n_operations :] = (others[problem.n_operations :] + 1) % 4
    [restored] = with_old_staff(problem, [problem.point(others)], start)
    assert problem.schedule(others).resources != problem.schedule(restored.sequence).resources == old.resources  # fmt: skip
