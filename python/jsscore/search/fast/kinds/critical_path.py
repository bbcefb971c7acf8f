"""The kinds of anneal that are built on critical-path moves."""

from jsscore.core.anneals.chain import Point
from jsscore.core.moves.relink import relink
from jsscore.core.schedule.tails import LONGEST_HORIZON
from jsscore.search.fast.kinds.kind import Anneal, Kind
from jsscore.search.fast.population import Offspring

MOST_RELINKED = 5000  # operations; relinking takes time quadratic in them


class CutAndRepair(Kind):
    """Cut a good schedule's maximum in few moves, then repair the other objective."""

    name = "cut_and_repair"

    def supports(self) -> bool:
        return not self.problem.maximum_alone and self.problem.flat.horizon <= LONGEST_HORIZON

    def plan(self, seconds: float) -> Anneal:
        parent = self.parents.any_good()
        weighted = self.scalariser.weighted(self.parents.weight())
        guarded = not self.scalariser.capped.form.is_maximum or self.random.random() < 0.5
        both = self.planner.cut_and_repair(seconds, weighted, guarded=guarded)

        def work() -> Offspring:
            cut, repaired = both(parent.sequence)
            return Offspring([cut, repaired], self.member(repaired.best))

        return work


class CriticalPath(Kind):
    """Anneal the maximum alone, from a schedule on the path between two good ones."""

    name = "critical_path"
    serves_maximum = True

    def supports(self) -> bool:
        return (
            self.scalariser.capped.form.is_maximum and self.problem.flat.horizon <= LONGEST_HORIZON
        )

    def plan(self, seconds: float) -> Anneal:
        if self.problem.n_operations > MOST_RELINKED:
            return self.plan_from(seconds, self.planner.population.least_maximum)
        source, target = self.parents.of_low_maximum()
        share = self.planner.parameters.critical_path.relinked
        # Points of the front keep bringing in other orders of the jobs.
        if self.random.random() < self.planner.parameters.population.from_front:
            target, share = self.random.choice(self.planner.run.front), self.random.random()
        return self.plan_from(seconds, source, target, share)

    def plan_from(
        self, seconds: float, source: Point, target: Point | None = None, share: float = 0
    ) -> Anneal:
        """From this share of the way to the target."""
        cut, stream = self.planner.cut(seconds), next(self.planner.streams)

        def work() -> Offspring:
            start = source.sequence
            if target:
                start = relink(self.problem.shop, start, target.sequence, share, stream)
            outcome = cut(start)
            return Offspring([outcome], self.member(outcome.best), for_maximum_pool=True)

        return work
