"""Which work is too late for its job's due date, for the pictures."""

import numpy as np

from jsscore.model.arrays import Ticks
from jsscore.model.flat import Flat


def overdue_from(flat: Flat, never: int) -> Ticks | None:
    """By operation: the due date, less the longest wait that closes a branch from there on."""
    if flat.due is None:
        return None
    waits = flat.wait[flat.last][flat.job]
    for job in {int(flat.job[op]) for op in flat.follows}:
        ops = range(flat.first[job], flat.first[job + 1])
        waits[ops] = np.where(flat.has_successor[ops], 0, flat.wait[ops])
        for op in reversed(ops):
            for earlier in flat.predecessors(op):
                if earlier in ops:
                    waits[earlier] = max(waits[earlier], waits[op])
    times: Ticks = flat.due[flat.job] - waits
    return times if flat.undated is None else np.where(flat.undated[flat.job], never, times)
