"""The vector pass against a full decode."""

import numpy as np
import pytest

from core.entry_points import DEFAULTS, each_path
from jsscore import Instance
from jsscore.core.moves.scoring import score_neighbours
from jsscore.search.problem import Problem
from oracles import (
    DEFAULT,
    PAIRS,
    completions,
    random_sequence,
    random_shop,
    totals,
)


def scored_exactly(shop, objectives, sequence, simd):
    """The neighbours' totals, each confirmed by a full decode."""
    problem = Problem(shop, objectives)
    neighbours = score_neighbours(
        problem.shop, np.array(sequence, np.int32), DEFAULTS.neighbourhood, simd, 500
    )
    for *scored, neighbour in neighbours:
        assert tuple(scored) == totals(shop, objectives, completions(shop, neighbour.tolist()))
    return [neighbour[:2] for neighbour in neighbours]


@each_path
@pytest.mark.parametrize("longest", [3, 99, 10**6, 10**14], ids=["ties", "16", "32", "64"])
def test_each_lane_equals_a_full_decode(simd, longest):
    counts = []
    for seed, objectives in enumerate(PAIRS * 2):
        shop = random_shop(seed, jobs=3 + seed % 14, machines=5, steps=9, longest=longest)
        counts.append(len(scored_exactly(shop, objectives, random_sequence(shop, seed), simd)))
    assert max(counts) > 64  # several passes, even in the widest vector


@each_path
@pytest.mark.parametrize("bits", [14, 15, 16, 30, 31, 32, 60])
@pytest.mark.parametrize("offset", [-3, -2, -1, 0, 1, 2])
def test_values_at_the_edge_of_each_lane_width(simd, bits, offset):
    long = 2**bits + offset - 2
    shop = Instance([[(0, 1), (1, long)], [(0, long), (2, 1)]])
    # The one swap nearly doubles the makespan.
    expected = [(2 * long + 1, 3 * long + 2)]
    assert scored_exactly(shop, DEFAULT, [0, 0, 1, 1], simd) == expected


@each_path
def test_more_operations_than_16_bits_can_number(simd):
    shop = Instance([[(2, 0)] * 70_000, [(0, 5)], [(0, 1)]])
    assert scored_exactly(shop, DEFAULT, [0] * 70_000 + [1, 2], simd) == [(6, 7)]
