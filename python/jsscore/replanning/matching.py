"""Which jobs, steps, machines and resources of today's shop are those of an old one."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Sequence
from itertools import pairwise
from operator import ne
from typing import NamedTuple

from jsscore.errors import InstanceError, quoted
from jsscore.model.instance import Instance, flat_of, labels_of, step_labels
from jsscore.readers.sheets.cells import spelling
from jsscore.replanning.alignment import align

_COPY = re.compile(r" #\d+$")


class Names:
    """Today's machines, or its workers and tools. Begun work may add some that are gone."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names, self._count = list(names), len(names)
        self._numbers = {spelling(name): number for number, name in enumerate(names)}
        self._numbers |= {name: number for number, name in enumerate(names)}

    def find(self, name: str) -> int | None:
        """It takes "Lathe" and "Lathe #1" for the same, since a second lathe renames the first."""
        for each in (name, spelling(name), f"{name} #1", name.removesuffix(" #1")):
            if (number := self._numbers.get(each, self._numbers.get(spelling(each)))) is not None:
                return number
        return None

    def number(self, name: str) -> int:
        """One that is gone gets a new number."""
        if (number := self.find(name)) is None:
            number = self._numbers[name] = len(self.names)
            self.names.append(name)
        return number

    def today(self, name: str) -> str:
        return name if (number := self.find(name)) is None else self.names[number]

    def is_gone(self, number: int) -> bool:
        return number >= self._count


def same_jobs(old: Instance, new: Instance, begun: Collection[int] = ()) -> dict[int, int]:
    """By old job: the new one. Both shops must be on one clock.

    Jobs that the user has not named go by their content. For the orders of a table, that is refused
    where it leaves a doubt about one of the old jobs that have `begun`.
    """
    pairs: dict[int, int] = {}
    settled = set[int]()
    for ours, theirs in _unnamed(old, new):
        then, since = _contents(old, ours, new), _contents(new, theirs, old)
        found = align(then, since)
        # An order that differs in several ways may as well be a new one.
        unlike = {a for a, b in found.pairs.items() if sum(map(ne, then[a], since[b])) > 1}
        doubts = [ours[place] for place in sorted(found.doubtful | unlike) if ours[place] in begun]
        if doubts and labels_of(new).unnamed:
            raise InstanceError(
                f"job {quoted(old.job_names[doubts[0]])} has begun, but the orders have no names, "
                "so it is not clear which of today's it is, if any; add an order column, and give "
                "each order there the name that it has in the old plan"
            )
        pairs |= {ours[before]: theirs[after] for before, after in found.pairs.items()}
        settled.update(ours)
    names, exact, taken = Names(new.job_names), set(new.job_names), set(pairs.values())
    for job in sorted(range(old.n_jobs), key=lambda job: old.job_names[job] not in exact):
        same = names.find(old.job_names[job])
        if job not in settled and same is not None and same not in taken:
            pairs[job] = same
            taken.add(same)
    return pairs


def _unnamed(old: Instance, new: Instance) -> list[tuple[list[int], list[int]]]:
    """The old and the new jobs that are only numbered: all of them, or those of each product."""
    if all(shop.job_names == tuple(map(str, range(shop.n_jobs))) for shop in (old, new)):
        return [(list(range(old.n_jobs)), list(range(new.n_jobs)))]
    by_product: dict[str, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, shop in enumerate((old, new) if labels_of(new).unnamed else ()):
        for job, name in enumerate(shop.job_names):
            by_product[_COPY.sub("", name)][side].append(job)
    return [both for both in by_product.values() if all(both)]


def _contents(shop: Instance, jobs: list[int], other: Instance) -> list[tuple[Hashable, ...]]:
    """What tells these jobs apart, as far as the other shop has it too."""
    own, others, flat = labels_of(shop), labels_of(other), flat_of(shop)
    columns = [own.columns[heading] for heading in sorted(own.columns.keys() & others.columns)]
    columns.append(shop.weights)
    if shop.due_dates and other.due_dates:
        columns.append(shop.due_dates)
    if own.quantities and others.quantities:
        return [tuple(column[job] for column in (own.quantities, *columns)) for job in jobs]
    options = (slice(*flat.first_option[flat.first[job : job + 2]]) for job in jobs)
    routes = ((*flat.times(flat.duration[each]),) for each in options)
    return [
        (route, *(column[job] for column in columns))
        for job, route in zip(jobs, routes, strict=True)
    ]


def same_operations(old: Instance, new: Instance, jobs: dict[int, int]) -> dict[int, int]:
    """By new operation: the old one."""
    pairs, routes = dict[int, int](), (_Routes(old), _Routes(new))
    for both in jobs.items():
        then, since = (own.of(job) for own, job in zip(routes, both, strict=True))
        pairs |= {since.first + b: then.first + a for a, b in _same_steps(then, since).items()}
    return pairs


class _Route(NamedTuple):
    first: int  # its first operation
    labels: list[str]
    machines: list[frozenset[str]]
    durations: list[int | float]  # the least

    @property
    def is_counted(self) -> bool:
        """Its steps are 1, 2, 3, as they also are where the user gives no labels."""
        return self.labels == list(map(str, range(1, len(self.labels) + 1)))


class _Routes:
    def __init__(self, shop: Instance) -> None:
        self._flat, self._labels = (flat := flat_of(shop)), step_labels(shop)
        names = [spelling(_COPY.sub("", name)) for name in shop.machine_names]
        by_option = [names[machine] for machine in flat.machine.tolist()]
        bounds = pairwise(flat.first_option.tolist())
        self._machines = [frozenset(by_option[first:stop]) for first, stop in bounds]
        for op, fact in flat.facts_of.items():
            self._machines[op] = (
                frozenset(names[each] for each in fact.routed) or self._machines[op]
            )
        self._durations = flat.times(flat.shortest)

    def of(self, job: int) -> _Route:
        ops = slice(*self._flat.first[job : job + 2].tolist())
        return _Route(ops.start, self._labels[ops], self._machines[ops], self._durations[ops])


def _same_steps(then: _Route, since: _Route) -> dict[int, int]:
    """By place. Steps go by the user's labels, and where there may be none by their content."""
    places = {label: place for place, label in enumerate(since.labels)}
    found = {place: places[label] for place, label in enumerate(then.labels) if label in places}
    if not (then.is_counted or since.is_counted):
        is_renumbered = not found and then.labels[1:] and then.machines == since.machines
        return {place: place for place in range(len(then.labels))} if is_renumbered else found
    agree = all(then.machines[old] & since.machines[new] for old, new in found.items())
    is_labelled = then.labels == since.labels or then.is_counted != since.is_counted
    return found if found and agree and is_labelled else _by_content(then, since)


def _by_content(then: _Route, since: _Route) -> dict[int, int]:
    """Durations count only if none has changed. Of like steps, it is the first that get deleted."""
    old: Sequence[Hashable] = list(zip(then.machines, then.durations, strict=True))
    new: Sequence[Hashable] = list(zip(since.machines, since.durations, strict=True))
    if not (Counter(old) <= Counter(new) or Counter(new) <= Counter(old)):
        old, new = then.machines, since.machines
    if len(new) >= len(old):
        return align(old, new).pairs
    backwards = align(old[::-1], new[::-1]).pairs
    return {len(old) - 1 - one: len(new) - 1 - other for one, other in backwards.items()}
