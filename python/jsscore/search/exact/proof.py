"""Proves the least second objective under a cap on the first, then lowers the cap, and so on."""

from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python import cp_model

from jsscore.core.anneals.chain import Point
from jsscore.errors import SettingsError
from jsscore.search.exact.limits import refuse_past_limits
from jsscore.search.exact.model import Model
from jsscore.search.exact.modes import Modes
from jsscore.search.fast.phases import warm_up
from jsscore.search.run import Run

WARM_START_SHARE = 0.25  # of a time limit, at most


def search(run: Run) -> None:
    modes = Modes(run.problem.flat)
    refuse_past_limits(run.problem, modes)
    warm_up(run, WARM_START_SHARE)
    model = Model(run.problem.flat, run.problem.objectives, modes)
    if not model.build(run.should_stop):
        return
    cap = None
    while not run.should_stop():
        status = _minimise_second(run, model, cap)
        is_last = status == cp_model.OPTIMAL and run.problem.has_one_objective
        run.proven = is_last or status == cp_model.INFEASIBLE
        if is_last or status != cp_model.OPTIMAL:
            return
        cap = _under(run, cap)[-1].first - 1


def _under(run: Run, cap: int | None) -> list[Point]:
    return [point for point in run.front if cap is None or point.first <= cap]


def _minimise_second(run: Run, model: Model, cap: int | None) -> "cp_model.CpSolverStatus":
    step = model.model.clone()
    step.minimize(model.second)
    if cap is not None:
        step.add(model.first <= cap)
    if known := _under(run, cap):
        step.add(model.second <= known[-1].second)
        model.hint(step, run.problem.placement(known[-1].sequence))
    solver = cp_model.CpSolver()
    # Several workers race, so they are for a search that the clock decides anyway.
    by_clock = run.settings.time_limit and not run.settings.evaluations
    solver.parameters.num_workers = run.threads if by_clock else 1
    solver.parameters.random_seed = run.seed % 2**31
    # The linear relaxation of disjunctions is too weak to pay for itself.
    solver.parameters.linearization_level = 0
    solver.parameters.extra_subsolvers.append("no_lp")
    solver.parameters.catch_sigint_signal = False
    # On a thread of its own, so that this one can watch the clock and the keyboard.
    with ThreadPoolExecutor(1) as thread:
        solving = thread.submit(solver.solve, step, _Collector(run, model))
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
    def __init__(self, run: Run, model: Model) -> None:
        super().__init__()
        self.run, self.model = run, model

    def on_solution_callback(self) -> None:
        problem = self.run.problem
        self.run.add([problem.point(problem.sequence(self.model.placement(self.value)))])
        self.run.evaluations += 1
