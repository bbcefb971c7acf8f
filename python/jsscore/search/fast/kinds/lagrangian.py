"""The kinds of anneal that let jobs overlap on a timetable, and settle anew."""

from collections.abc import Callable
from itertools import chain

from jsscore.core.anneals.chain import Outcome, Point
from jsscore.core.schedule.tails import LONGEST_HORIZON
from jsscore.model.arrays import Indices
from jsscore.search.fast.grid import GridMaker
from jsscore.search.fast.kinds.kind import Kind, Work
from jsscore.search.fast.planner import Planner
from jsscore.search.fast.population import Offspring


class Lagrangian(Kind):
    """Replan a good schedule under a lower makespan, then cut and repair the best results.

    As the search goes on, more of these anneals leave the beginning of the schedule as it is.
    """

    name = "lagrangian"

    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        self.makers = [
            GridMaker(planner, planner.parameters.lagrangian, replicated=True),
            GridMaker(planner, planner.parameters.single, replicated=False),
        ]

    def supports(self) -> bool:
        # Jobs need a reason to hurry, and none to wait.
        forms = [objective.form for objective in self.problem.objectives]
        return (
            all(form.is_regular for form in forms)
            and not all(form.adds_setups for form in forms)
            and self.problem.flat.horizon <= LONGEST_HORIZON
            and (self.serves_maximum or not self.problem.maximum_alone)
            and self.makers[-1].fits()
        )

    def plan(self, seconds: float) -> Work:
        fixed, parameters = 0.0, self.makers[0].parameters
        if self.random.random() < (0.15 + 0.75 * self.budget.progress) * (1 - self.budget.surplus**6):
            fixed = self.random.uniform(*parameters.fixed)
            seconds *= parameters.partial_length
        maker = next((each for each in self.makers if each.fits(fixed, seconds)), self.makers[-1])
        seconds, parameters, weight = maker.length(seconds, fixed), maker.parameters, self.parents.weight()
        settle = maker.stage(seconds, self.parents.member_or_front_point(weight), weight, fixed, parameters.partial_cut if fixed else parameters.cut)
        each = (1 - parameters.grid_share) * seconds / parameters.finalists
        weighted = self.scalariser.weighted(weight)
        finishes = [self.planner.cut_and_repair(each, weighted) for _ in range(parameters.finalists)]

        def work() -> Offspring:
            settled, starts = settle()
            pairs = [finish(start) for finish, start in zip(finishes, starts, strict=False)]
            best = min((repaired.best for _, repaired in pairs), key=weighted.weighted)
            return Offspring([settled, *chain(*pairs)], self.member(best))

        return work


class Compression(Lagrangian):
    """Replan a short schedule for its maximum alone, then go on with critical-path moves."""

    name = "compression"
    serves_maximum = True

    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        self.makers = [GridMaker(planner, planner.parameters.compression, replicated=True)]

    def supports(self) -> bool:
        return self.scalariser.capped.form.is_maximum and super().supports()

    def plan(self, seconds: float) -> Work:
        [maker], fixed = self.makers, 0.0
        if self.random.random() < self.budget.progress:
            fixed = self.random.uniform(*maker.parameters.fixed)
        seconds, (parent, _) = maker.length(seconds, fixed), self.parents.of_low_maximum()
        settle = maker.stage(seconds, parent, 1.0 - self.scalariser.side, fixed, maker.parameters.cut)
        cut = self.planner.cut((1 - maker.parameters.grid_share) * seconds)

        def work() -> Offspring:
            settled, _ = settle()
            outcome = cut(settled.best.sequence)
            return Offspring([settled, outcome], self.member(outcome.best), for_maximum_pool=True)

        return work
