"""Gives begun work its options, workers and tools in today's shop."""

from collections.abc import Collection

from jsscore.errors import InstanceError, quoted
from jsscore.model.units import Exact
from jsscore.replanning.bookings import Bookings
from jsscore.replanning.entry import Entry
from jsscore.replanning.ways import Way, Ways


class Allocation:
    """What a table reports goes first, then what the old plan says, and then whoever is free.

    Where nothing fits, the likeliest way stands, so that `Instance` gives the cause.

    chosen: by operation, unless the entry's machine cannot do it.
    guessed: the operations with a resource that neither a table nor the old plan gave them.
    """

    def __init__(self, ways: Ways, entries: dict[int, Entry], now: Exact) -> None:
        self.chosen: dict[int, Way] = {}
        self.guessed: list[int] = []
        self.bookings = Bookings(ways.flat, entries.values())
        self._ways, self._entries, self._now = ways, {}, now
        for op, entry in entries.items():
            options = ways.options(op, entry)
            if any(map(ways.flat.needs_of, options)):
                self._entries[op] = entry
            elif options:
                self.chosen[op] = Way(options[0])
        # Work with few resources to choose from goes first, or others would take them.
        in_order = sorted(self._entries, key=self._n_choices)
        reported = [op for op in in_order if self._entries[op].reported]
        for op in reported:
            self._as_reported(op)
        for ops in (reported, in_order):
            for allocate in (self._as_planned, self._anyhow):
                for op in ops:
                    if op not in self.chosen:
                        allocate(op)

    def _n_choices(self, op: int) -> int:
        options = self._ways.options(op, self._entries[op])
        needs = map(self._ways.flat.needs_of, options)
        return sum(max((len(need.resources) for need in own), default=0) for own in needs)

    def _as_reported(self, op: int) -> None:
        self._take(op, self._ways.numbers(self._entries[op].reported), even_if_unfit=True)

    def _as_planned(self, op: int) -> None:
        """Work that has not started gets no others, since it can be planned anew."""
        entry = self._entries[op]
        known = self._ways.numbers(entry.reported + entry.planned)
        if entry.reported or entry.choice is not None:
            self._take(op, known, even_if_unfit=entry.start >= self._now)

    def _anyhow(self, op: int) -> None:
        entry, ways = self._entries[op], self._ways
        if entry.start >= self._now:
            return
        # Only so many choices are tried, so those who are busy or away are left out at first.
        self._take(op, self.bookings.free(entry, ways.options(op, entry)), even_if_unfit=False)
        if op not in self.chosen:
            self._take(op, None, even_if_unfit=True)
        if way := self.chosen.get(op):
            if set(way.resources).difference(ways.numbers(entry.reported + entry.planned)):
                self.guessed.append(op)
        elif unknown := [name for name in entry.reported if name not in ways.resources]:
            cause = f"the shop has no worker or tool {quoted(unknown[0])}"
            raise InstanceError(f"{entry.place} has begun, but {cause}")
        elif entry.reported:
            raise InstanceError(
                f"{entry.place} has begun with {', '.join(map(quoted, entry.reported))}, "
                f"which is not what it needs on machine {quoted(entry.machine)}"
            )

    def _take(self, op: int, among: Collection[int] | None, *, even_if_unfit: bool) -> None:
        entry, likeliest = self._entries[op], None
        for way in self._ways.of(op, entry, among):
            likeliest = likeliest or way
            if self._ways.can_work(way) and self.bookings.allow(entry, way):
                self.chosen[op] = way
                self.bookings.book(entry, way)
                return
        if even_if_unfit and likeliest:
            self.chosen[op] = likeliest
