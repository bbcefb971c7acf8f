"""`ShopBuilder`: a shop put together by names."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from jsscore.errors import InstanceError, quoted
from jsscore.model.arguments import at, listed, number, text
from jsscore.model.calendars import read_calendar
from jsscore.model.composition import instance_of
from jsscore.model.dates import read_origin, read_unit
from jsscore.model.entities import Calendar, Cell, Job, Machine, Operation, Option, SetupTime
from jsscore.model.instance import Instance
from jsscore.model.labels import read_cell, read_headings
from jsscore.model.routes import Routes
from jsscore.model.setups import Change, add_setup_time
from jsscore.model.units import Exact, Number


class ShopBuilder:
    """Makes an `Instance` from named machines and jobs. A mistake is refused where it is made.

    Where a machine or job is asked for, give its name or what `add_machine` or `add_job` returned.
    Of those objects, only `name` is public.

    name, origin, unit: as for `Instance`.

    >>> shop = ShopBuilder()
    >>> saw = shop.add_machine("saw")
    >>> shop.add_operation(shop.add_job("table"), {saw: 5})
    >>> shop.build()
    <Instance: 1 jobs, 1 machines, 1 operations>
    """

    def __init__(
        self, *, name: str = "", origin: str | date | None = None, unit: str | None = None
    ) -> None:
        self._arguments = {"name": name, "origin": read_origin(origin), "unit": read_unit(unit)}
        self._machines: list[Machine] = []
        self._jobs: list[Job] = []
        self._routes: list[list[Operation]] = []
        self._numbers: dict[type, dict[str, int]] = {Machine: {}, Job: {}}
        # Machines with equal set-ups share one tuple, and so one table in the search.
        self._setups: dict[tuple[SetupTime, ...], tuple[SetupTime, ...]] = {}

    def add_machine(
        self,
        name: str,
        *,
        calendar: Calendar | None = None,
        setups: Mapping[Change, Number] | None = None,
    ) -> Machine:
        """`setups` has a time for each (from family, to family); from None is the first set-up."""
        name, times = self._new_name(Machine, name), dict[Change, Exact]()
        with at(f"machine {quoted(name)}"):
            if calendar is not None:
                if not isinstance(calendar, Calendar):
                    raise ValueError(f"calendar must be a Calendar, not {quoted(calendar)}")
                read_calendar(vars(calendar))
            for change, time in _items("setups", setups or {}, "(from, to): time"):
                if not isinstance(change, tuple) or len(change) != 2:
                    raise ValueError(f"a key of setups must be (from, to), not {quoted(change)}")
                add_setup_time(times, (*change, time), name)
        triples: tuple[SetupTime, ...] = tuple((*change, time) for change, time in times.items())
        self._numbers[Machine][name] = len(self._machines)
        self._machines.append(Machine(name, calendar, self._setups.setdefault(triples, triples)))
        return self._machines[-1]

    def add_job(
        self,
        name: str,
        *,
        release: Number = 0,
        due: Number | None = None,
        weight: Number = 1,
        after: Iterable[Job | str] = (),
        product: Cell = None,
        quantity: Cell = None,
        columns: Mapping[str, Cell] | None = None,
    ) -> Job:
        """`after` lists earlier jobs. The product, quantity and columns are only shown."""
        name = self._new_name(Job, name)
        with at(f"job {quoted(name)}"):
            cells = read_headings(columns or {})
            job = Job(
                name=name,
                release=number("release", release),
                due=None if due is None else number("due", due, signed=True),
                weight=number("weight", weight),
                after=tuple(self._number(Job, part) for part in listed("after", after)),
                product=read_cell("product", product),
                quantity=read_cell("quantity", quantity),
                columns=tuple((key, read_cell(key, cell)) for key, cell in cells.items()),
            )
        self._numbers[Job][name] = len(self._jobs)
        self._jobs.append(job)
        self._routes.append([])
        return job

    def add_operation(
        self,
        job: Job | str,
        durations: Mapping[Machine, Number] | Mapping[str, Number],
        *,
        label: str | int | None = None,
        family: str = "",
        wait: Number = 0,
    ) -> None:
        """The job's next step, with its duration on each machine that can do it."""
        place = self._number(Job, job)
        route = self._routes[place]
        step: Any = len(route) + 1 if label in (None, "") else label
        with at(f"job {quoted(self._jobs[place].name)}, step {quoted(step)}"):
            options: dict[int, Option] = {}
            for machine, duration in _items("durations", durations, "machine: duration"):
                own = self._number(Machine, machine)
                named = f"machine {quoted(self._machines[own].name)}"
                if own in options:
                    raise ValueError(f"{named} stands twice")
                number(f"on {named}, duration", duration)
                options[own] = Option(own, duration)
            if not options:
                raise ValueError("it needs at least one machine")
            operation = Operation(tuple(options.values()), family, wait, step)
            Routes().add(
                operation, len(route)
            )  # the checks that `build` will make, while the place is known
        route.append(operation)

    def build(self) -> Instance:
        """The shop so far. The builder may then be added to, and build again."""
        jobs = []
        for job, route in zip(self._jobs, self._routes, strict=True):
            if not route:
                raise InstanceError(f"job {quoted(job.name)} has no operations")
            jobs.append(replace(job, operations=tuple(route)))
        self._warn_of_unused_families()
        return instance_of(jobs, self._machines, (), **self._arguments)

    def _warn_of_unused_families(self) -> None:
        """A mistyped family would otherwise get no set-ups, and nobody would know."""
        used = {str(operation.family) for route in self._routes for operation in route}
        listed_families = {each for times in self._setups for *pair, _ in times for each in pair}
        if unused := sorted(map(str, listed_families - used - {None, ""})):
            message = f"set-ups name families that no operation has: {quoted(unused)}"
            warnings.warn(message, stacklevel=3)

    def _new_name(self, kind: type, name: Any) -> str:
        word = kind.__name__.lower()
        with at(f"add_{word}"):
            if not (checked := text("the name", name)).strip():
                raise ValueError("the name is blank")
            if checked in self._numbers[kind]:
                raise ValueError(f"the shop has a {word} {quoted(checked)} already")
        return checked

    def _number(self, kind: type[Job] | type[Machine], which: Any) -> int:
        word, name = kind.__name__.lower(), which
        if isinstance(which, Job | Machine):
            if not isinstance(which, kind):
                other = type(which).__name__.lower()
                raise InstanceError(f"a {word} is needed here, not {other} {quoted(which.name)}")
            name = which.name
        elif type(which) is int:
            name = text("the name", which)
        if not isinstance(name, str) or name not in self._numbers[kind]:
            raise InstanceError(f"the shop has no {word} {quoted(name)}; add it with add_{word}")
        return self._numbers[kind][name]


def _items(what: str, mapping: Any, form: str) -> Iterable[tuple[Any, Any]]:
    if not isinstance(mapping, Mapping):
        raise ValueError(f"{what} must be a dictionary of {form}, not {quoted(mapping)}")
    return mapping.items()
