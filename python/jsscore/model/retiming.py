"""The same shop in another unit, or counted from an earlier origin."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from fractions import Fraction

from jsscore.model.composition import instance_of, jobs_of, machines_of, shared, with_durations
from jsscore.model.dates import SECONDS
from jsscore.model.entities import Operation
from jsscore.model.instance import Instance
from jsscore.model.units import Exact, Number, rational, rounded


def converter(shop: Instance, origin: str | None, unit: str | None) -> Callable[[Number], Exact]:
    """From the shop's times to those in this unit since this origin, where both have them."""
    factor = Fraction(SECONDS[shop.unit], SECONDS[unit]) if shop.unit and unit else Fraction(1)
    shift = Fraction(0)
    if shop.origin and origin and unit:
        gap = datetime.fromisoformat(shop.origin) - datetime.fromisoformat(origin)
        shift = Fraction(gap // timedelta(microseconds=1), 10**6 * SECONDS[unit])
    if factor == 1 and not shift:
        return rational
    return lambda time: rounded(rational(time) * factor + shift)


def retimed(shop: Instance, origin: str | None, unit: str | None) -> Instance:
    instant, span = converter(shop, origin, unit), converter(shop, None, unit)

    def stretches(pairs: Iterable[tuple[Number, Number]]) -> list[tuple[Number, Number]]:
        return [(instant(begin), instant(end)) for begin, end in pairs]

    def operation(old: Operation) -> Operation:
        durations = (span(option.duration) for option in old.options)
        return replace(with_durations(old, durations), wait=span(old.wait))

    jobs = [
        replace(
            job,
            operations=tuple(map(operation, job.operations)),
            # A release at 0 only says that the job is there.
            release=job.release and instant(job.release),
            due=None if job.due is None else instant(job.due),
        )
        for job in jobs_of(shop)
    ]
    machines = machines_of(shop)
    for setups, users in shared(machine.setups for machine in machines):
        times = tuple((before, after, span(time)) for before, after, time in setups)
        for user in users:
            machines[user] = replace(machines[user], setups=times)
    for old, users in shared(machine.calendar for machine in machines):
        new = replace(old, closed=stretches(old.closed))
        if old.open and old.period:
            new = replace(new, open=stretches(old.open), period=span(old.period))
        for user in users:
            machines[user] = replace(machines[user], calendar=new)
    now = shop.now and instant(shop.now)
    kept = [(*which, instant(start)) for *which, start in shop.kept]
    return instance_of(jobs, machines, name=shop.name, origin=origin, unit=unit, now=now, kept=kept)
