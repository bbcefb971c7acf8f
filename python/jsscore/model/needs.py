"""What operations need of workers and tools, from the forms that `Instance` takes."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from jsscore.errors import quoted
from jsscore.model.arguments import index, keyed, listed, number
from jsscore.model.entities import Need
from jsscore.model.limits import MAX_LISTED, MAX_NEEDS, MAX_RESOURCES

Needs: TypeAlias = tuple[Need, ...]


class NeedReader:
    """Checks needs. Equal lists become one object, so that later work is done once for each."""

    def __init__(self, n_resources: int = MAX_RESOURCES) -> None:
        self.n_resources = n_resources
        self.n_listed = 0  # resources, over all needs of all operations
        self.distinct: dict[Needs, Needs] = {}
        self._checked: dict[tuple[int, ...], tuple[int, ...]] = {}

    def read(self, needs: Any) -> Needs:
        entries = listed("needs", needs)
        refuse_too_many(len(entries))
        own = tuple(self._need(place, entry) for place, entry in enumerate(entries))
        self.n_listed += sum(len(need.resources) for need in own)
        if self.n_listed > MAX_LISTED:
            raise ValueError(f"the needs list more than the limit of {MAX_LISTED:,} resources")
        return self.distinct.setdefault(own, own)

    @property
    def n_used(self) -> int:
        """One more than the highest resource that a need lists."""
        return 1 + max((resources[-1] for resources in self._checked.values()), default=-1)

    def _need(self, place: int, entry: Any) -> Need:
        try:
            if isinstance(entry, Need):
                entry = {"any": entry.resources, "for": entry.attended}
            fields = keyed(entry, ("any", "for"))
            attended = number('"for"', fields["for"]) if "for" in fields else None
            return Need(self._resources(fields.get("any", ())), attended)
        except ValueError as cause:
            raise ValueError(f"need {place}: {cause}") from None

    def _resources(self, argument: Any) -> tuple[int, ...]:
        if not (resources := tuple(listed('"any"', argument))):
            raise ValueError('"any" must list at least one resource')
        if {*map(type, resources)} != {int} or resources not in self._checked:
            resources = tuple(index("resource", each, self.n_resources) for each in resources)
            self._checked[resources] = tuple(sorted(set(resources)))
        return self._checked[resources]


def refuse_too_many(count: int) -> None:
    if count > MAX_NEEDS:
        raise ValueError(f"it has {count:,} needs, and the limit is {MAX_NEEDS}")


def as_fields(needs: Needs) -> tuple[dict[str, Any], ...]:
    """As JSON has them."""
    return tuple(
        {"any": need.resources} | ({} if need.attended is None else {"for": need.attended})
        for need in needs
    )


def matching(candidates: Sequence[Iterable[int]]) -> tuple[int, ...] | None:
    """A different resource from each list, with a liking for the first. None if there are too few.

    A need whose resources are all taken asks their takers to find others (Kuhn's algorithm).
    """
    taker: dict[int, int] = {}

    def assign(need: int, asked: set[int]) -> bool:
        for resource in sorted(candidates[need], key=taker.__contains__):
            if resource not in asked:
                asked.add(resource)
                if resource not in taker or assign(taker[resource], asked):
                    taker[resource] = need
                    return True
        return False

    if not all(assign(need, set()) for need in range(len(candidates))):
        return None
    return tuple(sorted(taker, key=taker.__getitem__))


def named(resources: Iterable[int], names: Sequence[str], most: int = 6) -> str:
    shown = [quoted(names[resource]) for resource in resources]
    return ", ".join(shown[:most]) + (f" and {len(shown) - most} more" if shown[most:] else "")
