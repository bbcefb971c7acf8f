"""The kinds of anneal that let jobs overlap on a timetable, and settle anew."""

from itertools import chain

from jsscore.core.schedule.tails import LONGEST_HORIZON
from jsscore.search.fast.grid import GridMaker
from jsscore.search.fast.kinds.kind import Anneal, Kind
from jsscore.search.fast.planner import Planner
from jsscore.search.fast.population import Offspring


class OnATimetable(Kind):
    """As the search goes on, more of its anneals are partial: they fix the schedule's beginning."""

    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        self.parameters = planner.parameters.lagrangian
        self.replicated = GridMaker(planner, replicated=True)
        self.single = GridMaker(planner, replicated=False)

    @property
    def affordability(self) -> float:
        return max(1 - (self.single.least_seconds(0) / self.single.most_seconds) ** 2, 0)

    def supports(self) -> bool:
        # Jobs need a reason to hurry, and none to wait.
        forms = [objective.form for objective in self.problem.objectives]
        return (
            all(form.is_regular for form in forms)
            and any(form.is_of_jobs for form in forms)
            and self.problem.flat.horizon <= LONGEST_HORIZON
            and self.single.fits()
        )

    def outline(self, seconds: float) -> tuple[GridMaker, float, float]:
        """What makes the anneal's grid, the share that it leaves fixed, and its seconds."""
        fixed = 0.0
        if self.random.random() < self.budget.progress * (1 - self.budget.saturation):
            fixed = self.random.uniform(*self.parameters.fixed)
        seconds *= (1 - fixed) ** 2
        maker = self.replicated if self.replicated.fits(fixed, seconds) else self.single
        return maker, fixed, max(seconds, maker.least_seconds(fixed))


class Lagrangian(OnATimetable):
    """Replan a good schedule under a lower makespan, then cut and repair the best results."""

    name = "lagrangian"

    def supports(self) -> bool:
        return not self.problem.maximum_alone and super().supports()

    def plan(self, seconds: float) -> Anneal:
        (maker, fixed, seconds), weight = self.outline(seconds), self.parents.weight()
        parameters, parent = self.parameters, self.parents.any_good()
        depth = self.random.uniform(*parameters.depth) - (parameters.partial_relief if fixed else 0)
        settle = maker.stage(seconds, parent, weight, maker.grid(parent, weight, fixed, depth))
        weighted, count = self.scalariser.weighted(weight), maker.n_finalists
        each = (1 - parameters.grid_share) * seconds / count
        finishes = [self.planner.cut_and_repair(each, weighted) for _ in range(count)]

        def work() -> Offspring:
            settled, starts = settle()
            pairs = [finish(start) for finish, start in zip(finishes, starts, strict=False)]
            best = min((repaired.best for _, repaired in pairs), key=weighted.weighted)
            return Offspring([settled, *chain(*pairs)], self.member(best))

        return work


class Compression(OnATimetable):
    """Replan a short schedule for its maximum alone, then go on with critical-path moves."""

    name = "compression"
    serves_maximum = True

    def supports(self) -> bool:
        return self.scalariser.capped.form.is_maximum and super().supports()

    def plan(self, seconds: float) -> Anneal:
        (maker, fixed, seconds), weight = self.outline(seconds), 1.0 - self.scalariser.side
        parameters, (parent, _) = self.parameters, self.parents.of_low_maximum()
        grid = maker.grid(
            parent, weight, fixed, self.random.uniform(*parameters.depth), parameters.own_weight
        )
        settle = maker.stage(seconds, parent, weight, grid)
        cut = self.planner.cut((1 - parameters.grid_share) * seconds)

        def work() -> Offspring:
            settled, _ = settle()
            outcome = cut(settled.best.sequence)
            return Offspring([settled, outcome], self.member(outcome.best), for_maximum_pool=True)

        return work
