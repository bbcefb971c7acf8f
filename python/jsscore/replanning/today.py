"""Today's shop with the work that has begun in it, and a first schedule for the rest."""

import numpy as np

from jsscore.errors import InstanceError, quoted
from jsscore.model.composition import jobs_of, with_durations
from jsscore.model.instance import Instance, flat_of, with_changes
from jsscore.model.kept import Contradiction
from jsscore.model.schedule import Schedule
from jsscore.model.schedule_arrays import Placement
from jsscore.model.units import Exact, common_scale, from_ticks, rational
from jsscore.replanning.begun import Entry
from jsscore.search.problem import Problem


def with_begun_work(shop: Instance, now: Exact, begun: list[Entry]) -> tuple[Instance, int]:
    """And how many operations were let go, which had not really started and cannot stay."""
    jobs, machines = _numbers(shop.job_names), _numbers(shop.machine_names)
    begun, kept = [entry for entry in begun if entry.job in jobs], {}
    lengths = np.diff(flat_of(shop).first)
    for job, step, machine, start, *_ in begun:
        has_step = step < lengths[jobs[job]]
        if has_step and machine in machines:
            kept[jobs[job], step] = jobs[job], step, machines[machine], start
        elif start < now:
            cause = (
                f"the shop has no machine {quoted(machine)}" if has_step else "it has no such step"
            )
            raise InstanceError(f"job {quoted(job)}, step {step + 1} has begun, but {cause}")
    while True:
        try:
            today = with_changes(shop, now=now, kept=list(kept.values()))
        except Contradiction as contradiction:
            for operation, cause in contradiction.causes.items():
                if kept.pop(operation)[-1] < now:
                    raise InstanceError(cause) from None
        else:
            return today, len(begun) - len(kept)


def with_true_durations(shop: Instance, begun: list[Entry]) -> Instance:
    """An operation with a reported end takes the open time until then, on the reported machine."""
    jobs, machines = _numbers(shop.job_names), _numbers(shop.machine_names)
    routes, flat = [list(job.operations) for job in jobs_of(shop)], flat_of(shop)
    calendar_of = {machine: each for each in flat.calendars for machine in each.owners}
    for job, step, name, start, end, _ in begun:
        if end is None or job not in jobs or name not in machines or step >= len(routes[jobs[job]]):
            continue
        machine, duration = machines[name], end - start
        if calendar := calendar_of.get(machine):
            finer = common_scale([start * flat.time_scale, end * flat.time_scale])
            ticks = np.array([int(time * finer * flat.time_scale) for time in (start, end)])
            worked = int(np.diff(calendar.scaled(finer).working_time(ticks))[0])
            duration = rational(from_ticks(worked, finer * flat.time_scale))
        old = routes[jobs[job]][step]
        times = (duration if each.machine == machine else each.duration for each in old.options)
        routes[jobs[job]][step] = with_durations(old, times)
    return with_changes(shop, jobs=routes, kept=None)


def carried_over(shop: Instance, plan: list[Entry], objectives: tuple[str, ...]) -> Schedule:
    """The old plan's machines and orders as far as they still hold, and then what is new."""
    flat, jobs, machines = flat_of(shop), _numbers(shop.job_names), _numbers(shop.machine_names)
    turns = np.full(shop.n_operations, len(plan) + 1)
    options = flat.first_option[:-1].copy()
    for turn, (job, step, machine, *_) in enumerate(plan, 1):
        if job in jobs and (op := flat.first[jobs[job]] + step) <= flat.last[jobs[job]]:
            option = flat.option_on(op, machines.get(machine, -1))
            turns[op], options[op] = turn, options[op] if option is None else option
    turns[list(flat.kept)] = 0
    # Strictly after all that it waits for, since ties might be broken either way.
    turns *= shop.n_operations + 1
    for job in np.argsort(flat.level, kind="stable").tolist():
        latest = max((turns[flat.last[part]] for part in flat.parts.get(job, ())), default=-1)
        for op in range(flat.first[job], flat.first[job + 1]):
            turns[op] = latest = max(turns[op], latest + 1)
    problem = Problem(shop, objectives)
    return problem.schedule(problem.sequence_of_whole(Placement(turns, options)))


def _numbers(names: tuple[str, ...]) -> dict[str, int]:
    return {name: number for number, name in enumerate(names)}
