"""What the kinds of anneal share when they plan their work."""

from collections.abc import Callable
from itertools import count
from random import Random
from typing import TypeAlias

from jsscore.core.anneals.chain import Outcome, Task
from jsscore.core.anneals.critical_path import anneal_critical_path
from jsscore.core.anneals.neighbourhood import anneal_neighbourhood
from jsscore.core.schedule.graph import share_waiting_for_banks
from jsscore.model.arrays import Indices
from jsscore.search.fast.budget import Budget
from jsscore.search.fast.parameters import Parameters
from jsscore.search.fast.parents import Parents
from jsscore.search.fast.population import Population
from jsscore.search.fast.scalarisations import Scalarisation, Scalariser, scatter
from jsscore.search.fast.shape import choice_in_queues

Stage: TypeAlias = Callable[[Indices], Outcome]

SHORT_BANK = 0.1  # a bank is short if this share of the operations waits for it


class Planner:
    """Also makes the stages that several kinds consist of.

    A stage gets its evaluations and its random numbers when it is planned, and its start when it
    runs. Its `seconds` are nominal.
    """

    def __init__(self, budget: Budget, parameters: Parameters, simd: int) -> None:
        self.budget, self.parameters, self.simd = budget, parameters, simd
        self.run, self.problem = run, problem = budget.run, budget.run.problem
        self.random, self.streams = Random(run.seed), count()
        self.scalariser = Scalariser(
            problem, parameters.population.tie_break, next(iter(run.front), None)
        )
        # From 0 to 1: how far dispatching and reinsertion suit the shop better than timetables.
        choice = (choice_in_queues(problem) / parameters.mix.even_choice) ** 4
        self.looseness = choice / (1 + choice)
        # Their anneals are long, so there are too few of them for many pools.
        most, fewest = parameters.population.n_pools
        n_pools = round(most + (fewest - most) * self.looseness)
        self.population = Population(budget, self.scalariser, parameters.population, n_pools)
        self.parents = Parents(self.population, parameters.population, self.random)
        # Temperatures are multiples of this. A move changes a sum of many jobs less than it does a
        # sum of few, but a maximum as much as ever.
        self.temperature_scale = problem.flat.mean_duration
        if not all(objective.form.is_maximum for objective in problem.objectives):
            full = parameters.neighbourhood.full_heat_jobs
            self.temperature_scale *= min(1, full / problem.n_jobs)

    def task(self, seconds: float, each: float) -> Callable[[Indices], Task]:
        """For evaluations that cost `each`. It lacks only its start."""
        evaluations, stream = self.budget.grant(seconds, each), next(self.streams)
        known = self.run.front
        # Some points are reached only if work waits for one member of a bank while another is free.
        has_banks = self.problem.banked_shop is not self.problem.shop
        banked = has_banks and self.random.random() > self.budget.saturation / 2
        return lambda start: self.run.task(start, stream, evaluations, known, banked)

    def scored_moves(self, seconds: float) -> Callable[[Indices, Scalarisation], Outcome]:
        task, parameters = self.task(seconds, self.budget.costs.move), self.parameters.neighbourhood
        # Unsupported points lie beyond higher ridges.
        heating = 1 + 2 * self.budget.saturation * self.random.random()
        hot = parameters.hot * self.temperature_scale * heating
        cold = parameters.cold * self.temperature_scale
        return lambda start, scalarisation: anneal_neighbourhood(
            task(start), parameters, scalarisation, hot, cold, self.simd
        )

    def cut(self, seconds: float, *, guarded: bool = False) -> Stage:
        """Lower the maximum by critical-path moves. A guard spares the jobs that end early.

        Their estimates do not see banks, so scored moves take their place where a bank is short.
        """
        if self._bank_is_short():
            improve = self.scored_moves(seconds)
            cost = self.scalariser.weighted(1.0 - self.scalariser.side)
            return lambda start: improve(start, cost)
        task = self.task(seconds, self.budget.costs.critical_path)
        parameters, side = self.parameters.critical_path, self.scalariser.side
        mean_duration, free_delay = self.problem.flat.mean_duration, float("inf")
        if guarded:
            free_delay = parameters.free_delay * mean_duration * scatter(self.random, 4)
        temperature = parameters.temperature * mean_duration
        return lambda start: anneal_critical_path(
            task(start), parameters, temperature, side, free_delay
        )

    def _bank_is_short(self) -> bool:
        shop, shortest = self.problem.banked_shop, self.population.least_maximum.sequence
        return (
            shop is not self.problem.shop and share_waiting_for_banks(shop, shortest) > SHORT_BANK
        )

    def cut_and_repair(
        self, seconds: float, weighted: Scalarisation, *, guarded: bool = True
    ) -> Callable[[Indices], tuple[Outcome, Outcome]]:
        """Cut the maximum, then repair the other objective by scored moves."""
        scalariser, cut_share = self.scalariser, self.random.uniform(0.3, 0.6)
        cut = self.cut(cut_share * seconds, guarded=guarded)
        repair = self.scored_moves((1 - cut_share) * seconds)
        # Under a weighting, the cut is a jolt to escape by; under a cap, it is there to stay.
        stays = scalariser.capped.form.is_maximum and self.random.random() < 0.5
        penalty = self.parameters.neighbourhood.penalty

        def both(start: Indices) -> tuple[Outcome, Outcome]:
            first = cut(start)
            reached = first.best.total(scalariser.side)
            cost = scalariser.under(reached, penalty) if stays else weighted
            return first, repair(first.best.sequence, cost)

        return both
