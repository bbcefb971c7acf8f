"""The three phases, and passes of them as far as the budget goes."""

from functools import partial
from itertools import count, pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from jsscore.core.anneals.chain import Outcome, Point, Task
from jsscore.core.anneals.paper import anneal_each
from jsscore.model.arrays import Indices
from jsscore.model.pareto import non_dominated
from jsscore.model.settings import Settings
from jsscore.model.trace import Trace
from jsscore.search.paper import twin
from jsscore.search.paper.samples import MAX_SAMPLES, Sample, to_trace
from jsscore.search.paper.temperatures import Cooling, Probe, cooling_from, start_temperature
from jsscore.search.pipeline import Plan, Ticket, execute
from jsscore.search.run import Run

PROBE_MOVES = 200
STREAMS_PER_PASS = 1024


class Anneal(NamedTuple):
    task: Task
    side: int  # the objective to anneal
    cooling: Cooling
    unit: float  # the change in total that counts as Δ = 1, or 0 for Δ in percent
    max_samples: int


Annealed: TypeAlias = tuple[Outcome, list[Sample]]


def search(run: Run) -> None:
    """One pass, or with a budget as many as fit in it."""
    if run.callback:  # so that it sees a front from the start
        run.add([run.problem.point(Pass(run, 0, 0).start())])
    if is_one_pass(run.settings):
        search_together([run])
    else:
        execute(_passes(run), run, lag=2 * run.threads - 1)


def is_one_pass(settings: Settings) -> bool:
    return not (settings.time_limit or settings.evaluations)


def search_together(runs: list[Run]) -> None:
    """One pass for each of several seeds, in step, so that the core is called twice in all."""
    _merge(three_phases([Pass(run, 0, run.budget) for run in runs]))


def three_phases(passes: list["Pass"]) -> list["Pass"]:
    """Approach the front from each end, then keep what nothing dominates."""
    flows = _phase(passes, [each.start() for each in passes], side=1)
    spans = _phase(passes, [flow.best.sequence for flow in flows], side=0)
    for each, flow, span in zip(passes, flows, spans, strict=True):
        each.front = non_dominated(flow.found + span.found)
    return passes


def _phase(passes: list["Pass"], starts: list[Indices], side: int) -> list[Outcome]:
    anneals = [each.plan(start, side) for each, start in zip(passes, starts, strict=True)]
    annealed = _anneal_each(passes[0].run, anneals)
    for each, (outcome, samples) in zip(passes, annealed, strict=True):
        each.evaluations += outcome.evaluations
        if each.traced:
            each.traces.append(to_trace(each.run.problem, side, samples))
    return [outcome for outcome, _ in annealed]


def _anneal_each(run: Run, anneals: list[Anneal]) -> list[Annealed]:
    if run.settings.backend == "python":
        return [twin.anneal(run.problem, *each) for each in anneals]
    return anneal_each(anneals)


class Pass:
    """One run of the three phases, on random streams of its own."""

    def __init__(self, run: Run, index: int, quota: int) -> None:
        self.run, self.index, self.quota = run, index, quota
        self.streams = count(index * STREAMS_PER_PASS)
        self.traced = run.trace is not None and index == 0
        self.evaluations = 0
        self.front: list[Point] = []
        self.traces: list[Trace] = []

    def start(self) -> Indices:
        run = self.run
        if run.warm_start:
            return run.warm_start[self.index % len(run.warm_start)].sequence
        if run.settings.start == "random":
            keys = np.random.SFC64([run.seed, self.index]).random_raw(len(run.problem.flat.job))
            return run.problem.flat.job[np.argsort(keys, kind="stable")]
        return run.problem.by_rule(run.settings.start)

    def plan(self, start: Indices, side: int) -> Anneal:
        problem, settings = self.run.problem, self.run.settings
        unit, one_percent = 0.0, 1.0
        if settings.delta == "absolute":
            unit = float(problem.objectives[side].divisor(problem.flat))
            one_percent = max(problem.point(start).total(side), 1) / 100 / unit
        hot = start_temperature(settings, one_percent, partial(self.probe, start, side, unit))
        cooling, samples = cooling_from(settings, hot), MAX_SAMPLES * self.traced
        return Anneal(self.task(start, self.quota), side, cooling, unit, samples)

    def probe(self, start: Indices, side: int, unit: float, temperature: float) -> Probe:
        steady = Cooling(temperature, 0.0, 1.0, 1, 0.0)
        task = self.task(start, 0 if self.run.should_stop() else PROBE_MOVES)
        [(outcome, samples)] = _anneal_each(
            self.run, [Anneal(task, side, steady, unit, PROBE_MOVES)]
        )
        self.evaluations += outcome.evaluations
        if not samples:
            return Probe([], 0, 0.0)

        def delta(low: int, high: int) -> float:
            return (high - low) / (unit or max(low, 1) / 100)

        totals = [second if side else first for _, _, first, second, *_ in samples]
        rises = [delta(before, after) for before, after in pairwise(totals) if after > before]
        moves, *_, accepted = samples[-1]
        return Probe(rises, moves - accepted, delta(min(totals), max(totals)))

    def task(self, start: Indices, moves: int) -> Task:
        moves = min(moves, self.quota - self.evaluations)
        return self.run.task(start, next(self.streams), moves, [])


def _passes(run: Run) -> Plan:
    for index in count():
        left = run.budget - run.evaluations
        if index and (left == 0 or run.should_stop()):
            return
        yield Ticket(partial(three_phases, [Pass(run, index, left)]), _merge)


def _merge(passes: list[Pass]) -> None:
    for done in passes:
        run, left = done.run, done.run.budget - done.run.evaluations
        if left == 0:
            continue
        if done.evaluations > left:
            # It began before the passes ahead of it had spent their share of the budget.
            _merge(three_phases([Pass(run, done.index, left)]))
            continue
        run.evaluations += done.evaluations
        run.add(done.front)
        if run.trace is not None:
            run.trace += done.traces
