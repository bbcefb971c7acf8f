"""The three-phase annealing of Osorio, Lasso and Ruiz (2012)."""

from functools import partial
from itertools import count, pairwise

import numpy as np

from jsscore import _paper
from jsscore._walk import Outcome, Point
from jsscore.flat import Indices
from jsscore.methods import twin
from jsscore.methods.pipeline import Job, Plan, execute
from jsscore.methods.temperatures import Cooling, Probe, cooling_from, start_temperature
from jsscore.pareto import non_dominated
from jsscore.run import Run
from jsscore.trace import MAX_SAMPLES, Sample, Trace, to_trace

PROBE_MOVES = 200
STREAMS_PER_PASS = 1024


def search(run: Run) -> None:
    """One pass, or with a budget as many as fit in it."""
    if run.callback:  # so that it sees a front from the start
        run.add([run.problem.point(Pass(run, 0, 0).start())])
    if run.settings.time_limit or run.settings.evaluations:
        execute(_passes(run), run, lag=2 * run.threads - 1)
    else:
        _merge(run, Pass(run, 0, run.budget).three_phases())


class Pass:
    """One run of the three phases, on random streams of its own."""

    def __init__(self, run: Run, index: int, quota: int) -> None:
        self.run, self.index, self.quota = run, index, quota
        self.streams = count(index * STREAMS_PER_PASS)
        self.evaluations = 0
        self.front: list[Point] = []
        self.traces: list[Trace] = []

    def three_phases(self) -> "Pass":
        """Approach the front from each end, then keep what nothing dominates."""
        flow = self.phase(self.start(), side=1)
        span = self.phase(flow.best.sequence, side=0)
        self.front = non_dominated(flow.found + span.found)
        return self

    def start(self) -> Indices:
        run = self.run
        if run.given:
            return run.given[self.index % len(run.given)].sequence
        if run.settings.start == "random":
            keys = np.random.SFC64([run.seed, self.index]).random_raw(len(run.problem.flat.job))
            return run.problem.flat.job[np.argsort(keys, kind="stable")]
        return run.problem.rules[run.settings.start]

    def phase(self, start: Indices, side: int) -> Outcome:
        problem, settings = self.run.problem, self.run.settings
        unit, one_percent = 0.0, 1.0
        if settings.delta == "absolute":
            unit = float(problem.objectives[side].divisor(problem.flat))
            one_percent = max(problem.point(start)[:2][side], 1) / 100 / unit
        hot = start_temperature(settings, one_percent, partial(self.probe, start, side, unit))
        traced = self.run.trace is not None and self.index == 0
        outcome, samples = self.anneal(
            start, side, cooling_from(settings, hot), unit, self.quota, MAX_SAMPLES * traced
        )
        if traced:
            self.traces.append(to_trace(problem, side, samples))
        return outcome

    def probe(self, start: Indices, side: int, unit: float, temperature: float) -> Probe:
        steady = Cooling(temperature, 0.0, 1.0, 1, 0.0)
        moves = 0 if self.run.should_stop() else PROBE_MOVES
        _, samples = self.anneal(start, side, steady, unit, moves, PROBE_MOVES)
        if not samples:
            return Probe([], 0, 0.0)

        def delta(low: int, high: int) -> float:
            return (high - low) / (unit or max(low, 1) / 100)

        totals = [sample[2:4][side] for sample in samples]
        rises = [delta(before, after) for before, after in pairwise(totals) if after > before]
        moves, *_, accepted = samples[-1]
        return Probe(rises, moves - accepted, delta(min(totals), max(totals)))

    def anneal(
        self, start: Indices, side: int, cooling: Cooling, unit: float, moves: int, samples: int
    ) -> tuple[Outcome, list[Sample]]:
        run = self.run
        task = run.task(start, next(self.streams), min(moves, self.quota - self.evaluations), [])
        if run.settings.backend == "python":
            annealed = twin.anneal(run.problem, task, side, cooling, unit, samples)
        else:
            annealed = _paper.anneal(task, side, cooling, unit, samples)
        self.evaluations += annealed[0].evaluations
        return annealed


def _passes(run: Run) -> Plan:
    for index in count():
        left = run.budget - run.evaluations
        if index and (left == 0 or run.should_stop()):
            return
        yield Job(Pass(run, index, left).three_phases, partial(_merge, run))


def _merge(run: Run, done: Pass) -> None:
    left = run.budget - run.evaluations
    if left == 0:
        return
    if done.evaluations > left:
        # It began before the passes ahead of it had spent their share of the budget.
        done = Pass(run, done.index, left).three_phases()
    run.evaluations += done.evaluations
    run.add(done.front)
    if run.trace is not None:
        run.trace += done.traces
