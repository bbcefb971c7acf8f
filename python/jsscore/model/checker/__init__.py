"""Verifies schedules against the model. Shares no code with the decoder or the objectives."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from jsscore.errors import InstanceError, quoted
from jsscore.model.checker.audit import Audit
from jsscore.model.checker.numbers import Time, agrees, exactly, shown
from jsscore.model.checker.rules import Rules
from jsscore.model.instance import Instance
from jsscore.model.schedule import Schedule, as_point


def check(
    instance: Instance,
    schedule: Schedule | Mapping[str, Any] | Sequence[Sequence[Any]],
    machines: Sequence[Sequence[int]] | None = None,
) -> list[str]:
    """The constraints that a schedule breaks: none if it is valid.

    schedule: a `Schedule`, a point of a result's JSON, or starts[job][operation]. A shop with
        workers or tools, or with two options on one machine, needs one of the first two.
    machines: machines[job][operation] beside such starts, where the shop has alternatives.

    >>> shop = Instance([[(0, 3)], [(0, 2)]])
    >>> check(shop, [[0], [3]])
    []
    >>> check(shop, [[0], [2]])
    ['machine "0": job "1", operation 0 starts at 2, before job "0", operation 0 ends at 3']
    """
    if not isinstance(instance, Instance):
        raise InstanceError(f"check needs an Instance first, not {quoted(instance)}")
    point = as_point(schedule) | ({} if machines is None else {"machines": machines})
    return Audit(Rules(instance), point).faults


def check_front(
    instance: Instance, objectives: Sequence[str], front: Sequence[tuple[Any, Any]]
) -> list[str]:
    """Check (values, schedule) pairs: valid schedules, true values, and none dominated."""
    faults = [] if front else ["the front is empty"]
    points, rules = [], Rules(instance)
    for number, (values, schedule) in enumerate(front, 1):
        audit = Audit(rules, as_point(schedule))
        if not (found := audit.faults):
            true = [_value(audit, name) for name in objectives]
            points.append((true, number))
            found = [
                f"{name} is given as {quoted(claimed)} but is {shown(value)}"
                for name, claimed, value in zip(objectives, values, true, strict=True)
                if not agrees(claimed, value)
            ]
        faults += [f"point {number}: {fault}" for fault in found]
    for (better, one), (worse, other) in pairwise(sorted(points)):
        if better[-1] <= worse[-1]:
            faults.append(f"point {other}: it is no better than point {one} in any objective")
    return faults


def _value(audit: Audit, objective: str) -> Time:
    instance, ends = audit.instance, audit.completions
    flow = [end - exactly(date) for end, date in zip(ends, instance.release_dates, strict=True)]
    dates = zip(ends, instance.due_dates or (), strict=False)
    late = [0 if date is None else end - exactly(date) for end, date in dates]
    tardiness = [max(lateness, 0) for lateness in late]

    def weighted(terms: list[Time]) -> Time:
        return sum(exactly(w) * term for w, term in zip(instance.weights, terms, strict=True))

    formulas: dict[str, Callable[[], Time]] = {
        "makespan": lambda: max(ends),
        "mean_flow_time": lambda: Fraction(sum(flow), len(ends)),
        "weighted_flow_time": lambda: weighted(flow),
        "max_tardiness": lambda: max(tardiness),
        "mean_tardiness": lambda: Fraction(sum(tardiness), len(ends)),
        "weighted_tardiness": lambda: weighted(tardiness),
        "tardy_jobs": lambda: sum(lateness > 0 for lateness in late),
        "mean_earliness": lambda: Fraction(sum(max(-lateness, 0) for lateness in late), len(ends)),
        "total_setup_time": lambda: audit.setup_time,
        "total_cost": lambda: audit.cost,
        "total_workload": lambda: audit.workload,
        "changed_operations": audit.count_changes,
    }
    return formulas[objective]()
