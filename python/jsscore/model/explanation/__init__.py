"""Why the orders of a schedule are late, what limits it, and how long each order can wait."""

from dataclasses import dataclass, field
from functools import cached_property

from jsscore.errors import SettingsError, printable, quoted
from jsscore.model.dates import span_text
from jsscore.model.explanation import wording
from jsscore.model.explanation.alone import Verdict
from jsscore.model.explanation.analysis import Analysis
from jsscore.model.explanation.records import Bottleneck, Time, TimeSpent, Wait
from jsscore.model.instance import flat_of
from jsscore.model.schedule import Schedule

__all__ = ["Bottleneck", "Explanation", "OrderExplanation", "TimeSpent", "Wait", "explain"]

MAX_ORDERS_SHOWN = 3


@dataclass(frozen=True)
class OrderExplanation:
    """One order of a schedule, in the user's unit. `str` gives it in words.

    job, completion, due: its name, when it is complete, and its due date or None.
    lateness: 0 unless it is late.
    """

    job: str
    completion: Time
    due: Time | None
    lateness: Time
    _number: int = field(repr=False)
    _analysis: Analysis = field(repr=False, compare=False)

    @property
    def latest_start(self) -> Time | None:
        """The last start that makes no order later than it is due or planned. None once begun."""
        return self._analysis.time(self._analysis.latest_starts[self._number])

    @cached_property
    def time(self) -> TimeSpent | None:
        """Where its time goes. None unless it is late."""
        return self._analysis.ledger.time_spent(self._number) if self.lateness else None

    @property
    def late_alone(self) -> bool | None:
        """Whether it would be late even alone in the shop. None if undecided, or not late."""
        return self._verdict.is_late

    @property
    def alone(self) -> Time | None:
        """A completion that it can reach alone in the shop. None unless it is late."""
        return self._analysis.time(self._verdict.completion)

    @property
    def _verdict(self) -> Verdict:
        return self._analysis.alone(self._number) if self.lateness else Verdict(None, None)

    @property
    def reason(self) -> str:
        """Why it is late, in words that leave out its name and lateness. Empty unless it is."""
        if self.time is None:
            return ""
        return wording.reason(self.job, self.time, self.late_alone, self._analysis.shop.unit)

    def __str__(self) -> str:
        order = wording.named("Order", self.job)
        if not self.lateness:
            return f"{order} {'has no due date' if self.due is None else 'is on time'}."
        late = span_text(self.lateness, self._analysis.shop.unit)
        return f"{order} is late by {late}. {self.reason}"


@dataclass(frozen=True)
class Explanation:
    """What `explain` returns. `str` gives a few lines for a terminal.

    orders: an `OrderExplanation` for each job.
    """

    orders: tuple[OrderExplanation, ...] = field(repr=False)
    _analysis: Analysis = field(repr=False, compare=False)

    @cached_property
    def late(self) -> tuple[OrderExplanation, ...]:
        """The late orders, the latest first."""
        late = (order for order in self.orders if order.lateness)
        return tuple(sorted(late, key=lambda order: -order.lateness))

    @property
    def bottleneck(self) -> Bottleneck | None:
        """What holds up the late orders most, or else is busiest. None if no work is left."""
        return self._analysis.bottleneck

    @property
    def headline(self) -> str:
        """How many orders are late and by how much, in words."""
        latenesses = [order.lateness for order in self.late]
        n_dated = sum(order.due is not None for order in self.orders)
        return wording.headline(latenesses, len(self.orders), n_dated, self._analysis.shop.unit)

    @property
    def bottleneck_text(self) -> str:
        """The bottleneck in words. Empty if there is none."""
        return wording.about_bottleneck(self.bottleneck)

    def __str__(self) -> str:
        lines = [self.headline, self.bottleneck_text, *map(str, self.late[:MAX_ORDERS_SHOWN])]
        return "\n".join(printable(line) for line in lines if line)

    def __repr__(self) -> str:
        return f"<Explanation: {self.headline}>"


def explain(schedule: Schedule) -> Explanation:
    """Why a schedule's orders are late, its bottleneck, and the latest start of each order.

    schedule: a point of a result's front.
    """
    if not isinstance(schedule, Schedule):
        raise SettingsError(
            f"explain needs a Schedule, such as result.front[0], not {quoted(schedule)}"
        )
    shop, analysis = schedule.instance, Analysis(schedule)
    columns = (
        shop.job_names,
        schedule.completions,
        shop.due_dates or [None] * shop.n_jobs,
        flat_of(shop).times(analysis.lateness),
        range(shop.n_jobs),
    )
    orders = tuple(OrderExplanation(*row, analysis) for row in zip(*columns, strict=True))
    return Explanation(orders, analysis)
