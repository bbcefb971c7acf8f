"""The Lagrangian anneal's grid of time: what it costs, and what it drives the jobs to do."""

from collections.abc import Callable
from typing import NamedTuple

from jsscore.core.anneals.chain import Outcome, Point
from jsscore.core.anneals.lagrangian import anneal_lagrangian
from jsscore.core.anneals.replicated import anneal_replicas
from jsscore.model.arrays import Indices
from jsscore.search.fast.parameters import LagrangianParameters, Range
from jsscore.search.fast.planner import Planner
from jsscore.search.fast.scalarisations import Scalarisation, scatter

MOST_CELLS = 200  # on all machines together, for each operation


class Grid(NamedTuple):
    job_scalarisation: Scalarisation  # what each job minimises, as if it were the only one
    origin: int  # when the first cell begins
    cell: float  # in ticks
    horizon: float  # when all jobs must end
    fixed: float  # the share of the start's makespan that stays as it is
    urgency: float  # the first factor on what a job minimises
    shifts: list[tuple[int, float]]  # jobs that first move, each by a share of the horizon


class GridMaker:
    def __init__(
        self, planner: Planner, parameters: LagrangianParameters, *, replicated: bool
    ) -> None:
        self.planner, self.parameters, self.replicated = planner, parameters, replicated
        self.problem = problem = planner.problem
        flat = problem.flat
        self.cell = flat.mean_duration / parameters.cells_a_duration
        self.origin = int(flat.release[flat.work > 0].min(initial=flat.release.max()))
        self.mean_work = float(flat.remaining[flat.first[:-1]].mean())
        self.urgency = parameters.urgency * min(
            1, parameters.crowded * problem.n_machines / problem.instance.n_jobs
        )
        self.span = self._span(planner.run.front[0])

    def fits(self, fixed: float = 0, seconds: float = 0) -> bool:
        """Whether prices can settle within these seconds, or within a small share of the budget."""
        cells = self.problem.n_machines * self.span / self.cell
        longest = max(seconds, self.parameters.most_share * self.planner.budget.planned * (1 - self.planner.looseness))
        return cells <= MOST_CELLS * len(self.problem.flat.job) and self.length(0, fixed) <= longest

    def length(self, usual: float, fixed: float) -> float:
        """Of an anneal, in seconds."""
        each = self._cost(self.span, fixed) / self.parameters.grid_share
        return max(usual, self.parameters.least_evaluations * each)

    def stage(
        self, seconds: float, parent: Point, weight: float, fixed: float, cuts: Range
    ) -> Callable[[], tuple[Outcome, list[Indices]]]:
        """The grid's part of an anneal. It also gives the sequences that are worth going on from."""
        planner, parameters = self.planner, self.parameters
        grid, scalarisation = self._grid(parent, weight, fixed, cuts), planner.scalariser.weighted(weight)
        each = self._cost(grid.horizon - self.origin, fixed)
        task = planner.task(parameters.grid_share * seconds, each)(parent.sequence)

        def settle() -> tuple[Outcome, list[Indices]]:
            if self.replicated:
                outcome, finalists = anneal_replicas(task, parameters, scalarisation, grid, planner.simd)
            else:
                outcome, finalists = anneal_lagrangian(task, parameters, scalarisation, grid, planner.simd), []
            return outcome, finalists or [outcome.best.sequence]

        return settle

    def _grid(self, parent: Point, weight: float, fixed: float, cuts: Range) -> Grid:
        scalariser, parameters, random = self.planner.scalariser, self.parameters, self.planner.random
        span, cut = self._span(parent), random.uniform(*cuts)
        whole, length = scalariser.weighted(weight), parameters.room**3 * span
        if scalariser.capped.form.is_maximum:
            cut -= parameters.relief * (weight if scalariser.side else 1 - weight) ** 6
            least = self.planner.population.least_maximum.total(scalariser.side)
            cap = max(parent.total(scalariser.side) - cut * span, least - 0.1 * span)
            whole = scalariser.under(cap, parameters.penalty)
            if scalariser.capped.name == "makespan":
                length = parameters.room * max(cap - self.origin, 0)
        shifts = []
        if not fixed and random.random() < parameters.shift_chance:
            jobs = random.choices(range(self.problem.instance.n_jobs), k=2)
            shifts = [(job, random.uniform(-parameters.shift, parameters.shift)) for job in jobs]
        # Cells of varying size make other rounding errors each time.
        cell = self.cell * scatter(random, 1.3)
        own = scalariser.for_one_job(whole, parameters.own_weight)
        return Grid(own, self.origin, cell, self.origin + length, fixed, self.urgency, shifts)

    def _span(self, point: Point) -> float:
        return float(self.problem.completions(point.sequence).max() - self.origin)

    def _cost(self, span: float, fixed: float) -> float:
        """Of an evaluation."""
        costs, rounds, free_share = self.planner.budget.costs, self.parameters.rounds, 1 - 0.9 * fixed
        if not self.replicated:
            return costs.timetable(rounds, span / self.cell, free_share)
        delays = max(span - self.mean_work, 0) / self.cell
        return costs.replicas(rounds, span / self.cell, free_share, delays)
