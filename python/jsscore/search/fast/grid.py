"""The Lagrangian anneal's grid of time: where it suits, and what it presses the jobs to do."""

from typing import NamedTuple

from jsscore.core.anneals.chain import Point
from jsscore.search.fast.parameters import LagrangianParameters
from jsscore.search.fast.population import Population
from jsscore.search.fast.scalarisations import Scalarisation, Scalariser


class Grid(NamedTuple):
    job_scalarisation: Scalarisation  # what each job minimises, as if it were the only one
    cell: float  # in ticks
    horizon: float  # when all jobs must end
    kept: float  # the share of the start's makespan that stays as it is


class GridMaker:
    def __init__(
        self, population: Population, scalariser: Scalariser, given: LagrangianParameters
    ) -> None:
        self.population, self.scalariser, self.given = population, scalariser, given
        self.problem = problem = population.run.problem
        self.cell = problem.flat.mean_duration / given.cells_a_duration
        self.mean_work = float(problem.flat.work.mean())
        # Jobs need a reason to hurry, and none to wait.
        sums = [each.form for each in problem.objectives if not each.form.is_maximum]
        self.suits_objectives = bool(sums) and all(f.is_regular and not f.adds_setups for f in sums)
        self.suits_shop = set(problem.flat.features) <= {"alternative machines", "waits"}

    def suits(self, seconds: float) -> bool:
        """For an anneal of this length."""
        span = self.problem.makespan_bound
        in_time = self.given.least_evaluations * self.seconds(span, kept=0) <= seconds
        small = span <= self.given.most_cells * self.cell
        return self.suits_objectives and self.suits_shop and in_time and small

    def grid(self, parent: Point, weight: float, cut: float, kept: float) -> Grid:
        """One that cuts this share of the parent's makespan."""
        scalariser, given = self.scalariser, self.given
        span = float(self.problem.completions(parent.sequence).max())
        whole, horizon = scalariser.weighted(weight), given.past_makespan * span
        if scalariser.capped.form.is_maximum:
            least = self.population.least_maximum.total(scalariser.side)
            cap = max(parent.total(scalariser.side) - cut * span, least - given.deepest_cut * span)
            whole = scalariser.under(cap, given.penalty)
            if scalariser.capped.name == "makespan":
                horizon = given.past_cap * cap
        return Grid(scalariser.for_one_job(whole), self.cell, horizon, kept)

    def seconds(self, horizon: float, kept: float) -> float:
        """Nominal, for an evaluation."""
        size = self.problem.instance.n_operations
        delays = max(horizon - self.mean_work, 0) / self.cell
        planning = size * (1 - 0.9 * kept) * (170 + 0.4 * delays)
        return (planning + 20 * size + 3 * self.problem.n_machines * horizon / self.cell) * 1e-9
