"""How the fast method cuts its budget into anneals.

Work is reckoned in nominal seconds: estimates from the instance's size for one core of a modest
server. They never depend on the clock, so a seed and a work budget fix every anneal.
"""

import math

from jsscore.search.fast.parameters import BudgetParameters
from jsscore.search.run import UNLIMITED, Run

# A time limit overrules a work budget that is out of reach even at this speed-up.
IMPLAUSIBLE_SPEED_UP = 64


class Budget:
    def __init__(
        self, run: Run, given: BudgetParameters, time_limit: float | None, open_ended: bool
    ) -> None:
        """`open_ended` lets a time limit alone replace the default budget."""
        self.run, self.time_limit = run, time_limit
        size, jobs = run.problem.instance.n_operations, run.problem.instance.n_jobs
        cache_misses = 1 + min(size / 30_000, 2)
        # Nominal seconds an evaluation, in each kind of anneal:
        self.move = (75 + jobs + 0.3 * size * cache_misses) * 1e-9
        self.critical_path = (700 + 6 * size * cache_misses) * 1e-9
        self.rollout = 1e-6 + size * (150 + 1.5 * jobs) * cache_misses * 1e-9
        self.dispatch = 200e-6 + size * 300e-9
        self.reinsertion = 0.0
        if (flat := run.problem.flat).features:
            timing = 1 + 2 * flat.is_timed + 3 * bool(flat.calendars)
            options = len(flat.machine) / size
            self.move = (110 + jobs + 0.3 * size * cache_misses * timing) * 1e-9
            self.critical_path *= 1 + 0.2 * options
            self.rollout = self.dispatch = 1e-6 + size * (200 + 150 * options) * cache_misses * 1e-9
            self.reinsertion = 32 * self.move * (1 + size / jobs)

        self.total = min(given.seconds_per_operation * size, given.most_default_seconds)
        self.timed = False
        if run.budget < UNLIMITED:
            self.total = run.budget * self.move / given.move_share
            if run.problem.maximum_alone and not flat.is_timed:
                self.total = run.budget * self.critical_path
            self.timed = self.total > IMPLAUSIBLE_SPEED_UP * (time_limit or math.inf)
        elif time_limit:
            self.timed = open_ended or self.total > time_limit * run.threads
        if self.timed and time_limit:
            self.total = time_limit * run.threads
        self.planned = planned = min(self.total, given.most_planned_seconds)
        # From 0 to 1: how far the budget outlasts the obvious schedules, and so invites odd ones.
        self.slack = planned / (planned + given.obvious_seconds * size**2)
        # Likewise, how far only a few odd points can still be missing.
        self.saturation = self.slack**given.saturation_power
        # Longer anneals find more, but more of them inform each other more and try more odd starts.
        anneal = given.anneal_scale * math.sqrt(planned * size)
        anneal *= math.cbrt(max(size / given.usual_size, 1))
        anneal *= given.tight_length - given.slack_discount * self.slack
        self.anneal = max(anneal, min(given.short_anneal, planned / 20))
        self.n_anneals = planned / self.anneal
        contended = given.shortest_a_thread * run.threads * self.timed
        self.shortest = min(max(given.shortest, contended), planned / 200)
        self.lag = run.threads if self.timed else max(4, min(round(self.n_anneals / 12), 128))
        self.spent = 0.0
        self.offered = 0  # evaluations ever granted, used or not
        self.outstanding = 0  # evaluations granted to anneals that are not merged yet

    @property
    def granted(self) -> int:
        return self.run.evaluations + self.outstanding

    @property
    def progress(self) -> float:
        if self.timed and self.time_limit:
            return min(self.run.seconds / self.time_limit, 1.0)
        if self.run.budget < UNLIMITED:
            return self.granted / self.run.budget
        return min(self.spent / self.total, 1.0)

    @property
    def left(self) -> int:
        """Evaluations that can still be granted."""
        budget = self.run.budget
        # Where anneals keep ending early for want of moves, an evaluation budget is never used up.
        over = self.spent >= self.total if budget == UNLIMITED else self.offered > 4 * budget + 100
        return 0 if over and not self.timed else budget - self.granted

    @property
    def seconds_left(self) -> float:
        """For an anneal that begins now."""
        if self.timed and self.time_limit:
            return max(self.time_limit - self.run.seconds, 0)
        return self.total * (1 - self.progress)

    @property
    def room(self) -> float:
        """The longest anneal that may begin now. One that a time limit cuts short ends hot."""
        return max(self.seconds_left, self.anneal / 4) if self.timed else math.inf

    def length(self, relative: float) -> float:
        return max(relative * self.anneal, self.shortest)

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
