"""The answer to a what-if question: each order's completion without the change and with it."""

import json
from collections.abc import Collection, Iterator
from dataclasses import asdict, dataclass, field

from jsscore.errors import printable
from jsscore.model.dates import minute_text, span_text
from jsscore.model.findings import Findings
from jsscore.model.instance import Instance, is_dated
from jsscore.model.retiming import converter
from jsscore.model.schedule import Schedule
from jsscore.model.units import Exact, plain, rational
from jsscore.planning.quotes import due_dates
from jsscore.writers.display import aligned

MAX_ROWS = 30


@dataclass(frozen=True)
class OrderComparison:
    """Times are in the shop's unit. A new order has no `in_force`, `before` or `gain`."""

    job: str
    due: int | float | None
    in_force: int | float | None
    before: int | float | None  # the same, unless the floor or a replan moves it without the change
    after: int | float
    gain: int | float | None
    lateness_before: int | float
    lateness_after: int | float
    is_quote: bool

    @property
    def turns(self) -> bool:
        """Whether it goes from on time to late, or back."""
        return bool(self.lateness_before) != bool(self.lateness_after)

    @property
    def remark(self) -> str:
        if self.is_quote:
            return "new: can be promised"
        if self.before is None:
            return "new, late" if self.lateness_after else "new"
        if not self.turns:
            return "still late" if self.lateness_after else ""
        return "becomes late" if self.lateness_after else "becomes on time"


@dataclass(frozen=True)
class Comparison:
    orders: tuple[OrderComparison, ...]  # of the changed shop
    gone: tuple[str, ...]  # the orders that it lacks
    keeps_promises: bool  # whether no order becomes late, or later than it already is
    changes: tuple[str, ...]  # what was kept and what differs in the shop, as after a replan
    schedule: Schedule = field(repr=False)  # of the changed shop, with the completions `after`

    def to_json(self) -> str:
        shop = self.schedule.instance
        document = {"origin": shop.origin, "unit": shop.unit, "now": shop.now}
        orders = [asdict(order) for order in self.orders]
        rest = {"gone": self.gone, "keeps_promises": self.keeps_promises, "changes": self.changes}
        return json.dumps(document | {"orders": orders} | rest)

    def __str__(self) -> str:
        affected = sorted(filter(_is_affected, self.orders), key=_importance)
        table = aligned(self._rows(affected[:MAX_ROWS]), left=(0, -1)) if affected else []
        if more := len(affected[MAX_ROWS:]):
            table.append(f"and {more:,} more, which --json lists")
        return "\n".join([*table, *self._summary()])

    def _rows(self, orders: list[OrderComparison]) -> list[list[str]]:
        columns = {
            "order": [printable(order.job) for order in orders],
            "due": [self._time(order.due) for order in orders],
            "in force": [self._time(order.in_force) for order in orders],
            "without the change": [self._time(order.before) for order in orders],
            "with the change": [self._time(order.after) for order in orders],
            "difference": [self._difference(order.gain) for order in orders],
            "": [order.remark for order in orders],
        }
        if columns["without the change"] == columns["in force"]:
            del columns["without the change"]
        return [list(columns), *map(list, zip(*columns.values(), strict=True))]

    def _summary(self) -> Iterator[str]:
        gains = [order.gain for order in self.orders if order.gain]
        sooner, later = [g for g in gains if g > 0], [-g for g in gains if g < 0]
        for spans, verb in ((sooner, "gain"), (later, "lose")):
            if spans:
                who = f"1 order {verb}s" if len(spans) == 1 else f"{len(spans):,} orders {verb}"
                yield f"{who} {self._total(spans)}."
        if not gains:
            yield "No order gains or loses."
        were = [order.lateness_before for order in self.orders if order.lateness_before]
        are = [order.lateness_after for order in self.orders if order.lateness_after]
        if were or are:
            yield f"Late orders: {self._late(were)} without the change, {self._late(are)} with it."
        if any(order.is_quote for order in self.orders):
            yield (
                "The promise makes no other order late, or later than it already is."
                if self.keeps_promises
                else "The rest of the change makes orders late; the promise adds nothing to that."
            )
        if self.gone:
            yield f"Orders of the plan in force that the shop no longer has: {len(self.gone):,}."

    def _late(self, spans: list[int | float]) -> str:
        return f"{len(spans):,} (by {self._total(spans)})" if spans else "none"

    def _total(self, spans: list[int | float]) -> str:
        return self._span(_number(sum(map(rational, spans)))) + " in all" * (len(spans) > 1)

    def _time(self, time: float | None) -> str:
        shop = self.schedule.instance
        if time is None:
            return ""
        return minute_text(shop.date(time)) if is_dated(shop) else plain(time)

    def _span(self, time: float) -> str:
        return span_text(time, self.schedule.instance.unit)

    def _difference(self, gain: float | None) -> str:
        return f"{self._span(abs(gain))} {'sooner' if gain > 0 else 'later'}" if gain else ""


def compared(
    in_force: Schedule,
    old_shop: Instance,
    replanned: Findings,
    before: Schedule,
    after: Schedule,
    jobs: dict[int, int],
    quoted: Collection[int],
) -> Comparison:
    """The due dates are the two shops', since the schedules may have been held to other ones."""
    new_shop = replanned.instance
    today = converter(in_force.instance, new_shop.origin, new_shop.unit)
    planned, was, old_due = in_force.completions, before.completions, due_dates(old_shop)
    old_jobs, quoted = {new: old for old, new in jobs.items()}, set(quoted)
    orders = []
    for job, (due, end) in enumerate(zip(due_dates(new_shop), after.completions, strict=True)):
        old = old_jobs.get(job)
        orders.append(
            OrderComparison(
                job=new_shop.job_names[job],
                due=due,
                in_force=None if old is None else _number(today(planned[old])),
                before=None if old is None else was[old],
                after=end,
                gain=None if old is None else _number(rational(was[old]) - rational(end)),
                lateness_before=0 if old is None else _lateness(was[old], old_due[old]),
                lateness_after=_lateness(end, due),
                is_quote=job in quoted,
            )
        )
    gone = tuple(name for job, name in enumerate(old_shop.job_names) if job not in jobs)
    keeps_promises = all(map(_keeps_its_promise, orders))
    return Comparison(tuple(orders), gone, keeps_promises, replanned.changes, after)


def _number(time: Exact) -> int | float:
    return int(time) if time.denominator == 1 else float(time)


def _lateness(completion: float, due: float | None) -> int | float:
    return 0 if due is None else _number(max(rational(completion) - rational(due), 0))


def _keeps_its_promise(order: OrderComparison) -> bool:
    limits = [time for time in (order.due, order.in_force, order.before) if time is not None]
    return not limits or order.after <= max(limits)


def _is_affected(order: OrderComparison) -> bool:
    return order.gain != 0 or order.turns


def _importance(order: OrderComparison) -> tuple[bool, bool, bool, float]:
    is_known = order.before is not None
    return not order.is_quote, is_known, not order.turns, -abs(order.gain or 0)
