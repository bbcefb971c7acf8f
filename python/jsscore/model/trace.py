"""The course of one phase of the published method."""

from dataclasses import dataclass

from jsscore.model.arrays import Floats, Ticks


@dataclass(frozen=True, eq=False)
class Trace:
    """The state before evenly spaced moves, at most 2,000 of them."""

    objective: str  # the one being annealed
    move: Ticks
    temperature: Floats
    current: Floats
    best: Floats
    accepted: Ticks  # how many moves were accepted so far
    points: Floats  # both values of the last accepted schedule, a row a sample
