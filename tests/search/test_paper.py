import math

import numpy as np
import pytest

import jsscore
from jsscore import Instance, solve
from jsscore.model.settings import CHOICES
from oracles import PAIRS, non_delay_starts, random_shop

FT06, LA02 = jsscore.load("ft06"), jsscore.load("la02")
QUICK = {"beta": 0.02}
VARIANTS = [
    {},
    {"cooling": "geometric", "alpha": 0.7, "moves_per_level": 13},
    {"delta": "absolute", **QUICK},
    {"start_temperature": 5, "end_temperature": 0.5, **QUICK},
    {"evaluations": 2000, "threads": 3, **QUICK},
    *({"start": start, **QUICK} for start in ("spt", "mwkr", "random")),
    *({"temperature_rule": rule, **QUICK} for rule in CHOICES["temperature_rule"][1:]),
]


def paper(shop, seed=1, **settings):
    return solve(shop, method="paper", seed=seed, **settings)


def assert_twins_agree(shop, **settings):
    compiled = paper(shop, trace=True, **settings)
    python = paper(shop, trace=True, backend="python", **settings)
    assert python.front == compiled.front
    assert python.evaluations == compiled.evaluations
    for ours, theirs in zip(python.trace, compiled.trace, strict=True):
        np.testing.assert_equal(vars(ours), vars(theirs))


@pytest.mark.parametrize("settings", VARIANTS, ids=str)
def test_the_twin_returns_the_same_schedules(settings):
    assert_twins_agree(LA02, **settings)


@pytest.mark.parametrize("seed", range(len(PAIRS)))
def test_the_twin_agrees_on_every_pair_and_on_odd_shops(seed):
    shop = random_shop(seed, jobs=7, machines=4, steps=9, longest=10 ** (1 + seed % 15))
    assert_twins_agree(shop, seed=seed, objectives=PAIRS[seed], **QUICK)
    assert_twins_agree(shop, seed=seed, objectives=PAIRS[seed][::-1], **QUICK)


def test_defaults_reach_the_papers_point_on_la02():
    ends = (paper(LA02, seed).front[0].values for seed in range(3000))
    assert any(makespan == 655 and flow <= 494.3 for makespan, flow in ends)


def test_the_phases_follow_each_other_from_lpt():
    flow, span = paper(FT06, trace=True, beta=0.01).trace
    lpt = non_delay_starts(FT06, lambda job, step: -FT06.jobs[job][step][1])
    ends = [starts[-1] + route[-1][1] for starts, route in zip(lpt, FT06.jobs, strict=True)]
    assert (flow.objective, span.objective) == ("mean_flow_time", "makespan")
    assert flow.points[0].tolist() == [max(ends), sum(ends) / 6]
    assert span.points[0, 1] == flow.best[-1] == flow.current.min()


def test_lundy_mees_matches_its_closed_form_and_the_trace_is_bounded():
    result = paper(FT06, trace=True)
    start, phase = -30 / math.log(0.7), result.trace[0]
    np.testing.assert_allclose(phase.temperature, start / (1 + phase.move * 0.001 * start))
    assert result.evaluations == 2 * math.ceil((1 / 0.002 - 1) / (0.001 * start))
    assert 1000 <= len(phase.move) <= 2000
    assert set(np.diff(phase.move)) == {4}


def test_geometric_cooling_matches_its_closed_form():
    settings = {"alpha": 0.8, "moves_per_level": 7, "start_temperature": 50, "end_ratio": 0.005}
    phase = paper(FT06, cooling="geometric", trace=True, **settings).trace[1]
    np.testing.assert_allclose(phase.temperature, 50 * 0.8 ** (phase.move // 7))
    assert len(phase.move) == 7 * math.ceil(math.log(0.005, 0.8))


@pytest.mark.parametrize(("delta", "rise"), [("absolute", 2), ("percent", 100 * 2 / 3.5)])
@pytest.mark.parametrize("ratio", [0.3, 1, 2.5])
def test_acceptance_rate_is_exp_of_minus_delta_over_t(delta, rise, ratio):
    # Two schedules, of mean flow time 3.5 and 5.5, so every worse move has the same Δ.
    shop = Instance([[(0, 1)], [(0, 5)]])
    level = {"cooling": "geometric", "moves_per_level": 2000, "alpha": 0.001}
    accepted = rejected = 0
    for seed in range(20):
        result = paper(shop, seed, delta=delta, start_temperature=rise / ratio, trace=True, **level)
        phase = result.trace[0]
        accepted += (np.diff(phase.current) > 0).sum()
        rejected += phase.move[-1] - phase.accepted[-1]
    expected, trials = math.exp(-ratio), accepted + rejected
    assert abs(accepted / trials - expected) < 4 * math.sqrt(expected * (1 - expected) / trials)


@pytest.mark.parametrize(
    ("rule", "low", "high"),
    [
        ("abbasi", 0.78, 0.9),
        ("seckiner", 0.99, 1),
        ("rayward-smith", 0.4, 0.7),
        ("dowsland", 0.5, 0.8),
    ],
)
def test_sampled_rules_start_at_their_share_of_worse_moves(rule, low, high):
    start = paper(LA02, temperature_rule=rule, trace=True).trace[0].temperature[0]
    level = {"cooling": "geometric", "moves_per_level": 2000, "alpha": 0.001}
    phase = paper(LA02, 2, start_temperature=start, trace=True, **level).trace[0]
    rises = (np.diff(phase.current) > 0).sum()
    assert low <= rises / (rises + phase.move[-1] - phase.accepted[-1]) <= high


def test_varadharajan_starts_where_30_percent_worse_is_95_percent_likely():
    start = paper(FT06, temperature_rule="varadharajan", trace=True).trace[0].temperature[0]
    assert math.exp(-30 / start) == pytest.approx(0.95)


@pytest.mark.parametrize("rule", ["osorio", "dowsland"])
def test_a_budget_repeats_the_phases_alike_on_any_number_of_threads(rule):
    settings = {"temperature_rule": rule, "evaluations": 400_001}
    one, many = (paper(LA02, threads=threads, **settings) for threads in (1, 5))
    assert one.front == many.front
    assert one.evaluations == many.evaluations == 400_001
    single = paper(LA02, temperature_rule=rule).values
    assert all((one.values <= point).all(axis=1).any() for point in single)
    assert one.values.tolist() != single.tolist()
