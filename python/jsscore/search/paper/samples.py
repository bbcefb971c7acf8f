"""What an anneal of the published method records of its course."""

from typing import TypeAlias

import numpy as np

from jsscore.model.trace import Trace
from jsscore.search.problem import Problem

MAX_SAMPLES = 2000
# Move, temperature, first and second total, best total, moves accepted so far.
Sample: TypeAlias = tuple[int, float, int, int, int, int]


def to_trace(problem: Problem, side: int, samples: list[Sample]) -> Trace:
    table = np.array(samples, dtype=np.float64).reshape(-1, 6)
    divisors = [float(objective.divisor(problem.flat)) for objective in problem.objectives]
    points = table[:, 2:4] / divisors
    return Trace(
        objective=problem.objectives[side].name,
        move=table[:, 0].astype(np.int64),
        temperature=table[:, 1],
        current=points[:, side],
        best=table[:, 4] / divisors[side],
        accepted=table[:, 5].astype(np.int64),
        points=points[:, :1] if problem.has_one_objective else points,
    )
