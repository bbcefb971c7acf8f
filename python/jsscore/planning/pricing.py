"""From a replan's whole front to the points that a planner sees, and the one that is chosen."""

from dataclasses import replace

from jsscore.model.change_price import CHANGES, worth_its_changes
from jsscore.model.schedule import Schedule, arrays_of
from jsscore.result import Result

MAX_POINTS = 25
# Moving an operation changes up to three, so giving it another worker costs a third of the price.
RESTAFFING = 1 / 3


def at_price(result: Result, price: float) -> Result:
    """Its warm start must be the old plan, as that of a replan is."""
    result = _without_idle_restaffing(result, price)
    return _thinned(result, worth_its_changes(result, price))


def _without_idle_restaffing(result: Result, price: float) -> Result:
    """No objective counts who does what, so the search gives that up for any gain at all.

    A point goes if it beats the old plan only while its new workers cost nothing.
    """
    side, (old,) = result.objectives.index(CHANGES), result.warm_start
    before = arrays_of(old)

    def is_idle(point: Schedule) -> bool:
        arrays = arrays_of(point)
        if arrays.resources is None:
            return False
        restaffed = int(
            ((arrays.resources != before.resources).any(axis=1) & ~arrays.changed).sum()
        )
        gain = old.values[side - 1] - point.values[side - 1]
        net = gain - price * (point.values[side] - old.values[side])
        # Even the same workers may have their operations in another order.
        return point != old and 0 <= net < price * RESTAFFING * max(restaffed, 1)

    front = [point for point in result.front if not is_idle(point)]
    if len(front) < len(result.front) and all(p.values[side] > old.values[side] for p in front):
        front.insert(len(front) if side else 0, old)
    return replace(result, front=tuple(front))


def _thinned(result: Result, chosen: int) -> Result:
    """Both ends and the chosen point stay. Those go first that add least to their neighbours."""
    side = result.objectives.index(CHANGES)
    points = [(each.values[side], each.values[side - 1]) for each in result.front]
    places = list(range(len(points)))

    def area(at: int) -> float:
        """The area between it and the line from one of its neighbours to the other."""
        (x0, y0), (x1, y1), (x2, y2) = sorted(points[place] for place in places[at - 1 : at + 2])
        return abs((x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0))

    while len(places) > MAX_POINTS:
        inner = (at for at in range(1, len(places) - 1) if places[at] != chosen - 1)
        del places[min(inner, key=area)]
    front = tuple(result.front[place] for place in places)
    return replace(result, front=front, chosen=places.index(chosen - 1) + 1)
