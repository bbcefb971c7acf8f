"""The open tools that jsscore is measured against, each used as its manual suggests.

A peer returns every point it found as (seconds, makespan, total flow time).
"""

import time
from itertools import accumulate

import numpy as np
from ortools.sat.python import cp_model
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import ElementwiseProblem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize
from pymoo.termination.max_time import TimeBasedTermination

from jsscore import Instance

Found = list[tuple[float, int, int]]
INTERIOR_SOLVES = 6


class _Collector(cp_model.CpSolverSolutionCallback):
    """Counts every solution, after shifting it left: CP-SAT leaves slack in the other objective."""

    def __init__(self, shop: Instance, starts: list[list[cp_model.IntVar]]) -> None:
        super().__init__()
        self.shop, self.starts = shop, starts
        self.began = time.perf_counter()
        self.found: Found = []
        self.solutions: list[list[list[int]]] = []

    def on_solution_callback(self) -> None:
        starts = [[self.value(start) for start in job] for job in self.starts]
        operations = sorted(
            (start, duration, job)
            for job, route in enumerate(self.shop.jobs)
            for start, (_, duration) in zip(starts[job], route, strict=True)
        )
        totals = decode(self.shop, [job for *_, job in operations])
        self.found.append((time.perf_counter() - self.began, *totals))
        self.solutions.append(starts)


def decode(shop: Instance, sequence: list[int]) -> tuple[int, int]:
    routes = [iter(route) for route in shop.jobs]
    job_ready, machine_ready = [0] * shop.n_jobs, [0] * shop.n_machines
    for job in sequence:
        machine, duration = next(routes[job])
        ready, free = job_ready[job], machine_ready[machine]
        job_ready[job] = machine_ready[machine] = (ready if ready > free else free) + duration
    return max(job_ready), sum(job_ready)


def cp_sat(shop: Instance, seconds: float, seed: int, threads: int) -> Found:
    """ε-constraint: a fifth of the time for each end, the rest for caps spread between them.

    Each capped solve is hinted with CP-SAT's own best solution under that cap. Time that a solve
    leaves unused goes to further caps, just below the points found.
    """
    model = cp_model.CpModel()
    horizon = sum(duration for route in shop.jobs for _, duration in route)
    starts = [[model.new_int_var(0, horizon, "") for _ in route] for route in shop.jobs]
    intervals: list[list[cp_model.IntervalVar]] = [[] for _ in range(shop.n_machines)]
    ends = []
    for route, job in zip(shop.jobs, starts, strict=True):
        ready = 0
        for (machine, duration), start in zip(route, job, strict=True):
            model.add(start >= ready)
            intervals[machine].append(model.new_fixed_size_interval_var(start, duration, ""))
            ready = start + duration
        ends.append(ready)
    for machine_intervals in intervals:
        model.add_no_overlap(machine_intervals)
    makespan = model.new_int_var(0, horizon, "")
    model.add_max_equality(makespan, ends)
    collector = _Collector(shop, starts)

    def left() -> float:
        return seconds - (time.perf_counter() - collector.began)

    def solve(objective: cp_model.LinearExprT, cap: int, share: float) -> None:
        step = model.clone()
        step.add(makespan <= cap)
        step.minimize(objective)
        under = [(flow, i) for i, (_, span, flow) in enumerate(collector.found) if span <= cap]
        if under and cap < horizon:
            for job, values in zip(starts, collector.solutions[min(under)[1]], strict=True):
                for start, value in zip(job, values, strict=True):
                    step.add_hint(start, value)
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(min(share, left()), 0.001)
        solver.parameters.num_workers = threads
        solver.parameters.random_seed = seed
        solver.solve(step, collector)

    solve(makespan, horizon, seconds / 5)
    solve(sum(ends), horizon, seconds / 5)
    if not collector.found:
        solve(makespan, horizon, left())
        return collector.found
    low = min(span for _, span, _ in collector.found)
    high = min((flow, span) for _, span, flow in collector.found)[1]
    caps = np.linspace(low, high, INTERIOR_SOLVES, endpoint=False).astype(int).tolist()
    tried = set(caps)
    for done, cap in enumerate(reversed(caps)):
        solve(sum(ends), cap, left() / (len(caps) - done))
    while left() > 0:
        points = sorted((span, flow) for _, span, flow in collector.found)
        records = accumulate(points, lambda best, point: point if point[1] < best[1] else best)
        untried = {span - 1 for span, _ in records if span > low} - tried
        if not untried:
            break
        tried.add(max(untried))
        solve(sum(ends), max(untried), seconds / 10)
    return collector.found


def nsga2(shop: Instance, seconds: float, seed: int, threads: int) -> Found:
    """pymoo's permutation recipe over operation sequences. It runs on one thread."""
    jobs = np.repeat(np.arange(shop.n_jobs), [len(route) for route in shop.jobs])
    began = time.perf_counter()
    found: Found = []

    class Sequencing(ElementwiseProblem):
        def _evaluate(self, x: np.ndarray, out: dict, *args: object, **kwargs: object) -> None:
            out["F"] = totals = decode(shop, jobs[x].tolist())
            found.append((time.perf_counter() - began, *totals))

    algorithm = NSGA2(
        pop_size=100,
        sampling=PermutationRandomSampling(),
        crossover=OrderCrossover(),
        mutation=InversionMutation(),
        eliminate_duplicates=True,
    )
    problem = Sequencing(n_var=len(jobs), n_obj=2, xl=0, xu=len(jobs) - 1, vtype=int)
    minimize(problem, algorithm, TimeBasedTermination(seconds), seed=seed)
    return found
