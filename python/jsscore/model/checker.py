"""Verifies schedules against the model. Shares no code with the decoder or the objectives."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np

from jsscore.errors import InstanceError, quoted
from jsscore.model.instance import Instance
from jsscore.model.schedule import Schedule

Time: TypeAlias = int | Fraction


def check(instance: Instance, schedule: Schedule | Sequence[Sequence[Any]]) -> list[str]:
    """The constraints that a schedule, or starts[job][operation], breaks: none if it is valid.

    >>> shop = Instance([[(0, 3)], [(0, 2)]])
    >>> check(shop, [[0], [3]])
    []
    >>> check(shop, [[0], [2]])
    ['machine "0": job "1", operation 0 starts at 2, before job "0", operation 0 ends at 3']
    """
    if not isinstance(instance, Instance):
        raise InstanceError(f"check needs an Instance first, not {quoted(instance)}")
    starts = schedule.starts if isinstance(schedule, Schedule) else schedule
    return list(_shape_faults(instance, starts)) or list(_timing_faults(instance, starts))


def check_front(
    instance: Instance, objectives: Sequence[str], front: Sequence[tuple[Any, Any]]
) -> list[str]:
    """Check (values, starts) pairs: valid schedules, true values, and none dominated."""
    faults = [] if front else ["the front is empty"]
    points = []
    for number, (values, starts) in enumerate(front, 1):
        found = check(instance, starts)
        if not found:
            true = [_value(instance, name, starts) for name in objectives]
            points.append((true, number))
            found = [
                f"{name} is given as {quoted(claimed)} but is {_shown(value)}"
                for name, claimed, value in zip(objectives, values, true, strict=True)
                if not _agrees(claimed, value)
            ]
        faults += [f"point {number}: {fault}" for fault in found]
    for (better, one), (worse, other) in pairwise(sorted(points)):
        if better[1] <= worse[1]:
            faults.append(f"point {other}: it is no better than point {one} in either objective")
    return faults


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _is_number(value: Any) -> bool:
    if isinstance(value, Decimal):
        return value.is_finite() and abs(value.adjusted()) < 400
    if isinstance(value, float | np.floating):
        return math.isfinite(value)
    return isinstance(value, int | np.integer | Fraction) and not isinstance(value, bool)


def _time(number: Any) -> Time:
    return int(number) if isinstance(number, int | np.integer) else Fraction(str(number))


def _shown(time: Time) -> str:
    return (
        quoted(int(time)) if time.denominator == 1 or not -1e18 < time < 1e18 else str(float(time))
    )


def _shape_faults(instance: Instance, starts: Any) -> Iterator[str]:
    if not _is_list(starts) or len(starts) != instance.n_jobs:
        yield f"there must be one list of start times for each of the {instance.n_jobs} jobs"
        return
    for name, route, times in zip(instance.job_names, instance.jobs, starts, strict=True):
        if not _is_list(times) or len(times) != len(route):
            yield f"job {quoted(name)} must have {len(route)} start times"
        elif not all(type(time) is int or _is_number(time) for time in times):
            yield f"job {quoted(name)} has a start time that is not a finite number"


def _timing_faults(instance: Instance, starts: Any) -> Iterator[str]:
    def operation(job: int, step: int) -> str:
        return f"job {quoted(instance.job_names[job])}, operation {step}"

    queues: dict[int, list[tuple[Time, Time, int, int]]] = defaultdict(list)
    for job, (route, release) in enumerate(zip(instance.jobs, instance.release_dates, strict=True)):
        ready = _time(release)
        for step, (machine, duration) in enumerate(route):
            start = _time(starts[job][step])
            if start < ready:
                event = "the previous operation ends" if step else "the job is released"
                yield (
                    f"{operation(job, step)} starts at {_shown(start)}, "
                    f"before {event} at {_shown(ready)}"
                )
            ready = start + _time(duration)
            queues[machine].append((start, ready, job, step))
    for machine, queue in sorted(queues.items()):
        queue.sort()
        _, busy_until, *holder = queue[0]
        for start, end, *current in queue[1:]:
            if start < busy_until:
                yield (
                    f"machine {quoted(instance.machine_names[machine])}: {operation(*current)} "
                    f"starts at {_shown(start)}, before {operation(*holder)} "
                    f"ends at {_shown(busy_until)}"
                )
            if end > busy_until:
                busy_until, holder = end, current


def _value(instance: Instance, objective: str, starts: Any) -> Time:
    ends = [
        _time(times[-1]) + _time(route[-1][1])
        for times, route in zip(starts, instance.jobs, strict=True)
    ]
    flow = [end - _time(date) for end, date in zip(ends, instance.release_dates, strict=True)]
    late = [end - _time(date) for end, date in zip(ends, instance.due_dates or (), strict=False)]
    tardiness = [max(lateness, 0) for lateness in late]

    def weighted(terms: list[Time]) -> Time:
        return sum(_time(w) * term for w, term in zip(instance.weights, terms, strict=True))

    formulas: dict[str, Callable[[], Time]] = {
        "makespan": lambda: max(ends),
        "mean_flow_time": lambda: Fraction(sum(flow), len(ends)),
        "weighted_flow_time": lambda: weighted(flow),
        "max_tardiness": lambda: max(tardiness),
        "mean_tardiness": lambda: Fraction(sum(tardiness), len(ends)),
        "weighted_tardiness": lambda: weighted(tardiness),
        "tardy_jobs": lambda: sum(lateness > 0 for lateness in late),
        "mean_earliness": lambda: Fraction(sum(max(-lateness, 0) for lateness in late), len(ends)),
    }
    return formulas[objective]()


def _agrees(claimed: Any, value: Time) -> bool:
    """An integer must be exact, and a float right to its last digits."""
    if not _is_number(claimed):
        return False
    error, true = Fraction(_time(claimed) - value), Fraction(value)
    return abs(error) <= (0 if isinstance(claimed, int) else abs(true) / 10**14)
