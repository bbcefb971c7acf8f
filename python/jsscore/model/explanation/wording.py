"""Explanations in words, for the terminal, the report and the workbook alike."""

from collections.abc import Iterable, Sequence

from jsscore.model.dates import span_text
from jsscore.model.explanation.records import Bottleneck, Time, TimeSpent, Wait
from jsscore.model.limits import MAX_DECIMALS

MAX_WAITS = 2  # that a sentence names
MAX_AHEAD = 2
ALONE = {
    True: "It would be late even alone in the shop.",
    False: "Alone in the shop it would be on time.",
    None: "",
}


def named(kind: str, name: str) -> str:
    """A name such as "Machine 3" says its kind itself."""
    return name if name.lower().startswith(kind.lower()) else f"{kind} {name}"


def headline(latenesses: Sequence[Time], n_orders: int, n_dated: int, unit: str | None) -> str:
    if not n_dated:
        return "No order has a due date."
    if not latenesses:
        return "No order is late."
    worst, count = span_text(max(latenesses), unit), len(latenesses)
    orders = f"{count:,} of {n_orders:,} order{'s' * (n_orders > 1)}"
    if count == 1:
        return f"{orders} is late, by {worst}."
    total = span_text(_total(latenesses), unit)
    return f"{orders} are late, by {total} in all and {worst} at most."


def about_bottleneck(bottleneck: Bottleneck | None) -> str:
    if bottleneck is None:
        return ""
    name, count = named(bottleneck.kind, bottleneck.name), bottleneck.holds_up
    which, its = ("who", "their") if bottleneck.kind == "worker" else ("which", "its")
    load = f"{bottleneck.load:.0%} of {its} open time"
    if not count:
        return f"The busiest is {name}, at {load}."
    orders = f"{count:,} late order{'s' * (count > 1)}"
    return f"The bottleneck is {name}, {which} holds up {orders} and is busy for {load}."


def reason(job: str, spent: TimeSpent, late_alone: bool | None, unit: str | None) -> str:
    """The waiting comes first, since a planner can change it."""
    longest, others = spent.waits[:MAX_WAITS], spent.waits[MAX_WAITS:]
    waiting = [
        (spent.material, "for material"),
        (spent.parts, f"for its part {spent.last_part}"),
        *((wait.time, _for(wait, job)) for wait in longest),
        (spent.past, "before now"),
        (spent.idle, "for its planned start"),
    ]
    waiting.sort(key=lambda each: -each[0])
    waiting.append((_total(wait.time for wait in others), "in other queues"))
    work = _total([spent.work, spent.setups])
    rest = [
        (work, "of work and set-ups" if spent.setups else "of work"),
        (spent.resting, "of resting"),
        (spent.closed, "of closed time"),
    ]
    waits, takes = (
        _listed([f"{span_text(time, unit)} {what}" for time, what in own if time])
        for own in (waiting, rest)
    )
    clauses = [f"{verb} {text}" for verb, text in (("waits", waits), ("takes", takes)) if text]
    return f"It {'; it '.join(clauses)}. {ALONE[late_alone]}".rstrip()


def _for(wait: Wait, job: str) -> str:
    shown = wait.behind[:MAX_AHEAD]
    names = ["its own steps" if name == job else name for name, _ in shown]
    if names and wait.time > _total(time for _, time in shown):
        names.append("others")
    behind = f" (behind {_listed(names)})" if names else ""
    return f"for {named(wait.kind, wait.name)}{behind}"


def _total(times: Iterable[Time]) -> Time:
    """Without the noise that floats add."""
    return round(sum(times), MAX_DECIMALS)


def _listed(items: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
