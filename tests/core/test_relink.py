import numpy as np
import pytest

from jsscore.core.moves.relink import relink
from jsscore.search.problem import Problem
from oracles import (
    DEFAULT,
    random_sequence,
    square_shop,
)


def machine_pairs(shop, sequence):
    """Every (earlier, later) pair of jobs on every machine."""
    steps = [iter(route) for route in shop.jobs]
    visits = [(next(steps[job])[0], job) for job in sequence]
    return {(a, b) for i, a in enumerate(visits) for b in visits[i + 1 :] if a[0] == b[0]}


@pytest.mark.parametrize("share", [0, 0.3, 1])
def test_relinking_goes_its_share_of_the_way_and_keeps_what_both_agree_on(share):
    shop = square_shop(1, 8, 5)
    ends = [np.array(random_sequence(shop, seed), np.int32) for seed in (1, 2)]
    source, target = (machine_pairs(shop, end) for end in ends)
    between = machine_pairs(shop, relink(Problem(shop, DEFAULT).shop, *ends, share, 7))
    assert source & target <= between
    assert len(between - source) == int(share * len(target - source))
