"""The Lagrangian anneal's grid of time: where it suits, and what it presses the jobs to do."""

from dataclasses import replace
from random import Random
from typing import NamedTuple

from jsscore.core.anneals.chain import Outcome, Point, Task
from jsscore.core.anneals.lagrangian import anneal_lagrangian
from jsscore.core.anneals.replicated import anneal_replicas
from jsscore.model.arrays import Indices
from jsscore.search.fast.parameters import LagrangianParameters, Range, ReplicaParameters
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
        self.problem = problem = population.run.problem
        self.population, self.scalariser = population, scalariser
        room = min(1, given.crowded * problem.n_machines / problem.instance.n_jobs)
        self.given = replace(given, first_urgency=room * given.first_urgency)
        self.cell = problem.flat.mean_duration / given.cells_a_duration
        self.mean_work = float(problem.flat.work.mean())
        # Jobs need a reason to hurry, and none to wait.
        forms = [each.form for each in problem.objectives]
        self.suits_objectives = all(form.is_regular and not form.adds_setups for form in forms)
        self.suits_shop = set(problem.flat.features) <= {"alternative machines", "waits"}

    def length(self, usual: float, left: float = 1) -> float:
        """For an anneal that replans this share of a schedule, in seconds; 0 if none suits."""
        if not (self.suits_objectives and self.suits_shop and self.cell):
            return 0
        given, budget, span = self.given, self.population.budget, self.problem.makespan_bound
        if self._cells(span) > given.most_cells * self.problem.instance.n_operations:
            return 0
        each = self.seconds(span, 1 - left) / given.overlapping
        longest = max(usual, min(given.most_share * budget.planned, budget.room))
        if given.least_evaluations * each > longest:
            return 0
        return max(usual, min(given.enough_evaluations * each, longest))

    def grid(self, parent: Point, weight: float, cuts: Range, kept: float, random: Random) -> Grid:
        """One that cuts some such share of the parent's makespan."""
        scalariser, given, cut = self.scalariser, self.given, random.uniform(*cuts)
        span = float(self.problem.completions(parent.sequence).max())
        whole, horizon = scalariser.weighted(weight), given.past_makespan * span
        if scalariser.capped.form.is_maximum:
            cut -= given.relief * (weight if scalariser.side else 1 - weight) ** given.relief_power
            least = self.population.least_maximum.total(scalariser.side)
            cap = max(parent.total(scalariser.side) - cut * span, least - given.deepest_cut * span)
            whole = scalariser.under(cap, given.penalty)
            if scalariser.capped.name == "makespan":
                horizon = given.past_cap * cap
        cell = self.cell * given.cell_spread ** random.uniform(-1, 1)
        return Grid(scalariser.for_one_job(whole, given.haste), cell, horizon, kept)

    def anneal(
        self, task: Task, scalarisation: Scalarisation, grid: Grid, simd: int
    ) -> tuple[Outcome, list[Indices]]:
        """With the sequences that are worth going on from."""
        outcome = anneal_lagrangian(task, self.given, scalarisation, grid, simd)
        return outcome, [outcome.best.sequence]

    def seconds(self, horizon: float, kept: float) -> float:
        """Nominal, for an evaluation."""
        size = self.problem.instance.n_operations
        each_round = size * (1 - 0.9 * kept) * (40 + 2.5 * self.given.reach)
        return (self.given.rounds * (each_round + 0.7 * self._cells(horizon)) + 25 * size) * 1e-9

    def _cells(self, horizon: float) -> float:
        return self.problem.n_machines * horizon / self.cell


class ReplicaGridMaker(GridMaker):
    given: ReplicaParameters

    def anneal(
        self, task: Task, scalarisation: Scalarisation, grid: Grid, simd: int
    ) -> tuple[Outcome, list[Indices]]:
        outcome, finalists = anneal_replicas(task, self.given, scalarisation, grid, simd)
        return outcome, finalists or [outcome.best.sequence]

    def seconds(self, horizon: float, kept: float) -> float:
        size, left = self.problem.instance.n_operations, 1 - 0.9 * kept
        delays = min(max(horizon - self.mean_work, 0) / self.cell, 250)
        each_round = size * left * (100 + 1.2 * delays * left) + 4 * self._cells(horizon)
        return (self.given.rounds * each_round + 300 * size) * 1e-9
