"""Pairs the rows of two lists that have no names, by their content and their order."""

from collections import Counter, defaultdict, deque
from collections.abc import Hashable, Sequence
from typing import NamedTuple


class Alignment(NamedTuple):
    pairs: dict[int, int]  # by old place: the new one
    doubtful: set[int]  # old places that could as well have been paired otherwise


def align(old: Sequence[Hashable], new: Sequence[Hashable]) -> Alignment:
    """Equal rows are paired in turn. Any other is taken for an edit of what stood in its gap.

    >>> align("abcd", "bXd")
    Alignment(pairs={1: 0, 3: 2, 2: 1}, doubtful=set())
    >>> align("aa", "a").doubtful
    {0, 1}
    """
    pairs = _equal(old, new)
    then, since = Counter(old), Counter(new)
    old_gaps = _gaps(len(old), {place: place for place in pairs})
    new_gaps = _gaps(len(new), {place: before for before, place in pairs.items()})
    doubtful = set[int]()
    for anchor in old_gaps.keys() & new_gaps.keys():
        gone, added = old_gaps[anchor], new_gaps[anchor]
        pairs |= zip(gone, added, strict=False)
        # New rows at the very end are the usual way to add one.
        is_appended = len(added) > len(gone) and added[-1] == len(new) - 1
        doubtful |= set(gone if len(gone) != len(added) and not is_appended else ())
    lost = {old[place] for place in range(len(old)) if place not in pairs}
    alike = {row for row in lost if 0 < since[row] < then[row]}
    return Alignment(pairs, doubtful | {place for place, row in enumerate(old) if row in alike})


def _equal(old: Sequence[Hashable], new: Sequence[Hashable]) -> dict[int, int]:
    if len(old) == len(new) and Counter(old) != Counter(new):
        # Where one of several like rows is edited, the others stay in their places.
        staying = {place: place for place, row in enumerate(old) if row == new[place]}
        edited = [place for place in range(len(old)) if place not in staying]
        if {old[place] for place in edited}.isdisjoint(new[place] for place in edited):
            return staying
    places: dict[Hashable, deque[int]] = defaultdict(deque)
    for place, row in enumerate(new):
        places[row].append(place)
    return {place: places[row].popleft() for place, row in enumerate(old) if places[row]}


def _gaps(count: int, anchors: dict[int, int]) -> dict[int, list[int]]:
    """The unpaired places, by the old place of the last paired one before them."""
    gaps, anchor = defaultdict(list), -1
    for place in range(count):
        if place in anchors:
            anchor = anchors[place]
        else:
            gaps[anchor].append(place)
    return gaps
