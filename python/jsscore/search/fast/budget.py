"""How the fast method cuts its budget into anneals. Seconds are nominal, as in costs.py."""

import math

from jsscore.search.fast.costs import Costs
from jsscore.search.fast.parameters import BudgetParameters
from jsscore.search.run import UNLIMITED, Run

# A time limit overrules a work budget that is out of reach even at this speed-up.
IMPLAUSIBLE_SPEED_UP = 64
# Scored moves make nearly all of a run's evaluations, in about this share of its time.
MOVE_SHARE = 0.4
# What a thread's anneal must last, in seconds, or many threads queue for the GIL.
SHORTEST_PER_THREAD = 1.5e-3


class Budget:
    def __init__(
        self, run: Run, parameters: BudgetParameters, time_limit: float | None, open_ended: bool
    ) -> None:
        """`open_ended` lets a time limit alone replace the default budget."""
        self.run, self.costs = run, Costs(run.problem)
        size = run.problem.n_operations
        self.total = min(parameters.seconds_per_operation * size, parameters.most_default_seconds)
        if run.problem.side_of_changes is not None:  # it starts from a good plan, and stays near it
            self.total = min(self.total, parameters.replan_seconds * max(size / 1200, 1))
        by_clock = False
        if run.budget < UNLIMITED:
            self.total = run.budget * self.costs.move / MOVE_SHARE
            if run.problem.maximum_alone:
                self.total = run.budget * self.costs.critical_path
            by_clock = self.total > IMPLAUSIBLE_SPEED_UP * (time_limit or math.inf)
        elif time_limit:
            by_clock = open_ended or self.total > time_limit * run.threads
        # The time limit, where that and not the work sets the pace.
        self.clock_limit = time_limit if by_clock else None
        if self.clock_limit:
            self.total = self.clock_limit * run.threads
        self.planned = planned = min(self.total, parameters.most_planned_seconds)
        # From 0 to 1: how large the budget is for a shop of this size.
        self.surplus = planned / (planned + parameters.ample_seconds * size**2)
        # Near 0 until the budget is so large that the search finds the obvious schedules many times
        # over. Near 1, only unsupported points are still missing.
        self.saturation = self.surplus**6
        # Longer anneals find more, but more of them inform each other more and try more odd starts.
        anneal = parameters.anneal_scale * math.sqrt(planned * size) * (1 - 0.75 * self.surplus)
        anneal *= math.cbrt(max(size / parameters.usual_size, 1))
        self.anneal = max(anneal, min(parameters.shortest / 2, planned / 20))
        self.n_anneals = planned / self.anneal
        contended = SHORTEST_PER_THREAD * run.threads * by_clock
        self.shortest = min(max(parameters.shortest, contended), planned / 200)
        # How many anneals may be planned before the oldest must be merged.
        self.lag = run.threads if by_clock else max(4, min(round(self.n_anneals / 12), 128))
        self.spent = 0.0
        self.offered = 0  # evaluations ever granted, used or not
        self.outstanding = 0  # evaluations granted to anneals that are not merged yet

    @property
    def granted(self) -> int:
        return self.run.evaluations + self.outstanding

    @property
    def progress(self) -> float:
        if self.clock_limit:
            return min(self.run.seconds / self.clock_limit, 1.0)
        if self.run.budget < UNLIMITED:
            return self.granted / self.run.budget
        return min(self.spent / self.total, 1.0)

    @property
    def left(self) -> int:
        """Evaluations that can still be granted."""
        budget = self.run.budget
        # Where anneals keep ending early for want of moves, an evaluation budget is never used up.
        over = self.spent >= self.total if budget == UNLIMITED else self.offered > 4 * budget + 100
        return 0 if over and not self.clock_limit else budget - self.granted

    @property
    def longest(self) -> float:
        """The longest anneal that may begin now. One that is cut short would end hot."""
        seconds_left = (self.clock_limit or self.total) * (1 - self.progress)
        return max(0.7 * seconds_left, self.anneal / 4)

    def length(self, relative: float) -> float:
        """In seconds, of an anneal that is so many times as long as the usual one."""
        return min(max(relative * self.anneal, self.shortest), self.longest)

    def grant(self, seconds: float, each: float) -> int:
        """As many evaluations as fit in these nominal seconds and in the budget."""
        evaluations = min(int(seconds / each) + 1, self.run.budget - self.granted)
        self.outstanding += evaluations
        self.offered += evaluations
        self.spent += evaluations * each
        return evaluations

    def settle(self, granted: int, used: int) -> None:
        self.outstanding -= granted
        self.run.evaluations += used
