"""The Lagrangian anneal's grid of time: what it costs, and what it drives the jobs to do."""

from collections.abc import Callable
from typing import NamedTuple

from jsscore.core.anneals.chain import Outcome, Point
from jsscore.core.anneals.lagrangian import anneal_lagrangian
from jsscore.core.anneals.replicated import anneal_replicas
from jsscore.model.arrays import Indices
from jsscore.search.fast.planner import Planner
from jsscore.search.fast.scalarisations import Scalarisation, scatter

MOST_CELLS = 200  # on all machines together, for each operation


class Grid(NamedTuple):
    job_scalarisation: Scalarisation  # what each job minimises, as if it were the only one
    begin: int  # when the first cell begins
    cell: float  # in ticks
    horizon: float  # when all jobs must end
    fixed: float  # the share of the start's makespan that stays as it is


class GridMaker:
    """For an anneal in many replicas, or on a single timetable, which costs far less."""

    def __init__(self, planner: Planner, *, replicated: bool) -> None:
        self.planner, self.problem, self.replicated = planner, planner.problem, replicated
        self.parameters, flat = planner.parameters.lagrangian, self.problem.flat
        self.n_finalists = self.parameters.finalists if replicated else 1
        self.cell = flat.mean_duration / self.parameters.cells_a_duration
        self.begin = int(flat.release[flat.work > 0].min(initial=flat.release.max()))
        self.mean_work = float(flat.remaining[flat.first[:-1]].mean())
        self.usual_span = self._span(planner.run.front[0])
        share = self.parameters.most_share * (1 - planner.looseness)
        self.most_seconds = share * planner.budget.planned  # to which an anneal is lengthened

    def fits(self, fixed: float = 0, seconds: float = 0) -> bool:
        """Whether prices can settle within these seconds, or within a small share of the budget."""
        cells = self.problem.n_working_machines * self.usual_span / self.cell
        in_time = self.least_seconds(fixed) <= max(seconds, self.most_seconds)
        return in_time and cells <= MOST_CELLS * len(self.problem.flat.job)

    def least_seconds(self, fixed: float) -> float:
        """Of an anneal in which prices can settle."""
        each = self._cost(self.usual_span, fixed) / self.parameters.grid_share
        return self.parameters.least_evaluations * each

    def grid(
        self, parent: Point, weight: float, fixed: float, depth: float, own_weight: float = 1
    ) -> Grid:
        """One that lowers the parent's maximum by about this share, if an objective is one."""
        scalariser, parameters, span = self.planner.scalariser, self.parameters, self._span(parent)
        # Without a cap on the makespan, jobs need more room to end later than they do now.
        whole, length = scalariser.weighted(weight), parameters.room**3 * span
        if scalariser.capped.form.is_maximum:
            depth -= parameters.relief * (weight if scalariser.side else 1 - weight) ** 6
            least = self.planner.population.least_maximum.total(scalariser.side)
            cap = max(
                parent.total(scalariser.side) - depth * span, least - parameters.depth[1] * span
            )
            whole = scalariser.under(cap, parameters.penalty)
            if scalariser.capped.name == "makespan":
                length = parameters.room * max(cap - self.begin, 0)
        # Cells of varying size make other rounding errors each time.
        cell = self.cell * scatter(self.planner.random, 1.3)
        own = scalariser.for_one_job(whole, own_weight)
        return Grid(own, self.begin, cell, self.begin + length, fixed)

    def stage(
        self, seconds: float, parent: Point, weight: float, grid: Grid
    ) -> Callable[[], tuple[Outcome, list[Indices]]]:
        """The grid's part of an anneal. It also gives the sequences to go on from."""
        planner, parameters = self.planner, self.parameters
        each = self._cost(grid.horizon - self.begin, grid.fixed)
        task = planner.task(parameters.grid_share * seconds, each)(parent.sequence)
        arguments = task, parameters, planner.scalariser.weighted(weight), grid, planner.simd

        def settle() -> tuple[Outcome, list[Indices]]:
            if self.replicated:
                outcome, finalists = anneal_replicas(*arguments)
            else:
                outcome, finalists = anneal_lagrangian(*arguments), []
            return outcome, finalists or [outcome.best.sequence]

        return settle

    def _span(self, point: Point) -> float:
        return float(self.problem.completions(point.sequence).max() - self.begin)

    def _cost(self, span: float, fixed: float) -> float:
        """Of an evaluation."""
        costs, rounds = self.planner.budget.costs, self.parameters.rounds
        if not self.replicated:
            return costs.timetable(rounds, span / self.cell, 1 - fixed)
        delays = max(span - self.mean_work, 0) / self.cell
        return costs.replicas(rounds, span / self.cell, 1 - fixed, delays)
