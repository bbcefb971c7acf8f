"""The fast method's parameters for each kind of shop. To tune them:

>>> from jsscore import load
>>> with tuned(lambda usual: replace(usual, critical_path=CriticalPathParameters(heat=0.2))):
...     parameters_for(load("ft06")._flat).critical_path.heat  # as `solve` has it
0.2
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace

from jsscore.model.flat import Flat
from jsscore.search.fast.mixes import FLEXIBLE_MIXES, LARGE_MIXES, SMALL_MIXES, TIMED_MIXES
from jsscore.search.fast.parameters import (
    BudgetParameters,
    CriticalPathParameters,
    NeighbourhoodParameters,
    Parameters,
    PopulationParameters,
    PriorityParameters,
    ReplicaParameters,
)

TEXTBOOK = Parameters()
# Jobs settle soon in a small shop, so more and bolder tries beat longer ones.
SMALL_SIZE = 700  # operations
SMALL = Parameters(
    mixes=SMALL_MIXES,
    replicas=ReplicaParameters(
        turnover=50,
        last_overlap=0.024,
        finalists=5,
        from_pool=0.55,
        reshuffled=0.6,
        overlapping=0.58,
        cutting=0.14,
        repairing=0.28,
    ),
)
# An anneal moves a schedule of a large shop but little, so most of its front is dispatched.
LARGE_SIZE = 15_000
LARGE = Parameters(mixes=LARGE_MIXES, priorities=PriorityParameters(least_rollouts=2))
FLEXIBLE = Parameters(
    mixes=FLEXIBLE_MIXES,
    neighbourhood=NeighbourhoodParameters(hot=0.08, reach=2, stretch=8, sweep_above=24),
    critical_path=CriticalPathParameters(
        heat=0.03, tenure_spread=6, machine_tenure=1, work_weight=0.2, relinked=(0.15, 0.3)
    ),
    population=PopulationParameters(maximum_pool_divisor=4.5),
    pressing=replace(TEXTBOOK.pressing, cut=(0.05, 0.1), overlapping=0.33),
)
TIMED = Parameters(
    mixes=TIMED_MIXES,
    budget=BudgetParameters(anneal_scale=2.5e-4, usual_size=math.inf, shortest=4e-3),
    population=PopulationParameters(
        weights=(0.03, 0.5, 0.97),
        weights_of_a_maximum=(0.015, 0.08, 0.9),
        largest_pool=3,
        own_pool=0.9,
    ),
    neighbourhood=replace(FLEXIBLE.neighbourhood, hot=0.04, cold=0.005, tenure_spread=20),
    priorities=PriorityParameters(
        improving=0.15, textbook_order=0.3, improving_with_slack=0, new_rule_with_slack=0.3
    ),
)
_TUNING: ContextVar[Callable[[Parameters], Parameters]] = ContextVar("tuning", default=replace)


def parameters_for(shop: Flat) -> Parameters:
    return _TUNING.get()(_usual_for(shop))


def _usual_for(shop: Flat) -> Parameters:
    if shop.features:
        return TIMED if shop.is_timed else FLEXIBLE
    if len(shop.job) <= SMALL_SIZE:
        return SMALL
    return TEXTBOOK if len(shop.job) < LARGE_SIZE else LARGE


@contextmanager
def tuned(change: Callable[[Parameters], Parameters]) -> Iterator[None]:
    """Searches that this thread starts meanwhile use what `change` makes of their parameters."""
    before = _TUNING.set(change)
    try:
        yield
    finally:
        _TUNING.reset(before)
