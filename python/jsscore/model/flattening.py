"""From checked numbers to a `Flat`: scales them to integers, and refuses what could overflow."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from jsscore.errors import InstanceError, quoted
from jsscore.model.calendars import OpenTime
from jsscore.model.flat import Flat
from jsscore.model.limits import MAX_DECIMAL_TICKS, MAX_FAMILIES, MAX_TICKS
from jsscore.model.routes import Routes
from jsscore.model.setups import SetupTable
from jsscore.model.units import Exact, common_scale, from_ticks, to_ticks


def flatten(
    routes: Routes,
    release: list[Exact],
    due: list[Exact] | None,
    weights: list[Exact],
    parts: dict[int, tuple[int, ...]],
    setups: list[SetupTable],
    calendars: list[OpenTime],
    now: Exact,
    kept: dict[int, tuple[int, Exact]],
) -> Flat:
    if len(set(routes.families.values())) > MAX_FAMILIES:
        raise InstanceError(f"more than {MAX_FAMILIES:,} families, which is the limit")
    scale = common_scale(
        chain(
            routes.durations,
            routes.waits.values(),
            release,
            [now, *(start for _, start in kept.values())],
            due or (),
            *(table.times.values() for table in setups),
            *(calendar.times() for calendar in calendars),
        )
    )
    weight_scale = common_scale(weights)
    durations, release_ticks = to_ticks(routes.durations, scale), to_ticks(release, scale)
    due_ticks, weight_ticks = to_ticks(due or (), scale), to_ticks(weights, weight_scale)
    waits = to_ticks(routes.waits.values(), scale)
    setups = [
        SetupTable(machines, dict(zip(times, to_ticks(times.values(), scale), strict=True)))
        for machines, times in setups
    ]
    calendars = [calendar.scaled(scale) for calendar in calendars]
    last_closed = [calendar.closed[-1][1] for calendar in calendars if calendar.closed]
    kept_ticks = {op: (machine, int(start * scale)) for op, (machine, start) in kept.items()}
    begun = [int(now * scale), *(start for _, start in kept_ticks.values())]
    horizon = max(release_ticks + last_closed + begun) + sum(waits)
    horizon += _longest_work(routes, durations, setups, calendars)
    delays = ", with waits, set-ups and closed time," if waits or setups or calendars else ""
    _refuse_past_limit(f"the total work{delays} plus the last release date", horizon, scale)
    _refuse_past_limit("a due date", max(map(abs, due_ticks), default=0), scale)
    _refuse_past_limit("a weight", max(weight_ticks), weight_scale)
    for table in setups:
        _refuse_past_limit("a set-up time", max(table.times.values()), scale)
    for calendar in calendars:
        _refuse_past_limit("twice a period", 2 * calendar.period, scale)
    wait = np.zeros(len(routes.n_options), np.int64)
    wait[list(routes.waits)] = waits
    return Flat(
        first=np.cumsum([0, *routes.lengths], dtype=np.int32),
        first_option=np.cumsum([0, *routes.n_options], dtype=np.int32),
        machine=np.array(routes.machines, dtype=np.int32),
        duration=np.array(durations, dtype=np.int64),
        family=routes.families,
        wait=wait,
        release=np.array(release_ticks, dtype=np.int64),
        due=None if due is None else np.array(due_ticks, dtype=np.int64),
        weight=np.array(weight_ticks, dtype=np.int64),
        parts=parts,
        setups=setups,
        calendars=calendars,
        now=begun[0],
        kept=kept_ticks,
        time_scale=scale,
        weight_scale=weight_scale,
        horizon=horizon,
    )


def without_misfits(
    flat: Flat, routes: Routes, job_names: Sequence[str], machine_names: Sequence[str]
) -> Flat:
    """Drops the options that may not pause and are longer than every open stretch."""
    if all(calendar.pausing for calendar in flat.calendars):
        return flat
    longest = np.full(len(machine_names), MAX_TICKS)
    for calendar in flat.calendars:
        longest[calendar.machines] = min(calendar.longest_operation, MAX_TICKS)
    fits = flat.duration <= longest[flat.machine]
    if fits.all():
        return flat

    def misfit(option: int) -> str:
        op, machine = flat.operation[option], flat.machine[option]
        takes, room = flat.times(np.array([flat.duration[option], longest[machine]]))
        label = routes.labels.get(op)
        step = f"step {quoted(label)}" if label else f"operation {flat.step[op]}"
        return (
            f"job {quoted(job_names[flat.job[op]])}, {step} "
            f"takes {takes} on machine {quoted(machine_names[machine])}, where it may not pause "
            f"and the longest open stretch is {room}"
        )

    left = np.bincount(flat.operation[fits], minlength=len(flat.wait))
    if not left.all():
        raise InstanceError(
            f"{misfit(flat.first_option[left.argmin()])}, so it never fits; "
            "allow pausing, split it, or give it another machine"
        )
    warnings.warn(
        f"left out {np.count_nonzero(~fits)} option(s) that never fit: "
        + misfit(int(fits.argmin())),
        stacklevel=3,
    )
    first_option = np.cumsum([0, *left], dtype=np.int32)
    return replace(
        flat, first_option=first_option, machine=flat.machine[fits], duration=flat.duration[fits]
    )


def _longest_work(
    routes: Routes, durations: list[int], setups: list[SetupTable], calendars: list[OpenTime]
) -> int:
    """The time that all operations can take, one after another."""
    if setups or calendars:
        longest = [max(table.times.values()) for table in setups]
        setup = {
            m: time for table, time in zip(setups, longest, strict=True) for m in table.machines
        }
        calendar = {machine: each for each in calendars for machine in each.machines}
        work = [
            (m, time + setup.get(m, 0)) for m, time in zip(routes.machines, durations, strict=True)
        ]
        durations = [
            time + (calendar[m].longest_delay(time) if m in calendar else 0) for m, time in work
        ]
    if len(durations) == len(routes.n_options):
        return sum(durations)
    options = iter(durations)
    return sum(max(next(options) for _ in range(count)) for count in routes.n_options)


def _refuse_past_limit(what: str, ticks: int, scale: int) -> None:
    limit = MAX_TICKS if scale == 1 else MAX_DECIMAL_TICKS
    if ticks > limit:
        raise InstanceError(
            f"{what} is {from_ticks(ticks, scale)}, past the limit of {from_ticks(limit, scale)}; "
            "use a larger unit or fewer decimals"
        )
