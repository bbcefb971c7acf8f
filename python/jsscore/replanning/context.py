"""What every part of a replan looks at: today's shop, the old plan, and what ties them."""

from collections import defaultdict
from collections.abc import Iterator

from jsscore.errors import step_name
from jsscore.model.instance import Instance, flat_of, step_labels
from jsscore.model.units import Exact
from jsscore.replanning.entry import Entry
from jsscore.replanning.matching import Names, same_jobs, same_operations
from jsscore.replanning.old_plan import OldPlan

MAX_NAMED = 10


class Notes:
    """What a replan has to say, with all that it says of one kind in one line."""

    def __init__(self) -> None:
        self._items: dict[str, list[str]] = defaultdict(list)

    def add(self, what: str, *items: str) -> None:
        if items:
            self._items[what] += items

    def __iter__(self) -> Iterator[str]:
        for what, items in self._items.items():
            more = f" and {len(items) - MAX_NAMED} more" if items[MAX_NAMED:] else ""
            separator = "; " if any(", " in item for item in items) else ", "
            yield f"{what}: {separator.join(items[:MAX_NAMED])}{more}"


class Context:
    """`old` is the plan as it was issued, and `followed` as far as it could be followed.

    jobs: by old job, today's.
    old_op, new_op: by today's operation, the old plan's; and the other way round.
    """

    def __init__(self, shop: Instance, now: Exact, old: OldPlan | None) -> None:
        self.shop, self.flat, self.now, self.notes = shop, flat_of(shop), now, Notes()
        self.old = self.followed = old
        self.machines, self.resources = Names(shop.machine_names), Names(shop.resource_names)
        self.labels = step_labels(shop)
        self.jobs: dict[int, int] = {}
        self.old_op: dict[int, int] = {}
        if old:
            begun = {int(old.flat.job[op]) for op in old.order if old.entries[op].start < now}
            self.jobs = same_jobs(old.as_ordered, shop, begun)
            self.old_op = same_operations(old.as_ordered, shop, self.jobs)
        self.new_op = {old_op: op for op, old_op in self.old_op.items()}

    def planned(self, op: int) -> Entry | None:
        """Today's operation in the old plan as it was issued."""
        return self.old_entry(self.old_op.get(op))

    def old_entry(self, old_op: int | None) -> Entry | None:
        return None if self.old is None or old_op is None else self.old.entries[old_op]

    def is_stored(self, op: int) -> bool:
        """Whether it had begun when the old plan was made."""
        return bool(self.old and self.old_op.get(op) in self.old.stored)

    def name(self, op: int) -> str:
        return step_name(self.shop.job_names[self.flat.job[op]], self.labels[op])

    def note(self, what: str, op: int, detail: str = "") -> None:
        self.notes.add(what, f"{self.name(op)} {detail}".rstrip())
