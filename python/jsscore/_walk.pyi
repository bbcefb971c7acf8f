from collections.abc import Callable
from typing import NamedTuple

from jsscore._shop import Shop
from jsscore.flat import Indices

class Point(NamedTuple):
    first: int
    second: int
    sequence: Indices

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
