"""The state of one search: its front so far, its budget, and whether to stop."""

import math
import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from time import perf_counter
from typing import TypeAlias

import numpy as np

from jsscore.core.anneals.chain import Point, Task
from jsscore.model.arrays import Floats, Indices
from jsscore.model.pareto import non_dominated
from jsscore.model.settings import Settings
from jsscore.model.trace import Trace
from jsscore.search.problem import Problem

REPORT_INTERVAL = 0.1
# Kept back from a time limit: to turn the front into schedules, and for anneals to wind up.
DECODE_SECONDS, WIND_UP_DECODES = 4e-8, 12  # the first is for one operation
SLOWER_UNLESS_PLAIN = 4  # how many times longer that takes in a shop that is not plain
UNLIMITED = 2**62


@dataclass(frozen=True, eq=False)
class Progress:
    """What a callback is told.

    seconds, evaluations: spent so far.
    fraction: of the budget, or None where there is none.
    values: a row for each point of the front so far.
    """

    seconds: float
    evaluations: int
    fraction: float | None
    values: Floats


Callback: TypeAlias = Callable[[Progress], object]


class Run:
    """A method reads its problem and settings from this, and adds what it finds."""

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        seed: int,
        *,
        threads: int = 1,
        warm_start: Sequence[Indices] = (),
        callback: Callback | None = None,
        cancelled: Callable[[], bool] = bool,
        traced: bool = False,
    ) -> None:
        self.problem, self.settings, self.seed, self.threads = problem, settings, seed, threads
        self.warm_start = [problem.point(sequence) for sequence in warm_start]
        self.front = non_dominated(self.warm_start)
        self.evaluations = 0
        self.budget = settings.evaluations or UNLIMITED
        self.simd = "scalar"
        self.proven = False
        self.trace: list[Trace] | None = [] if traced else None
        self.stopped = False
        self.cancelled = cancelled
        self.callback = callback
        self._caller = threading.get_ident()
        self._began = perf_counter()
        self.deadline = self._began + (settings.time_limit or math.inf)
        self._next_report = self._began

    @property
    def seconds(self) -> float:
        return perf_counter() - self._began

    def add(self, points: Iterable[Point]) -> None:
        # Replaced, never changed in place: other threads may be reading it.
        self.front = non_dominated([*self.front, *points])

    def task(
        self, start: Indices, stream: int, evaluations: int, known: list[Point], banked: bool = True
    ) -> Task:
        shop = self.problem.banked_shop if banked else self.problem.shop
        return Task(shop, start, self.seed, stream, evaluations, known, self.should_stop)

    def should_stop(self) -> bool:
        """Asked by every thread, every few milliseconds."""
        now = perf_counter()
        if self.callback and now >= self._next_report and threading.get_ident() == self._caller:
            self.report()
        operations = (len(self.front) + WIND_UP_DECODES) * self.problem.n_operations
        operations *= 1 if self.problem.shop.is_plain else SLOWER_UNLESS_PLAIN
        return (
            self.stopped or now + operations * DECODE_SECONDS >= self.deadline or self.cancelled()
        )

    def report(self) -> None:
        if self.callback is None:
            return
        shares = [self.evaluations / self.budget] if self.budget < UNLIMITED else []
        if self.settings.time_limit:
            shares.append(self.seconds / self.settings.time_limit)
        fraction = min(max(shares), 1.0) if shares else None
        rows = [self.problem.values(point.first, point.second) for point in self.front]
        values = np.array(rows, dtype=np.float64).reshape(-1, len(self.settings.objectives))
        if self.callback(Progress(self.seconds, self.evaluations, fraction, values)) is True:
            self.stopped = True
        self._next_report = perf_counter() + REPORT_INTERVAL
