"""What the core refuses, so that its unchecked loops are safe."""

import numpy as np
import pytest
from jsscore.core.anneals.paper import anneal_each
from jsscore.core.moves.relink import relink
from jsscore.core.moves.scoring import score_neighbours
from jsscore.core.schedule.graph import decode
from jsscore.core.shop.shop import Shop

import jsscore
from core.entry_points import (
    BOTH,
    anneal_critical_path,
    anneal_lagrangian,
    anneal_neighbourhood,
    anneal_priorities,
    task,
)
from jsscore import Instance
from jsscore.search.problem import Problem
from oracles import (
    DEFAULT,
)

ENTRY_POINTS = {
    "decode": lambda problem, start: decode(problem.shop, start),
    "score": lambda problem, start: score_neighbours(problem.shop, start, 0, 9),
    "relink": lambda problem, start: relink(problem.shop, start, start, 0.5, 1),
    "paper": lambda problem, start: anneal_each([(task(problem, start), 0, (1, 0, 1, 1, 0), 0, 0)]),
    "neighbourhood": lambda problem, start: anneal_neighbourhood(
        task(problem, start), BOTH, 1, 1, 0
    ),
    "critical path": lambda problem, start: anneal_critical_path(task(problem, start), 1, [0, 0]),
    "lagrangian": lambda problem, start: anneal_lagrangian(
        task(problem, start), BOTH, BOTH, 1, 9, 0, 0
    ),
    "priorities": lambda problem, start: anneal_priorities(
        task(problem, start), BOTH, (0.2, 0, 1), [0, 0], 1, 0, 0
    ),
}


@pytest.mark.parametrize("name", ENTRY_POINTS)
@pytest.mark.parametrize("start", [None, [], [0, 1], [0, 1, 1], [0, 0, 2], [0, 0, -1], "001"])
def test_the_core_refuses_a_broken_sequence(name, start):
    problem = Problem(Instance([[(0, 1), (1, 2)], [(1, 3)]]), DEFAULT)
    ENTRY_POINTS[name](problem, np.array([0, 1, 0], np.int32))
    with pytest.raises((TypeError, ValueError)):
        ENTRY_POINTS[name](problem, np.array(start, np.int32) if type(start) is list else start)


@pytest.mark.parametrize(
    ("first", "machine", "duration"),
    [
        ([0], [], []),
        ([0, 0], [], []),
        ([0, 2], [0], [1]),
        ([0, 3, 1], [0], [1]),
        ([0, 1], [5], [1]),
        ([0, 1], [0], [-1]),
        ([0, 2], [0, 0], [2**62 - 1, 2**62 - 1]),
    ],
)
def test_the_core_refuses_a_broken_shop(first, machine, duration):
    zeros = np.zeros(len(first) - 1, np.int64)
    arrays = np.array(first, np.int32), np.array(machine, np.int64), np.array(duration, np.int64)
    with pytest.raises(ValueError, match=r"job|range|expected"):
        Shop(*arrays, zeros, [("makespan", True, True, zeros, zeros)] * 2)


def test_the_core_takes_misaligned_arrays():
    def shifted(value):  # as it can come out of a network buffer
        return memoryview(b"?" + np.int64(value).tobytes())[1:].cast("q")

    zeros = shifted(0)
    shop = Shop(
        np.array([0, 1], np.int32),
        zeros,
        shifted(7),
        zeros,
        [("flow", False, True, zeros, zeros)] * 2,
    )
    assert decode(shop, np.zeros(1, np.int32))[:2] == (7, 7)


def test_a_total_that_could_overflow_is_refused():
    shop = Instance([[(0, 2**59)]] * 5)
    with pytest.raises(jsscore.SettingsError, match="mean_flow_time could exceed 63 bits"):
        jsscore.solve(shop)
