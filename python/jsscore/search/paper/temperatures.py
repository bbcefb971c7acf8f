"""The published method's cooling laws, and its rules for the start temperature."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from jsscore.errors import SettingsError
from jsscore.model.settings import Settings

# Each rule's share of worse moves to accept, unless `acceptance` gives another.
ACCEPTANCE = {
    "osorio": 0.70,
    "varadharajan": 0.95,
    "abbasi": 0.80,
    "seckiner": 0.99,
    "rayward-smith": 0.60,
    "dowsland": 0.60,
}
HOT = 1e100  # accepts everything
MAX_PROBES = 64


class Cooling(NamedTuple):
    temperature: float
    end: float
    alpha: float
    length: int
    beta: float


class Probe(NamedTuple):
    """What a short random walk at one temperature met. Differences are in the unit of Δ."""

    rises: list[float]  # the accepted moves that made things worse
    rejected: int
    span: float  # from the best value met to the worst


Prober: TypeAlias = Callable[[float], Probe]


def cooling_from(settings: Settings, start: float) -> Cooling:
    end = settings.end_temperature or settings.end_ratio * start
    if end >= start:
        raise SettingsError(f"end_temperature must be below the start temperature, {start:g}")
    if settings.cooling == "geometric":
        return Cooling(start, end, settings.alpha, settings.moves_per_level, 0.0)
    if 1 + settings.beta * end == 1:
        raise SettingsError(f"beta {settings.beta:g} is too small ever to cool down to {end:g}")
    return Cooling(start, end, 1.0, 1, settings.beta)


def start_temperature(settings: Settings, one_percent: float, probe: Prober) -> float:
    """`one_percent` is 1% of the starting value, in the unit of Δ."""
    if settings.start_temperature:
        return settings.start_temperature
    rule = settings.temperature_rule
    share = settings.acceptance or ACCEPTANCE[rule]
    if rule in ("osorio", "varadharajan"):
        return settings.worsening * one_percent / -math.log(share)
    walk = probe(HOT)
    if not walk.rises:  # nothing is worse, so any temperature does
        return max(one_percent, 2 * (settings.end_temperature or 0))
    if rule == "abbasi":
        # exp is convex, so accepting the mean rise this often accepts at least this share.
        return math.fsum(walk.rises) / len(walk.rises) / -math.log(share)
    if rule == "seckiner":
        return walk.span / -math.log(share)
    if rule == "rayward-smith":
        return _scale_until(lambda seen: seen <= share, walk.span / -math.log(0.99), 1 / 1.5, probe)
    return _scale_until(lambda seen: seen >= share, min(walk.rises) / 10, 1.5, probe)


def _scale_until(
    reached: Callable[[float], bool], temperature: float, factor: float, probe: Prober
) -> float:
    for _ in range(MAX_PROBES):
        rises, rejected, _ = probe(temperature)
        if not (rises or rejected) or reached(len(rises) / (len(rises) + rejected)):
            break
        temperature *= factor
    return temperature
