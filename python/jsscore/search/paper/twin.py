"""The published annealer in plain Python: the specification of the compiled one.

For the same task both return the very same schedules.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, count
from operator import itemgetter

import numpy as np

from jsscore.core.anneals.chain import Outcome, Point, Task
from jsscore.model.flat import Flat
from jsscore.search.paper.samples import Sample
from jsscore.search.paper.temperatures import Cooling
from jsscore.search.problem import Problem


def anneal(
    problem: Problem, task: Task, side: int, cooling: Cooling, unit: float, max_samples: int
) -> tuple[Outcome, list[Sample]]:
    """Anneal objective `side`. `unit` is the change in total that counts as Δ = 1, or 0 for %."""
    decode = decoder(problem.flat)
    first, second = measures = [each.measure(problem.flat) for each in problem.objectives]
    draw = partial(next, random_numbers(task.seed, task.stream))
    sequence: list[int] = task.start.tolist()
    length, poll_every = len(sequence), 1 + 20_000 // len(sequence)

    completions = decode(sequence)
    totals = first(completions), second(completions)
    best = Point(*totals, task.start)
    front, samples = [best], Samples(max_samples)
    moves = accepted = 0
    for temperature in temperatures(cooling):
        if moves == task.evaluations or (moves % poll_every == 0 and task.should_stop()):
            break
        current = totals[side]
        if max_samples:
            samples.record((moves, temperature, *totals, best.total(side), accepted))
        moves += 1
        one, other = (draw() >> 32) * length >> 32, (draw() >> 32) * length >> 32
        # Metropolis: Δ <= -T ln u is as likely as u <= exp(-Δ/T).
        uniform = ((draw() >> 11) + 1) / 2**53
        allowed = temperature * -math.log(uniform) * (unit or float(max(current, 1)) / 100)
        if sequence[one] == sequence[other]:
            accepted += 1
            continue
        sequence[one], sequence[other] = sequence[other], sequence[one]
        completions = decode(sequence)
        if measures[side](completions) - current > allowed:
            sequence[one], sequence[other] = sequence[other], sequence[one]
            continue
        accepted += 1
        totals = first(completions), second(completions)
        offer(front, totals, sequence)
        if totals[side] < best.total(side):
            best = Point(*totals, np.array(sequence, np.int32))
    return Outcome(best, front, moves), samples.kept


def decoder(flat: Flat) -> Callable[[list[int]], list[int]]:
    """Sequence -> the jobs' completion times, with every operation as early as it can be."""
    routes = flat.by_job(list(zip(flat.machine.tolist(), flat.duration.tolist(), strict=True)))
    release: list[int] = flat.release.tolist()
    n_machines = int(flat.machine.max()) + 1

    def decode(sequence: list[int]) -> list[int]:
        steps = list(map(iter, routes))
        job_free, machine_free = release.copy(), [0] * n_machines
        for job in sequence:
            machine, duration = next(steps[job])
            ready, free = job_free[job], machine_free[machine]
            job_free[job] = machine_free[machine] = (ready if ready > free else free) + duration
        return job_free

    return decode


def temperatures(cooling: Cooling) -> Iterator[float]:
    """One for each move. Lundy-Mees has alpha = 1, and geometric cooling has beta = 0."""
    temperature, end, alpha, length, beta = cooling
    for move in count(1):
        if temperature <= end:
            return
        yield temperature
        temperature /= 1 + beta * temperature
        if move % length == 0:
            temperature *= alpha


def offer(front: list[Point], totals: tuple[int, int], sequence: list[int]) -> None:
    """Keep an accepted schedule until something dominates it."""
    first, second = totals
    place = bisect_right(front, first, key=itemgetter(0))
    if place == 0 or front[place - 1].second > second:
        sooner = [point for point in front[:place] if point.first < first]
        later = [point for point in front[place:] if point.second < second]
        front[:] = [*sooner, Point(first, second, np.array(sequence, np.int32)), *later]


def random_numbers(seed: int, stream: int) -> Iterator[int]:
    """NumPy's SFC64, seeded as the core seeds its own."""
    generator = np.random.SFC64(0)
    words = np.array([seed, stream, 0x9E3779B97F4A7C15, 1], np.uint64)
    generator.state = {**generator.state, "state": {"state": words}}
    generator.random_raw(20)
    return chain.from_iterable(generator.random_raw(1024).tolist() for _ in count())


class Samples:
    """Evenly spaced moves: when full, every other one is dropped."""

    def __init__(self, limit: int) -> None:
        self.kept: list[Sample] = []
        self.limit, self.stride = limit, 1

    def record(self, sample: Sample) -> None:
        if sample[0] % self.stride == 0:
            if len(self.kept) == self.limit:
                self.kept, self.stride = self.kept[::2], 2 * self.stride
            self.kept.append(sample)
