"""The machine, worker or tool that limits a plan.

Orders often wait longest at their first machine, though hurrying it would only move the wait to
the true bottleneck. So each late order is followed back along its *critical path*: from every
operation to whatever let it start last, also through other orders. Where the path goes through a
queue, the work ahead counts against that queue's owner.

In a tight plan, however, chance decides between paths that are nearly as long. So the late orders'
own waiting for an owner is added to its delay, and the sum is weighted by its load.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from jsscore.model.arrays import Floats, Ticks
from jsscore.model.explanation.arrivals import Arrivals
from jsscore.model.explanation.chains import deciding_operations
from jsscore.model.explanation.clocks import Clocks
from jsscore.model.explanation.queues import Queues
from jsscore.model.explanation.records import Bottleneck, owners_of
from jsscore.model.instance import Instance, flat_of
from jsscore.model.schedule_arrays import ScheduleArrays
from jsscore.model.units import from_ticks


class CriticalPaths:
    """Those of some jobs, back to now. Each operation has one cause at most, so paths only merge.

    delays: by owner, the ticks of its work that the paths wait for, summed over the paths.
    """

    def __init__(
        self,
        arrays: ScheduleArrays,
        clocks: Clocks,
        arrivals: Arrivals,
        queues: Queues,
        jobs: Sequence[int],
    ) -> None:
        flat, deciding = arrays.flat, deciding_operations(arrays)
        set_up = arrays.timing.for_setups.after_work(queues.cleared, arrays.setups)
        has_queued = (queues.blocker >= 0) & (set_up > arrivals.ready) & ~flat.begun
        own = np.where(arrivals.part < 0, arrivals.source, deciding[arrivals.part])
        follows = (arrivals.handed >= np.maximum(arrivals.released, flat.now)) & ~flat.begun
        causes = np.where(has_queued, queues.blocker, np.where(follows, own, -1))
        self._causes: list[int] = causes.tolist()
        self._awaited: list[int] = np.where(has_queued, queues.awaited, -1).tolist()
        self._order: list[int] = arrays.order.tolist()
        self._ends: list[int] = deciding[list(jobs)].tolist()
        ahead = np.maximum(queues.blocker, 0)
        work = clocks.worked(ahead, np.full_like(ahead, flat.now), queues.cleared)
        self.delays = self._add_up(work + arrays.setups)

    def _add_up(self, times: Ticks) -> Counter[int]:
        paths, delays, own = Counter(self._ends), Counter[int](), times.tolist()
        for op in reversed(self._order):
            if count := paths.get(op):
                paths[self._causes[op]] += count
                if self._awaited[op] >= 0:
                    delays[self._awaited[op]] += count * own[op]
        return +delays

    def count_through(self, owner: int) -> int:
        """How many of the paths go through its queue."""
        through: set[int] = set()
        for op in self._order:
            if self._awaited[op] == owner or self._causes[op] in through:
                through.add(op)
        return sum(op in through for op in self._ends)


def bottleneck_of(
    shop: Instance, loads: Floats, paths: CriticalPaths, waiting: Mapping[int, int]
) -> Bottleneck | None:
    """None if the paths go through no queue."""
    if not paths.delays:
        return None
    delays = {owner: delay + waiting.get(owner, 0) for owner, delay in sorted(paths.delays.items())}
    owner = max(delays, key=lambda owner: delays[owner] * loads[owner])
    kind, name = owners_of(shop)[owner]
    time = from_ticks(waiting.get(owner, 0), flat_of(shop).time_scale)
    return Bottleneck(kind, name, float(loads[owner]), time, paths.count_through(owner))


def busiest_of(shop: Instance, loads: Floats) -> Bottleneck | None:
    """None if no work is left."""
    kind, name = owners_of(shop)[int(loads.argmax())]
    return Bottleneck(kind, name, float(loads.max()), 0, 0) if loads.any() else None


def loads_of(shop: Instance, arrays: ScheduleArrays, clocks: Clocks) -> Floats:
    """By owner, from now until the plan ends."""
    flat, holds = arrays.flat, arrays.holds
    ops = np.append(np.arange(len(arrays.starts)), holds.ops)
    owners = np.append(arrays.machines, shop.n_machines + holds.resources)
    nows, ends = np.full_like(ops, flat.now), np.append(arrays.ends, holds.ends)
    times = clocks.setting_up(ops, nows, ends) + clocks.worked(ops, nows, ends)
    busy = np.bincount(owners, times, shop.n_machines + flat.n_resources)
    end = max(int(arrays.completions.max()), flat.now)
    open_time = np.full(len(busy), end - flat.now)
    for first, calendars in ((0, flat.calendars), (shop.n_machines, flat.resource_calendars)):
        for each in calendars:
            open_time[first:][each.owners] = each.open_until(end) - each.open_until(flat.now)
    # Work that has begun may share a machine.
    loads: Floats = np.minimum(busy / np.maximum(open_time, 1), 1)
    return loads
