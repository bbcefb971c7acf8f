"""Gives begun work its option in today's shop, and its workers and tools."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from jsscore.errors import quoted
from jsscore.model.instance import labels_of
from jsscore.model.needs import Needs
from jsscore.model.units import Exact
from jsscore.replanning.claims import Claim
from jsscore.replanning.context import Context
from jsscore.replanning.course import Hold


class Way(NamedTuple):
    option: int  # its own, or else the one that is most like what happened
    holds: tuple[Hold, ...]
    is_allowed: bool  # the option is on its machine, and the holds meet the option's needs


class Seats:
    """The needs of an option, which resources take in turn. Who has a seat keeps one."""

    def __init__(self, needs: Needs) -> None:
        self.needs, self.taken = needs, dict[int, int]()  # by need: its resource
        self._fixed: set[int] = set()  # the needs whose resource they do not list

    @property
    def empty(self) -> list[int]:
        return [need for need in range(len(self.needs)) if need not in self.taken]

    def offer(self, resource: int, usual: int = 0) -> bool:
        """It takes the `usual` need if it can, and may ask others to move up (Kuhn's algorithm)."""
        return resource in self.taken.values() or self._seat(resource, usual, set(self._fixed))

    def force(self, need: int, resource: int) -> None:
        self.taken[need] = resource
        self._fixed.add(need)

    def _seat(self, resource: int, usual: int, asked: set[int]) -> bool:
        listing = (at for at, need in enumerate(self.needs) if resource in need.resources)
        for need in sorted(listing, key=lambda need: (need in self.taken, need != usual)):
            if need not in asked:
                asked.add(need)
                if need not in self.taken or self._seat(self.taken[need], 0, asked):
                    self.taken[need] = resource
                    return True
        return False


class Ways:
    """Reported resources go first, then the old plan's, and for running work whoever is free."""

    def __init__(self, context: Context, claims: dict[int, Claim]) -> None:
        self._context, self._flat, self._claims = context, context.flat, claims
        self._tools = set(labels_of(context.shop).tools)
        self._busy: set[int] = set()  # with running work, now
        self._options = {op: self._option(op) for op in claims}
        self._seats = {op: Seats(self._flat.needs_of(self._options[op])) for op in claims}
        self._extras: dict[int, list[int]] = {op: [] for op in claims}
        in_turn = sorted(claims, key=lambda op: (claims[op].known is None, claims[op].start))
        # Work with few resources to choose from goes first, or others would take them.
        by_choice = sorted(claims, key=self._n_choices)
        for ops, staff in (
            (in_turn, self._reported),
            (in_turn, self._planned),
            (by_choice, self._free),
        ):
            for op in ops if context.resources.names or context.old else ():
                staff(op)
                self._book(op)

    def of(self, op: int) -> Way:
        flat, seats, option = self._flat, self._seats[op], self._options[op]
        pairs = [(seats.needs[need], resource) for need, resource in sorted(seats.taken.items())]
        holds = [Hold.of(flat, *pair) for pair in pairs] + list(map(Hold, self._extras[op]))
        is_met = not seats.empty and all(resource in need.resources for need, resource in pairs)
        is_allowed = is_met and not self._extras[op]
        return Way(
            option, tuple(holds), is_allowed and flat.machine[option] == self._claims[op].machine
        )

    def _names(self, op: int) -> tuple[Sequence[str], Sequence[str]]:
        """Of the reported resources, and of the old plan's."""
        claim = self._claims[op]
        planned = claim.known or self._context.planned(op)
        return claim.report.resources if claim.report else (), planned.resources if planned else ()

    def _option(self, op: int) -> int:
        context, flat, machine = self._context, self._flat, self._claims[op].machine
        options = range(*flat.first_option[op : op + 2])
        own = [option for option in options if flat.machine[option] == machine] or options
        if len(own) == 1:
            return own[0]
        named = [set(map(context.resources.find, names)) for names in self._names(op)]
        choice = (
            context.old.choices[context.old_op[op]] if context.old and op in context.old_op else 0
        )

        def likeness(option: int) -> tuple[int, ...]:
            needs = flat.needs_of(option)
            listed = {resource for need in needs for resource in need.resources}
            return (
                *(len(each & listed) for each in named),
                option == options.start + choice,
                -len(needs),
            )

        return max(own, key=likeness)

    def _n_choices(self, op: int) -> int:
        return max((len(need.resources) for need in self._seats[op].needs), default=0)

    def _reported(self, op: int) -> None:
        reported, planned = (list(map(self._number, names)) for names in self._names(op))
        seats = self._seats[op]
        usual = {resource: need for need, resource in enumerate(planned)}
        in_turn = sorted(dict.fromkeys(reported), key=lambda each: each not in usual)
        self._seat_anyway(op, [r for r in in_turn if not seats.offer(r, usual.get(r, 0))])

    def _planned(self, op: int) -> None:
        claim, seats = self._claims[op], self._seats[op]
        is_running, unseated = claim.is_running(self._context.now), []
        is_stored = claim.known is not None and self._context.is_stored(op)
        for need, resource in enumerate(map(self._number, self._names(op)[1])):
            is_taken = resource in self._busy and self._is_held(op, need) and not is_stored
            is_gone = self._context.resources.is_gone(resource)
            if resource in self._extras[op]:
                continue
            if not (is_running and (is_taken or is_gone)) and not seats.offer(resource, need):
                unseated.append(resource)
        # What has happened stays, even if today's shop would not allow it.
        if claim.known:
            self._seat_anyway(op, unseated, on_top=not self._names(op)[0])

    def _free(self, op: int) -> None:
        context, seats = self._context, self._seats[op]
        if not (seats.empty and self._claims[op].is_running(context.now)):
            return
        listed = {resource: None for need in seats.needs for resource in need.resources}
        before = set(seats.taken.values())
        for resource in sorted(listed, key=lambda each: (each in self._busy, self._is_away(each))):
            if seats.empty:
                seats.offer(resource)
        names = (
            context.resources.names[each] for each in seats.taken.values() if each not in before
        )
        what = "running, and taken to have workers or tools that nobody named"
        context.note(what, op, f"with {' and '.join(map(quoted, names))}")

    def _number(self, name: str) -> int:
        return self._context.resources.number(name)

    def _seat_anyway(self, op: int, resources: Iterable[int], *, on_top: bool = True) -> None:
        """One that no need lists stands in for another of its kind, or else may come on top."""
        seats = self._seats[op]
        for resource in resources:
            is_tool = resource in self._tools
            alike = [
                n for n in seats.empty if (seats.needs[n].resources[0] in self._tools) == is_tool
            ]
            if alike:
                seats.force(alike[0], resource)
            elif on_top:
                self._extras[op].append(resource)

    def _is_held(self, op: int, need: int) -> bool:
        """Now, by running work. A setter may have left already."""
        claim, needs = self._claims[op], self._seats[op].needs
        done: Exact = claim.known.done if claim.known else self._context.now - claim.start
        attended = Hold.of(self._flat, needs[need], 0).attended if need < len(needs) else None
        return attended is None or attended > done

    def _book(self, op: int) -> None:
        if self._claims[op].is_running(self._context.now):
            seated = self._seats[op].taken.items()
            self._busy.update(
                (r for need, r in seated if self._is_held(op, need)), self._extras[op]
            )

    def _is_away(self, resource: int) -> bool:
        calendar = self._flat.resource_calendar_of.get(resource)
        tick = int(self._context.now * self._flat.time_scale)
        return bool(calendar and calendar.open_until(tick + 1) == calendar.open_until(tick))
