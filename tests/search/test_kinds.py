"""Every kind of anneal that supports a shop is reached through `solve`."""

from collections import Counter
from dataclasses import astuple

import pytest

import jsscore
from general_shops import FEATURES, GeneralShop
from jsscore import Instance, solve
from jsscore.search.fast import phases
from jsscore.search.fast.kinds import KINDS
from jsscore.search.fast.mix import Mix
from jsscore.search.fast.parameters import Parameters
from jsscore.search.problem import Problem

ALL = {kind.name for kind in KINDS} - {"overtaking"}  # which is only for counting changes
FOR_A_MAXIMUM = {"critical_path", "compression"}
OPTIONS = {"seed": 1, "evaluations": 400_000}


@pytest.fixture
def evaluations(monkeypatch):
    """How many each kind has made, once the opening anneals are over."""
    made = Counter()

    def counting(kind, plan):
        def planned(seconds):
            work = plan(seconds)

            def counted():
                offspring = work()
                made[kind.name] += offspring.outcomes[0].evaluations
                return offspring

            return counted

        return planned

    def mix(planner, kinds):
        for kind in kinds:
            kind.plan = counting(kind, kind.plan)
        return Mix(planner, kinds)

    monkeypatch.setattr(phases, "Mix", mix)
    return made


@pytest.fixture
def no_bound(monkeypatch):
    """A random shop may well meet its bound on the makespan, and then two kinds would rest."""
    monkeypatch.setattr(Problem, "makespan_bound", 0)


def shop_with(features):
    """With all features, few machines would make it so loose that no timetable fits the budget."""
    machines = 10 if features == FEATURES else 5
    return GeneralShop(3, features, jobs=12, machines=machines, steps=6).instance


@pytest.mark.parametrize("features", [(), *((each,) for each in FEATURES), FEATURES], ids="+".join)
def test_no_feature_keeps_a_kind_away(features, evaluations, no_bound):
    solve(shop_with(features) if features else jsscore.load("ft10"), **OPTIONS)
    assert set(+evaluations) == ALL


def test_a_replan_reaches_every_kind(evaluations):
    plan = solve(shop := shop_with(FEATURES), **OPTIONS).front[0]
    evaluations.clear()
    jsscore.replan(shop, plan, now=plan.makespan // 5, **OPTIONS)
    assert set(+evaluations) == ALL
    jsscore.replan(shop, plan, now=1, objectives="makespan,changed_operations", **OPTIONS)
    assert evaluations["overtaking"]


def test_the_template_reaches_every_kind(evaluations, cli):
    cli("template", "shop.xlsx")
    solve(jsscore.read("shop.xlsx"), seed=1)
    assert set(+evaluations) == ALL


@pytest.mark.parametrize(
    ("objectives", "unsupported"),
    [
        ("makespan,weighted_tardiness", set()),
        ("mean_flow_time,max_tardiness", set()),
        ("makespan,total_setup_time", set()),
        ("makespan", {"lagrangian", "cut_and_repair"}),
        ("weighted_tardiness", FOR_A_MAXIMUM),
        ("makespan,mean_earliness", {"lagrangian", "compression"}),
        ("total_setup_time", {"lagrangian", *FOR_A_MAXIMUM}),
    ],
)
def test_objectives_keep_away_only_the_kinds_that_cannot_serve_them(
    objectives, unsupported, evaluations
):
    solve(shop_with(FEATURES), objectives=objectives, **OPTIONS)
    assert set(+evaluations) == ALL - unsupported


def test_the_kinds_for_the_makespan_rest_at_its_lower_bound(evaluations):
    solve(Instance([[(0, duration)] for duration in range(1, 9)]), **OPTIONS)
    assert set(+evaluations) == ALL - FOR_A_MAXIMUM


def test_the_tunable_numbers_stay_few():
    def count(value):
        if isinstance(value, dict):
            value = tuple(value.values())
        return sum(map(count, value)) if isinstance(value, tuple) else 1

    assert count(astuple(Parameters())) <= 121
