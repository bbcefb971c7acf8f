"""Where the time of some orders goes."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from jsscore.model.arrays import Ticks
from jsscore.model.explanation.arrivals import Arrivals
from jsscore.model.explanation.chains import chains_of
from jsscore.model.explanation.clocks import Clocks, grouped
from jsscore.model.explanation.queues import Queues
from jsscore.model.explanation.records import TimeSpent, Wait, owners_of
from jsscore.model.instance import Instance
from jsscore.model.schedule_arrays import ScheduleArrays
from jsscore.model.units import from_ticks

MAX_BEHIND = 5
_NONE = np.zeros(0, np.int64)


class Ledger:
    """Splits each link of these jobs' chains by cause.

    waiting: by owner, the ticks for which they wait for it.
    """

    def __init__(
        self,
        shop: Instance,
        arrays: ScheduleArrays,
        clocks: Clocks,
        arrivals: Arrivals,
        jobs: Sequence[int],
    ) -> None:
        self._shop, self._arrays, self._clocks = shop, arrays, clocks
        self._owners, self._arrivals = owners_of(shop), arrivals
        self._links = chains_of(arrays, arrivals, jobs)
        self._jobs = arrays.flat.job[self._links.ops].astype(np.int64)
        self.queues = Queues(arrays, clocks, arrivals.ready, shop.n_machines)
        ops, _, ready, start, _, _ = self._links
        present = np.clip(arrays.flat.now, ready, start)
        cleared = np.clip(self.queues.cleared[ops], present, start)
        self._add_up(present, cleared, self._split_queueing(present, cleared))

    def _split_queueing(self, begins: Ticks, ends: Ticks) -> Ticks:
        """Notes what each link waits for between these times, and returns the open time."""
        queueing = np.flatnonzero(begins < ends)
        machines = self._arrays.machines[self._links.ops[queueing]].astype(np.int64)
        self._lows, self._highs = np.zeros((2, len(begins)), np.int64)
        self._lows[queueing] = lows = self.queues.positions(machines, begins[queueing])
        self._highs[queueing] = highs = self.queues.positions(machines, ends[queueing])
        self.waiting = Counter[int]()
        causes = [(_NONE, _NONE, _NONE)]
        for owner, waits, times in self.queues.causes(machines, lows, highs):
            self.waiting[owner] += sum(times.tolist())
            causes.append((self._jobs[queueing[waits]], np.full_like(waits, owner), times))
        jobs, self._cause_owners, self._cause_times = map(np.concatenate, zip(*causes, strict=True))
        self._causes_of, self._links_of = dict(grouped(jobs)), dict(grouped(self._jobs))
        return self._highs - self._lows

    def _add_up(self, present: Ticks, cleared: Ticks, queued: Ticks) -> None:
        arrays, clocks, flat = self._arrays, self._clocks, self._arrays.flat
        ops, since, ready, start, worked, until = self._links
        released = np.clip(self._arrivals.released[ops], since, ready)
        setups = clocks.setting_up(ops, cleared, start)
        unused = clocks.open_time(clocks.before[ops], cleared, start) - setups
        unpausing = [m for each in flat.calendars if not each.pausing for m in each.owners]
        must_fit = np.isin(arrays.machines[ops], unpausing) & (arrays.durations[ops] > 0)
        idle = np.where(must_fit, 0, unused)
        work = clocks.worked(ops, start, worked)
        # Begun work may have been done in closed time.
        least = np.minimum(arrays.durations[ops] - (arrays.ends[ops] - worked), worked - start)
        work = np.where(flat.begun[ops], np.maximum(work, least), work)
        by_link = {
            "material": released - since,
            "parts": ready - released,
            "past": present - ready,
            "idle": idle,
            "setups": setups,
            "work": work,
            "resting": until - worked,
            "closed": worked - present - queued - idle - setups - work,
        }
        self._totals = {name: np.zeros_like(flat.release) for name in by_link}
        for name, times in by_link.items():
            np.add.at(self._totals[name], self._jobs, times)

    def time_spent(self, job: int) -> TimeSpent:
        scale, links = self._arrays.flat.time_scale, self._links_of[job]
        times = {name: from_ticks(int(own[job]), scale) for name, own in self._totals.items()}
        part = self._arrivals.part[self._links.ops[links[-1]]]
        last_part = self._shop.job_names[part] if times["parts"] else None
        return TimeSpent(last_part=last_part, waits=self._waits(job), **times)

    def _waits(self, job: int) -> tuple[Wait, ...]:
        scale, names = self._arrays.flat.time_scale, self._shop.job_names
        causes, links = self._causes_of.get(job, _NONE), self._links_of[job]
        owners, jobs, times = self.queues.ahead(self._lows[links], self._highs[links])
        pairs, times = _sums(owners * len(names) + jobs, times)
        owners, jobs = np.divmod(pairs, len(names))
        waits = []
        for owner, time in zip(
            *_sums(self._cause_owners[causes], self._cause_times[causes]), strict=True
        ):
            longest = np.flatnonzero(owners == owner)[:MAX_BEHIND]
            ahead = zip(jobs[longest].tolist(), times[longest].tolist(), strict=True)
            behind = tuple((names[other], from_ticks(ticks, scale)) for other, ticks in ahead)
            kind, name = self._owners[owner]
            waits.append(Wait(kind, name, from_ticks(int(time), scale), behind))
        return tuple(waits)


def _sums(keys: Ticks, times: Ticks) -> tuple[Ticks, Ticks]:
    """The distinct keys and their totals, the greatest total first."""
    distinct, places = np.unique(keys, return_inverse=True)
    totals = np.zeros_like(distinct)
    np.add.at(totals, places, times)
    order = np.argsort(-totals, kind="stable")
    return distinct[order], totals[order]
