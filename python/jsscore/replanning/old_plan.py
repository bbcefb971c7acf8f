"""The plan that has been followed, on today's clock."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from jsscore.model.composition import jobs_of, with_duration
from jsscore.model.facts import Fact, MachineState
from jsscore.model.instance import Instance, flat_of, with_changes
from jsscore.model.retiming import converter, retimed
from jsscore.model.schedule import Schedule, arrays_of
from jsscore.model.units import Exact
from jsscore.replanning.course import Course, Hold
from jsscore.replanning.entry import Entry


def thawed(shop: Instance) -> Instance:
    """Without its frozen work, which other calendars or rounded times might not allow."""
    facts = flat_of(shop).facts_of
    pairs = zip(flat_of(shop).kept, shop.kept, strict=True)
    return with_changes(shop, kept=[entry for op, entry in pairs if op in facts])


class OldPlan:
    """Operations and machines have the numbers that they have in `shop`, the old one.

    order: the operations, each after those that it waits for.
    now, stored: the time at which it was made, and the operations that had begun by then.
    """

    def __init__(self, schedule: Schedule, origin: str | None, unit: str | None) -> None:
        self._arrays, own = arrays_of(schedule), schedule.instance
        self.shop = (
            own if (own.origin, own.unit) == (origin, unit) else retimed(thawed(own), origin, unit)
        )
        self.flat = flat_of(self.shop)
        self.order: list[int] = self._arrays.order.tolist()
        self.now = self.flat.exact_time(self.flat.now)
        self.stored = set(np.flatnonzero(self._arrays.flat.begun).tolist())
        self._converters = converter(own, origin, unit), converter(own, None, unit)
        self.machines: list[int] = self._arrays.machines.tolist()
        self.choices: list[int] = self._arrays.choices.tolist()
        self._resources = [own for route in schedule.resources for own in route]
        self.entries = self._entries()
        facts = self.flat.facts and self.flat.facts.converted(*[self.flat.exact_time] * 2)
        self.states: dict[int, MachineState] = facts.machines if facts else {}

    @cached_property
    def as_ordered(self) -> Instance:
        """The old shop with the durations that its tables gave, and not those that were taken."""
        facts = {op: fact for op, fact in self.flat.facts_of.items() if fact.nominal is not None}
        if not facts:
            return self.shop
        routes = [list(job.operations) for job in jobs_of(self.shop)]
        for op, fact in facts.items():
            job, step = self.flat.place_of(op)
            nominal = self.flat.exact_time(fact.nominal)
            routes[job][step] = with_duration(routes[job][step], self.choices[op], nominal)
        return with_changes(self.shop, jobs=routes)

    @cached_property
    def queues(self) -> dict[int, list[int]]:
        """By machine, its operations in turn."""
        queues = defaultdict(list)
        for op in self.order:
            queues[self.machines[op]].append(op)
        return queues

    def at(self, op: int, now: Exact) -> Entry:
        """As far as it has come by then, going by this plan. It must have started."""
        entry = self.entries[op]
        done = entry.work
        if entry.end > now and op in self.flat.facts_of:
            done = self.course(op).done_by(now, self.now, entry.done)
        elif entry.end > now:
            done = self.course(op).done_by(now, entry.start)
        fact = self._with_earlier_setup(op)._replace(left=max(entry.work - done, 0))
        return entry._replace(fact=fact)

    def setup_at(self, op: int, now: Exact) -> MachineState:
        """Likewise for an operation of which only the set-up has begun."""
        own, whole = self.entries[op].fact, self._with_earlier_setup(op)
        done = self.course(op).for_setup().done_by(now, own.setup_start)
        left = max(own.setup - done, 0)
        return MachineState(self.entries[op].family, whole.setup_start, whole.setup - left, left)

    def course(self, op: int) -> Course:
        needs = self.flat.needs_of(int(self.flat.first_option[op]) + self.choices[op])
        pairs = zip(needs, self._resources[op], strict=True)
        return Course(self.flat, self.machines[op], [Hold.of(self.flat, *pair) for pair in pairs])

    def _with_earlier_setup(self, op: int) -> Fact:
        """The first new operation on a machine goes on with a set-up that was under way."""
        fact, machine = self.entries[op].fact, self.machines[op]
        state = self.states.get(machine)
        if state is None or state.setup_start is None or op != self._first_new.get(machine):
            return fact
        return fact._replace(setup_start=state.setup_start, setup=fact.setup + state.setup)

    @cached_property
    def _first_new(self) -> dict[int, int]:
        return {self.machines[op]: op for op in reversed(self.order) if op not in self.stored}

    def _instant(self, ticks: int) -> Exact:
        return self._converters[0](self._arrays.flat.exact_time(ticks))

    def _span(self, ticks: int) -> Exact:
        return self._converters[1](self._arrays.flat.exact_time(ticks))

    def _entries(self) -> list[Entry]:
        arrays, shop, flat = self._arrays, self.shop, self._arrays.flat
        instants = arrays.starts, arrays.ends, arrays.heads, arrays.setup_spans[0]
        starts, ends, heads, setup_starts = ([*map(self._instant, t.tolist())] for t in instants)
        works, setups = ([*map(self._span, t.tolist())] for t in (arrays.durations, arrays.setups))
        entries = []
        for op, (own, until) in enumerate(
            zip(self._resources, arrays.released.tolist(), strict=True)
        ):
            released = tuple(map(self._instant, until[: len(own)]))
            fact = Fact(ends[op], heads[op], released, setup_starts[op], setups[op], 0, works[op])
            if stored := flat.facts_of.get(op):
                nominal = works[op] if stored.nominal is None else self._span(stored.nominal)
                left = self._span(stored.left)
                fact = fact._replace(
                    left=left, nominal=nominal, pieces=stored.pieces, routed=stored.routed
                )
            elif op in flat.kept and not flat.facts:  # its duration may be a reported one
                fact = fact._replace(nominal=None)
            names = tuple(shop.resource_names[each] for each in own)
            machine, family = shop.machine_names[self.machines[op]], flat.family.get(op, "")
            entries.append(Entry(machine, names, family, starts[op], works[op], fact))
        return entries
