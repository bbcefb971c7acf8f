"""Which jobs, steps, machines and resources of today's shop are those of an old one."""

import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Sequence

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
        """A count that rises from 1 renames "Lathe" to "Lathe #1", and one that falls does back."""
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
        found = align(_contents(old, ours, new), _contents(new, theirs, old))
        doubts = [ours[place] for place in sorted(found.doubtful) if ours[place] in begun]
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


def _contents(shop: Instance, jobs: list[int], other: Instance) -> list[Hashable]:
    """What tells these jobs apart, as far as the other shop has it too."""
    own, others, flat = labels_of(shop), labels_of(other), flat_of(shop)
    columns = [own.columns[heading] for heading in sorted(own.columns.keys() & others.columns)]
    columns += [shop.weights, *[shop.due_dates or ()] * bool(shop.due_dates and other.due_dates)]
    if own.quantities and others.quantities:
        return [tuple(column[job] for column in (own.quantities, *columns)) for job in jobs]
    options = (slice(*flat.first_option[flat.first[job : job + 2]]) for job in jobs)
    routes = ((*flat.times(flat.duration[each]),) for each in options)
    return [
        (route, *(column[job] for column in columns))
        for job, route in zip(jobs, routes, strict=True)
    ]


def _machine_names(shop: Instance) -> list[str]:
    """By option, without the numbers of copies."""
    names = [spelling(_COPY.sub("", name)) for name in shop.machine_names]
    return [names[machine] for machine in flat_of(shop).machine.tolist()]


def same_operations(
    old: Instance, new: Instance, jobs: dict[int, int], *, has_labels: bool
) -> dict[int, int]:
    """By new operation: the old one. `has_labels` says if the old shop was stored with its own.

    Steps go by the user's labels. Without labels, they go by their machines and their order.
    """
    flats, labels = (flat_of(old), flat_of(new)), (step_labels(old), step_labels(new))
    machines, pairs = (_machine_names(old), _machine_names(new)), dict[int, int]()

    def contents(side: int, ops: range) -> list[Hashable]:
        first = flats[side].first_option
        return [frozenset(machines[side][first[op] : first[op + 1]]) for op in ops]

    for both in jobs.items():
        ours, theirs = (range(*f.first[j : j + 2]) for f, j in zip(flats, both, strict=True))
        then, since = labels[0][ours.start : ours.stop], labels[1][theirs.start : theirs.stop]
        counted = [own == list(map(str, range(1, len(own) + 1))) for own in (then, since)]
        places = {label: place for place, label in enumerate(since)}
        found = {place: places[label] for place, label in enumerate(then) if label in places}
        if then != since and (all(counted) or not has_labels):
            found = align(contents(0, ours), contents(1, theirs)).pairs
        elif not found and (then[1:] or any(counted)) and contents(0, ours) == contents(1, theirs):
            found = {place: place for place in range(len(then))}  # the route is only numbered anew
        pairs |= {theirs[after]: ours[before] for before, after in found.items()}
    return pairs
