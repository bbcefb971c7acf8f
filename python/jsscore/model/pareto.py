"""Pareto filtering, on exact totals."""

from collections.abc import Iterable
from operator import itemgetter
from typing import Any, TypeVar

P = TypeVar("P", bound=tuple[Any, ...])


def non_dominated(points: Iterable[P]) -> list[P]:
    """The points that no other beats in its first two fields, by rising first field.

    Of equal points the earliest stays.

    >>> non_dominated([(3, 1), (1, 5), (2, 5), (3, 2)])
    [(1, 5), (3, 1)]
    """
    front: list[P] = []
    for point in sorted(points, key=itemgetter(0, 1)):
        if not front or point[1] < front[-1][1]:
            front.append(point)
    return front
