"""How late each order can start, with the plan's machines, resources and queues kept."""

from jsscore.model.arrays import Ticks
from jsscore.model.explanation.arrivals import steps_before
from jsscore.model.explanation.clocks import grouped
from jsscore.model.explanation.pace import Paces, planned_resources
from jsscore.model.schedule_arrays import ScheduleArrays


def latest_starts(arrays: ScheduleArrays, deadlines: Ticks) -> list[int | None]:
    """By job, or None if it has begun. No deadline may lie before the job's planned completion.

    The pass goes backwards. Each operation takes the last start that its limits allow, and so
    sets limits for those that it waits for.
    """
    flat, paces = arrays.flat, Paces(arrays.flat)
    jobs, waits, begun = flat.job.tolist(), flat.wait.tolist(), flat.begun.tolist()
    options, setups = arrays.options.tolist(), arrays.setups.tolist()
    previous, starts = arrays.previous.tolist(), arrays.starts.tolist()
    holders = _holders_before(arrays)
    complete_by: list[int] = deadlines.tolist()
    limits: list[list[tuple[int, int]]] = [[] for _ in starts]  # so much work is done by then
    all_work = int(arrays.durations.max())
    for op in reversed(arrays.order.tolist()):
        if begun[op]:
            continue
        resources = planned_resources(arrays, op)
        pace = paces.of(options[op], resources)
        tightest = {pace.duration: complete_by[jobs[op]] - waits[op]}
        for work, time in limits[op]:
            work = min(work, pace.duration)
            tightest[work] = min(tightest.get(work, time), time)
        latest = min(pace.latest_start(work, time) for work, time in tightest.items())
        if pace.stages and 0 in tightest:
            latest = min(latest, pace.latest_start(1, latest + 1))  # it must be open to start
        starts[op] = begin = start = pace.last_unbroken_start(latest, starts[op])
        if setups[op]:
            begin = int(paces.setup_hours(options[op], resources).latest_start(start, setups[op]))
        if previous[op] >= 0:
            limits[previous[op]].append((all_work, begin))
        for holder, work in holders.get(op, ()):
            limits[holder].append((work, begin))
        for earlier in (before := steps_before(flat, op)):
            head, tail = flat.overlap.get(earlier, (all_work, 0))
            limits[earlier].append((head, start - waits[earlier]))
            if tail:
                limits[earlier].append((all_work, pace.tail_begins(start, tail) - waits[earlier]))
        for part in () if before else flat.parts.get(jobs[op], ()):
            complete_by[part] = min(complete_by[part], start)
    by_job = zip(flat.by_job(starts), flat.by_job(begun), strict=True)
    return [None if any(has_begun) else min(own) for own, has_begun in by_job]


def _holders_before(arrays: ScheduleArrays) -> dict[int, list[tuple[int, int]]]:
    """By operation: those that have its resources just before it, and for how much work."""
    holds, before = arrays.holds, dict[int, list[tuple[int, int]]]()
    held = holds.worked - arrays.setups[holds.ops]
    for _, own in grouped(holds.resources.astype(held.dtype)):
        ops = holds.ops[own].tolist()
        for op, holder, work in zip(ops[1:], ops, held[own].tolist(), strict=False):
            before.setdefault(op, []).append((holder, work))
    return before
