"""A schedule's explanation as report.html takes it: jobs by number, and times in ticks."""

from jsscore.model.explanation import Bottleneck, OrderExplanation, TimeSpent, explain
from jsscore.model.explanation.records import Time
from jsscore.model.explanation.wording import named
from jsscore.model.instance import Instance, flat_of
from jsscore.model.schedule import Schedule
from jsscore.model.units import rational

MAX_LATE_ORDERS = 1000  # the latest of a schedule, since each takes milliseconds
MAX_REASONS = 2  # the latest orders' in words, with which the page opens
MAX_WAITS = 4  # the longest of an order
MAX_AHEAD = 3  # the orders that it waits behind longest, in each of those


class Explainer:
    """For the schedules of one shop."""

    def __init__(self, shop: Instance) -> None:
        self._scale = flat_of(shop).time_scale
        self._job_of = {name: job for job, name in enumerate(shop.job_names)}
        self.has_left_out_orders = False

    def explanation(self, schedule: Schedule) -> dict[str, object]:
        explained = explain(schedule)
        late = explained.late
        self.has_left_out_orders |= len(late) > MAX_LATE_ORDERS
        return {
            "bottleneck": explained.bottleneck and _bottleneck(explained.bottleneck),
            "latestStarts": [self._ticks(order.latest_start) for order in explained.orders],
            "reasons": [(self._job_of[each.job], each.reason) for each in late[:MAX_REASONS]],
            "late": {
                self._job_of[order.job]: self._why_late(order, order.time)
                for order in late[:MAX_LATE_ORDERS]
                if order.time
            },
        }

    def _why_late(self, order: OrderExplanation, spent: TimeSpent) -> dict[str, object]:
        return {
            "lateAlone": order.late_alone,
            "alone": self._ticks(order.alone),
            "lastPart": self._job_of[spent.last_part] if spent.parts and spent.last_part else None,
            "shares": [(name, self._ticks(time)) for name, time in spent.shares.items() if time],
            "waits": [
                {
                    "name": named(wait.kind, wait.name),
                    "ticks": self._ticks(wait.time),
                    "behind": [
                        (self._job_of[job], self._ticks(time))
                        for job, time in wait.behind[:MAX_AHEAD]
                    ],
                }
                for wait in spent.waits[:MAX_WAITS]
            ],
        }

    def _ticks(self, time: Time | None) -> int | str | None:
        """As text where a JavaScript number would round."""
        if time is None:
            return None
        ticks = round(rational(time) * self._scale)
        return ticks if abs(ticks) < 2**53 else str(ticks)


def _bottleneck(bottleneck: Bottleneck) -> dict[str, object]:
    name = named(bottleneck.kind, bottleneck.name)
    return {"name": name, "load": bottleneck.load, "holdsUp": bottleneck.holds_up}
