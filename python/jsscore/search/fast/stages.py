"""The stages that the kinds of anneal are made of.

A stage gets its evaluations and its random numbers when it is planned, and its start when it runs.
"""

from collections.abc import Callable
from itertools import count
from random import Random
from typing import TypeAlias

from jsscore.core.anneals.chain import Outcome, Point, Task
from jsscore.core.anneals.critical_path import anneal_critical_path
from jsscore.core.anneals.neighbourhood import anneal_neighbourhood
from jsscore.model.arrays import Indices
from jsscore.search.fast.budget import Budget
from jsscore.search.fast.parameters import Parameters
from jsscore.search.fast.scalarisations import Scalarisation, Scalariser

Stage: TypeAlias = Callable[[Indices], Outcome]


class Stages:
    def __init__(
        self,
        budget: Budget,
        parameters: Parameters,
        scalariser: Scalariser,
        random: Random,
        simd: int,
    ) -> None:
        self.run, self.budget, self.parameters = budget.run, budget, parameters
        self.scalariser, self.random, self.simd = scalariser, random, simd
        self.streams = count()
        problem = self.run.problem
        self.tick = self.heat_scale = problem.flat.mean_duration
        # A move changes a sum of many jobs less, but a maximum as much as ever.
        if not (problem.flat.features and all(o.form.is_maximum for o in problem.objectives)):
            full = parameters.neighbourhood.full_heat_jobs
            self.heat_scale *= min(1, full / problem.instance.n_jobs)

    def task(self, start: Point, seconds: float, each: float) -> Task:
        evaluations = self.budget.grant(seconds, each)
        return self.run.task(start.sequence, next(self.streams), evaluations, self.run.front)

    def moves(self, seconds: float) -> Callable[[Indices, Scalarisation], Outcome]:
        """Scored moves."""
        task, given = self._unstarted(seconds, self.budget.move), self.parameters.neighbourhood
        heating = given.saturated_heat ** (self.budget.saturation * self.random.random())
        hot, cold = given.hot * self.heat_scale * heating, given.cold * self.heat_scale
        return lambda start, scalarisation: anneal_neighbourhood(
            task(start), given, scalarisation, hot, cold, self.simd
        )

    def cut(self, seconds: float, free_delay: float = float("inf")) -> Stage:
        """The critical path anneal. It holds up no job much more than `free_delay`."""
        task = self._unstarted(seconds, self.budget.critical_path)
        given, side = self.parameters.critical_path, self.scalariser.side
        heat = given.heat * self.tick
        return lambda start: anneal_critical_path(task(start), given, heat, side, free_delay)

    def cut_and_repair(
        self, cutting: float, repairing: float, weighted: Scalarisation, *, guarded: bool = True
    ) -> Callable[[Indices], tuple[Outcome, Outcome]]:
        """Cut the maximum, then repair the other objective. A guard spares the early jobs."""
        given, scalariser, random = self.parameters.repair, self.scalariser, self.random
        free_delay = given.free_delay * self.tick * given.free_delay_spread ** random.uniform(-1, 1)
        cut = self.cut(cutting, free_delay) if guarded else self.cut(cutting)
        repair = self.moves(repairing)
        # Under a weighting, the cut is a jolt to escape by; under a cap, it is there to stay.
        keeps_cut = scalariser.capped.form.is_maximum and random.random() < given.keeps_cut

        def both(start: Indices) -> tuple[Outcome, Outcome]:
            first, cost = cut(start), weighted
            if keeps_cut:
                cost = scalariser.under(first.best.total(scalariser.side), given.penalty)
            return first, repair(first.best.sequence, cost)

        return both

    def _unstarted(self, seconds: float, each: float) -> Callable[[Indices], Task]:
        evaluations, stream = self.budget.grant(seconds, each), next(self.streams)
        known = self.run.front
        return lambda start: self.run.task(start, stream, evaluations, known)
