"""How many threads to run."""

import math
import os
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from jsscore.model.settings import MAX_THREADS, whole_number

MEMBERSHIP, HIERARCHIES = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def thread_count(threads: int | None) -> int:
    """By default the cores that this process may use, within a container's quota."""
    if threads is not None:
        return whole_number("threads", threads, 1, MAX_THREADS)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MAX_THREADS, *map(math.ceil, _quotas()))


def _quotas() -> Iterator[float]:
    """In cores. Each group above ours limits it too, and a container may see its own as the top."""
    for line in _text(MEMBERSHIP).splitlines() or ["0::/", "1:cpu:/"]:
        _, controllers, group = [*line.split(":", 2), "", ""][:3]
        if controllers and "cpu" not in controllers.split(","):
            continue
        own = PurePosixPath(group.lstrip("/"))
        for level in (own, *own.parents):
            if controllers:  # version 1
                folders = [HIERARCHIES / name / level for name in (controllers, "cpu")]
                pairs = [
                    [_text(f / f"cpu.cfs_{name}_us") for name in ("quota", "period")]
                    for f in folders
                ]
            else:
                pairs = [_text(HIERARCHIES / level / "cpu.max").split()]
            for pair in pairs:
                if len(pair) == 2 and all(each.isdecimal() and int(each) for each in pair):
                    yield int(pair[0]) / int(pair[1])


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="replace").strip()
    except OSError:
        return ""
