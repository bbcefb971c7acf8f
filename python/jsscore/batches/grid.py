"""Expands fixed and varied settings into their distinct combinations."""

from collections.abc import Iterable, Mapping
from itertools import product
from math import prod
from typing import Any

from jsscore.errors import SettingsError, quoted
from jsscore.model.settings import DEFAULTS, Settings, checked, known_setting, why_unused

MAX_COMBINATIONS = 100_000


def combinations(fixed: Mapping[str, Any], vary: Mapping[str, Iterable[Any]]) -> list[Settings]:
    """A setting is left out where it has no effect, but must have one somewhere in the grid."""
    axes = {known_setting(name): [checked(name, value)] for name, value in fixed.items()}
    for name, values in vary.items():
        if known_setting(name) in fixed:
            raise SettingsError(f"{name} is both set and varied")
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise SettingsError(f"vary needs a list of values for {name}, not {quoted(values)}")
        axes[name] = [checked(name, value) for value in values]
    if not 0 < prod(map(len, axes.values())) <= MAX_COMBINATIONS:
        raise SettingsError(f"vary must give from 1 to {MAX_COMBINATIONS:,} combinations")
    grid: dict[Settings, None] = {}
    used = {name for name, values in axes.items() if values == [DEFAULTS[name]]}
    for values in product(*axes.values()):
        options = dict(zip(axes, values, strict=True))
        reasons = {name: why_unused(name, DEFAULTS | options) for name in options}
        effective = {name: value for name, value in options.items() if not reasons[name]}
        used |= effective.keys()
        grid[Settings(**effective)] = None
    for name in (name for name in axes if name not in used):
        raise SettingsError(f"{name} would have no effect: {reasons[name]}")
    return list(grid)
