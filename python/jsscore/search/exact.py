"""Proven fronts: the paper's mathematical model, solved by ε-constraint with CP-SAT."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import combinations

import numpy as np

from jsscore.core.anneals.chain import Point
from jsscore.errors import SettingsError, missing_extra
from jsscore.model.objectives import Objective
from jsscore.search.fast.phases import warm_up
from jsscore.search.problem import Problem
from jsscore.search.run import Run

try:
    from ortools.sat.python import cp_model
except ImportError as absent:
    raise missing_extra("the exact method", "OR-Tools", "exact") from absent

WARM_START_SHARE = 0.25  # of a time limit, at most
MAX_PAIRS = 2000  # beyond this a proof is out of reach anyway
MAX_TOTAL = 2**53  # CP-SAT compares bounds as doubles


def search(run: Run) -> None:
    """Prove the least second objective under a cap on the first, then lower the cap, and so on."""
    _refuse_huge_totals(run.problem)
    warm_up(run, WARM_START_SHARE)
    model = Model(run)
    cap = None
    while not run.should_stop():
        status = model.minimise_second(cap)
        if status == cp_model.INFEASIBLE:
            run.proven = True
        if status != cp_model.OPTIMAL:
            return
        cap = _under(run, cap)[-1].first - 1


def _under(run: Run, cap: int | None) -> list[Point]:
    return [point for point in run.front if cap is None or point.first <= cap]


def _refuse_huge_totals(problem: Problem) -> None:
    if any(objective.largest(problem.flat) > MAX_TOTAL for objective in problem.objectives):
        raise SettingsError(
            "the exact method needs totals below 2**53; give times or weights in a larger unit"
        )


class Model:
    """Precedence within each job, and no overlap on each machine."""

    def __init__(self, run: Run) -> None:
        self.run, self.flat = run, run.problem.flat
        self.model = model = cp_model.CpModel()
        self.starts: list[cp_model.IntVar] = []
        self.completions: list[cp_model.LinearExpr] = []
        queues: dict[int, list[tuple[cp_model.IntVar, int]]] = {}
        operations = zip(self.flat.machine.tolist(), self.flat.duration.tolist(), strict=True)
        routes = self.flat.by_job(list(operations))
        for release, route in zip(self.flat.release.tolist(), routes, strict=True):
            if run.should_stop():
                return
            ready = release
            for machine, duration in route:
                start = model.new_int_var(release, self.flat.horizon - duration, "")
                model.add(start >= ready)
                queues.setdefault(machine, []).append((start, duration))
                self.starts.append(start)
                ready = start + duration
            self.completions.append(ready)
        for queue in queues.values():
            model.add_no_overlap(model.new_fixed_size_interval_var(*each, "") for each in queue)
        if sum(math.comb(len(queue), 2) for queue in queues.values()) <= MAX_PAIRS:
            for queue in queues.values():
                self.add_disjunctions(queue)
        self.first, self.second = map(self.total, run.problem.objectives)

    def add_disjunctions(self, queue: list[tuple[cp_model.IntVar, int]]) -> None:
        """Implied by no-overlap, but as choices to branch on they shorten proofs tenfold."""
        for (start, duration), (other_start, other_duration) in combinations(queue, 2):
            first = self.model.new_bool_var("")
            self.model.add(start + duration <= other_start).only_enforce_if(first)
            self.model.add(other_start + other_duration <= start).only_enforce_if(~first)

    def total(self, objective: Objective) -> cp_model.LinearExpr:
        """At least the objective's total, and equal to it when minimised."""
        model, largest = self.model, objective.largest(self.flat)
        dates = objective.dates(self.flat).tolist()
        lateness = [end - date for end, date in zip(self.completions, dates, strict=True)]
        if objective.form.is_maximum:
            worst = model.new_int_var(0, largest, "")
            for late in lateness:
                model.add(worst >= late)
            return worst
        terms = lateness
        if objective.form.counts_jobs:
            flags = [model.new_bool_var("") for _ in lateness]
            for flag, late in zip(flags, lateness, strict=True):
                model.add(late <= 0).only_enforce_if(~flag)
            terms = list(flags)
        elif objective.against == "due":
            terms = [model.new_int_var(0, self.flat.horizon + abs(date), "") for date in dates]
            for tardiness, late in zip(terms, lateness, strict=True):
                model.add(tardiness >= late)
        return cp_model.LinearExpr.weighted_sum(terms, objective.weights(self.flat).tolist())

    def minimise_second(self, cap: int | None) -> cp_model.CpSolverStatus:
        run, step = self.run, self.model.clone()
        step.minimize(self.second)
        if cap is not None:
            step.add(self.first <= cap)
        if known := _under(run, cap):
            step.add(self.second <= known[-1].second)
            hints = run.problem.starts(known[-1].sequence).tolist()
            for start, hint in zip(self.starts, hints, strict=True):
                step.add_hint(start, hint)
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = run.threads
        solver.parameters.random_seed = run.seed % 2**31
        # The linear relaxation of disjunctions is too weak to pay for itself.
        solver.parameters.linearization_level = 0
        solver.parameters.extra_subsolvers.append("no_lp")
        solver.parameters.catch_sigint_signal = False
        # On a thread of its own, so that this one can watch the clock and the keyboard.
        with ThreadPoolExecutor(1) as thread:
            solving = thread.submit(solver.solve, step, _Collector(run, self.starts))
            try:
                while wait([solving], timeout=0.02).not_done and not run.should_stop():
                    pass
            finally:
                while not solving.done():
                    solver.stop_search()
                    wait([solving], timeout=0.02)
        if solving.result() == cp_model.MODEL_INVALID:
            raise SettingsError(f"CP-SAT refuses the model: {step.validate().splitlines()[0]}")
        return solving.result()


class _Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, run: Run, starts: list[cp_model.IntVar]) -> None:
        super().__init__()
        self.run, self.starts = run, starts

    def on_solution_callback(self) -> None:
        problem = self.run.problem
        starts = np.array([self.value(start) for start in self.starts], np.int64)
        self.run.add([problem.point(problem.sequence(starts))])
        self.run.evaluations += 1
