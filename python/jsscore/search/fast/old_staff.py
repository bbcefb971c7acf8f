"""Gives a replan's operations their old workers and tools back, wherever that costs nothing.

No objective counts such changes, but the workers have their lists too.
"""

from collections import deque

import numpy as np

from jsscore.core.anneals.chain import Point
from jsscore.model.pareto import non_dominated
from jsscore.model.schedule_arrays import Placement, ScheduleArrays
from jsscore.search.problem import Problem

PLACINGS = 1_000_000  # operations that all trials together may decode, which takes about 0.1 s
MOST_TRIALS = 1000


def with_old_staff(problem: Problem, front: list[Point], old: Point) -> list[Point]:
    trials = min(PLACINGS // problem.n_operations, MOST_TRIALS) // len(front) + 1
    placement = problem.placement(old.sequence)
    return non_dominated(_restored(problem, point, placement, trials) for point in front)


def _restored(problem: Problem, point: Point, old: Placement, trials: int) -> Point:
    """Give operations their old workers and tools back wherever that makes the point no worse.

    All are tried at once. If that fails, each half is tried in the same way, the earlier first.
    """
    new = problem.placement(point.sequence)
    if new.resources is None or old.resources is None:
        return point
    order = ScheduleArrays(problem.flat, new).order
    differs = (new.options == old.options) & (new.resources != old.resources).any(axis=1)
    groups, count = deque([order[differs[order]]]), problem.n_operations
    sequence = problem.sequence(new)
    while trials and groups and len(ops := groups.popleft()):
        trial, trials = sequence.copy(), trials - 1
        trial[count:].reshape(count, -1)[ops] = old.resources[ops]
        restored = problem.point(trial)
        if restored.first <= point.first and restored.second <= point.second:
            point, sequence = restored, trial
        elif len(ops) > 1:
            groups += np.array_split(ops, 2)
    return point
