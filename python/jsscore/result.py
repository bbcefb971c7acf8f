"""What a search returns."""

import math
from dataclasses import dataclass
from os import PathLike
from typing import TypeAlias

import numpy as np

from jsscore.errors import SettingsError, quoted
from jsscore.flat import Floats
from jsscore.instance import Instance
from jsscore.schedule import Schedule
from jsscore.settings import Settings
from jsscore.trace import Trace
from jsscore.version import VERSION

AnyPath: TypeAlias = str | PathLike[str]


# The writers build on this class, so its methods import them when called.
@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """A front, first objective ascending, and all that is needed to repeat it.

    Results come from `solve`, `Result.load` and `stored_results`; the constructor is not public.
    """

    instance: Instance
    settings: Settings
    seed: int
    front: tuple[Schedule, ...]
    evaluations: int
    seconds: float
    simd: str
    threads: int = 1
    proven: bool = False
    interrupted: bool = False
    warm_start: tuple[Schedule, ...] = ()
    trace: tuple[Trace, ...] = ()
    version: str = VERSION

    @property
    def method(self) -> str:
        return self.settings.method

    @property
    def objectives(self) -> tuple[str, str]:
        return self.settings.objectives

    @property
    def values(self) -> Floats:
        """A row for each point. `front[i].values` keeps integers beyond 2**53 exact."""
        return np.array([schedule.values for schedule in self.front], dtype=np.float64)

    def balanced(self) -> Schedule:
        """The point nearest to the best of both objectives, each scaled to the front's range."""
        return self.front[int(np.hypot(*self._scaled().T).argmin())]

    def by_weights(self, first: float, second: float) -> Schedule:
        """The point of least weighted sum, with each objective scaled to the front's range."""
        weights = [_number("a weight", first), _number("a weight", second)]
        if min(weights) < 0 or not 0 < max(weights) < math.inf:
            raise SettingsError("weights must be finite, not negative and not both 0")
        return self.front[int((self._scaled() @ weights).argmin())]

    def best_under(self, **cap: float) -> Schedule:
        """The best in one objective within a cap on the other: `best_under(makespan=700)`."""
        if len(cap) != 1 or not cap.keys() <= set(self.objectives):
            raise SettingsError(f"give one cap, on {' or '.join(self.objectives)}")
        ((name, limit),) = cap.items()
        _number("a cap", limit)
        side = self.objectives.index(name)
        rising = self.front[::-1] if side else self.front
        within = [schedule for schedule in rising if schedule.values[side] <= limit]
        if not within:
            raise SettingsError(
                f"no point has {name} at most {limit}; the least is {rising[0].values[side]}"
            )
        return within[-1]

    def to_json(self) -> str:
        from jsscore.document import dump

        return dump(self)

    def save(self, path: AnyPath) -> None:
        """Write the JSON document, atomically."""
        from jsscore.writers.files import write_atomically

        write_atomically(path, (self.to_json() + "\n").encode())

    @staticmethod
    def load(path: AnyPath) -> "Result":
        """Read a JSON document back, checking every schedule in it."""
        from jsscore.document import load

        return load(path)

    def write(self, folder: AnyPath) -> None:
        """Write what `--out` writes: the JSON, CSV tables, two pictures and report.html."""
        from jsscore.writers.folder import write_folder

        write_folder(self, folder)

    def _scaled(self) -> Floats:
        values = self.values
        ranges = np.ptp(values, axis=0)
        scaled: Floats = (values - values.min(axis=0)) / np.where(ranges > 0, ranges, 1)
        return scaled

    def __repr__(self) -> str:
        from jsscore.writers.display import as_text

        return as_text(self)

    def _repr_html_(self) -> str:
        from jsscore.writers.display import as_html

        return as_html(self)


def _number(what: str, value: object) -> float:
    if not isinstance(value, int | float | np.number) or value != value:
        raise SettingsError(f"{what} must be a number, not {quoted(value)}")
    return float(value)
