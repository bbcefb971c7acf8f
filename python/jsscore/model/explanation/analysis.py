"""All that is worked out for one schedule. Each part waits until it is first asked for."""

from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from jsscore.model.explanation.alone import Alone, Verdict
from jsscore.model.explanation.arrivals import Arrivals, arrivals_of
from jsscore.model.explanation.bottleneck import CriticalPaths, bottleneck_of, busiest_of, loads_of
from jsscore.model.explanation.clocks import Clocks
from jsscore.model.explanation.latest_starts import latest_starts
from jsscore.model.explanation.ledger import Ledger
from jsscore.model.explanation.records import Bottleneck, Time
from jsscore.model.flat import Flat
from jsscore.model.schedule import Schedule, arrays_of
from jsscore.model.units import from_ticks

# By shop and job. An order alone is the same in every point of a front.
_VERDICTS: WeakKeyDictionary[Flat, dict[int, Verdict]] = WeakKeyDictionary()


class Analysis:
    """lateness: by job in ticks, and 0 unless it is late."""

    def __init__(self, schedule: Schedule) -> None:
        self.shop, self._arrays = schedule.instance, arrays_of(schedule)
        flat = self._flat = self._arrays.flat
        self._completions = self._due = self._arrays.completions
        if flat.due is not None:
            undated = False if flat.undated is None else flat.undated
            self._due = np.where(undated, self._completions, flat.due)
        self.lateness = np.maximum(self._completions - self._due, 0)
        self._late: list[int] = np.flatnonzero(self.lateness).tolist()

    def time(self, ticks: int | None) -> Time | None:
        return None if ticks is None else from_ticks(ticks, self._flat.time_scale)

    @cached_property
    def ledger(self) -> Ledger:
        return Ledger(self.shop, self._arrays, self._clocks, self._arrivals, self._late)

    @cached_property
    def bottleneck(self) -> Bottleneck | None:
        shop, arrays, clocks = self.shop, self._arrays, self._clocks
        loads = loads_of(shop, arrays, clocks)
        if not self._late:
            return busiest_of(shop, loads)
        paths = CriticalPaths(arrays, clocks, self._arrivals, self.ledger.queues, self._late)
        return bottleneck_of(shop, loads, paths, self.ledger.waiting) or busiest_of(shop, loads)

    @cached_property
    def latest_starts(self) -> list[int | None]:
        return latest_starts(self._arrays, np.maximum(self._due, self._completions))

    def alone(self, job: int) -> Verdict:
        known = _VERDICTS.setdefault(self._flat, {})
        if job not in known:
            known[job] = self._alone.verdict(job, int(self._due[job]))
        return known[job]

    @cached_property
    def _alone(self) -> Alone:
        return Alone(self._arrays)

    @cached_property
    def _arrivals(self) -> Arrivals:
        return arrivals_of(self._arrays)

    @cached_property
    def _clocks(self) -> Clocks:
        return Clocks(self._arrays)
