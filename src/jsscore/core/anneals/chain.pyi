from collections.abc import Callable
from typing import NamedTuple

from jsscore.core.shop.shop import Shop
from jsscore.model.arrays import Indices

class Point(NamedTuple):
    first: int
    second: int
    sequence: Indices

    def total(self, side: int) -> int: ...

class Task(NamedTuple):
    shop: Shop
    start: Indices
    seed: int
    stream: int
    evaluations: int  # at most
    known: list[Point]  # what these match or dominate is not kept
    should_stop: Callable[[], bool]

class Outcome(NamedTuple):
    best: Point
    found: list[Point]
    evaluations: int
