"""A replan's front, cut down to as many points as a planner can choose from."""

from dataclasses import replace

from jsscore.model.change_price import CHANGES
from jsscore.result import Result

MAX_POINTS = 25


def thinned(result: Result, chosen: int) -> Result:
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
