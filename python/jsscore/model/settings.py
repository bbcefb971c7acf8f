"""The validated settings of a search."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Any

from jsscore.errors import SettingsError, quoted
from jsscore.model.instance import Instance, format_of
from jsscore.model.objectives import DEFAULT_OBJECTIVES, OBJECTIVES

CHOICES = {
    "method": ("fast", "paper", "exact"),
    "backend": ("compiled", "python"),
    "cooling": ("lundy-mees", "geometric"),
    "delta": ("percent", "absolute"),
    "temperature_rule": (
        "osorio",
        "varadharajan",
        "abbasi",
        "seckiner",
        "rayward-smith",
        "dowsland",
    ),
    "start": ("lpt", "spt", "mwkr", "random", "given"),
}
# Each lies strictly between 0 and this.
_UPPER_BOUNDS = {
    "time_limit": math.inf,
    "alpha": 1,
    "beta": math.inf,
    "start_temperature": 1e100,
    "worsening": 1e90,
    "acceptance": 1,
    "end_temperature": 1e100,
    "end_ratio": 1,
}
_COUNTS = ("evaluations", "moves_per_level")
FOR_ALL_METHODS = ("method", "objectives", "time_limit", "evaluations")
MAX_SEED = 2**63 - 1
MAX_THREADS = 1024


@dataclass(frozen=True)
class Settings:
    """Everything but the seed that decides a result. docs/method.md explains each field.

    The fields from `backend` on belong to the published method, and default to the paper's.
    """

    method: str = "fast"
    objectives: tuple[str, ...] = DEFAULT_OBJECTIVES
    time_limit: float | None = None
    evaluations: int | None = None
    backend: str = "compiled"
    cooling: str = "lundy-mees"
    beta: float = 0.001
    alpha: float = 0.95
    moves_per_level: int = 50
    delta: str = "percent"
    start_temperature: float | None = None
    temperature_rule: str = "osorio"
    worsening: float = 30.0
    acceptance: float | None = None
    end_temperature: float | None = None
    end_ratio: float = 0.002
    start: str = "lpt"

    def __post_init__(self) -> None:
        for name in DEFAULTS:
            object.__setattr__(self, name, checked(name, getattr(self, name)))
        for name in changed_settings(self):
            if reason := why_unused(name, vars(self)):
                raise SettingsError(f"{name} would have no effect: {reason}")
        if self.start_temperature and self.start_temperature <= (self.end_temperature or 0):
            raise SettingsError("end_temperature must be below start_temperature")
        irregular = [name for name in self.objectives if not OBJECTIVES[name].form.is_regular]
        if self.method == "exact" and irregular:
            raise SettingsError(
                f"the exact method refuses {irregular[0]}: its model may delay operations, so it "
                "would remove earliness by idling, while earliness is measured on earliest-start "
                "schedules; use the fast method"
            )


DEFAULTS: dict[str, Any] = {field.name: field.default for field in fields(Settings)}


def changed_settings(settings: Settings) -> dict[str, Any]:
    """Those that differ from their defaults."""
    return {name: value for name, value in vars(settings).items() if value != DEFAULTS[name]}


def format_of_run(shop: Instance, settings: Settings) -> int:
    """The earliest format of results and stores that holds such a run."""
    if any(OBJECTIVES[name].form.of_options for name in settings.objectives):
        return 3
    newer = len(settings.objectives) == 1 or "total_setup_time" in settings.objectives
    return max(format_of(shop), 2 if newer else 1)


def settings_from(options: Mapping[str, Any]) -> Settings:
    return Settings(**{known_setting(name): value for name, value in options.items()})


def known_setting(name: str) -> str:
    if name not in DEFAULTS:
        near = get_close_matches(str(name), DEFAULTS, n=1)
        hint = f"did you mean {near[0]}?" if near else f"there are {', '.join(DEFAULTS)}"
        raise SettingsError(f"there is no setting {quoted(name)}; {hint}")
    return name


def why_unused(name: str, values: Mapping[str, Any]) -> str | None:
    """Why a setting has no effect beside these values of all settings, if it has none."""
    if name not in FOR_ALL_METHODS and values["method"] != "paper":
        return f"it belongs to method paper, not {values['method']}"
    if name in ("alpha", "moves_per_level") and values["cooling"] != "geometric":
        return "it belongs to cooling geometric"
    if name == "beta" and values["cooling"] != "lundy-mees":
        return "it belongs to cooling lundy-mees"
    if name in ("temperature_rule", "worsening", "acceptance") and values["start_temperature"]:
        return "start_temperature is given"
    if name == "worsening" and values["temperature_rule"] not in ("osorio", "varadharajan"):
        return "it belongs to the temperature rules osorio and varadharajan"
    if name == "end_ratio" and values["end_temperature"]:
        return "end_temperature is given"
    return None


def whole_number(name: str, value: object, least: int, most: int) -> int:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        raise SettingsError(
            f"{name} must be a whole number from {least} to {most}, not {quoted(value)}"
        )
    return int(value)


def checked(name: str, value: Any) -> Any:
    """One setting's value in its normal form."""
    if value is DEFAULTS[name]:
        return value
    if name == "objectives":
        return _objectives(value)
    if name in CHOICES:
        return _choice(name, value, CHOICES[name])
    if name in _COUNTS:
        return whole_number(name, value, 1, 2**62)
    limit = _UPPER_BOUNDS[name]
    number: Any = value if isinstance(value, Real) and not isinstance(value, bool) else math.nan
    if not 0 < number < min(limit, 1e300):
        wanted = "above 0" if limit == math.inf else f"above 0 and below {limit:g}"
        raise SettingsError(f"{name} must be a finite number {wanted}, not {quoted(value)}")
    return float(number)


def _choice(name: str, value: object, choices: Iterable[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise SettingsError(f"{name} must be one of {', '.join(choices)}, not {quoted(value)}")
    return str(value)


def _objectives(value: object) -> tuple[str, ...]:
    names = [name.strip() for name in value.split(",")] if isinstance(value, str) else value
    if not isinstance(names, list | tuple) or len(names) not in (1, 2) or names[0] in names[1:]:
        raise SettingsError(
            f"objectives must be one name or two different ones, not {quoted(value)}"
        )
    return tuple(_choice("an objective", name, OBJECTIVES) for name in names)
