"""Jobs that wait for other jobs, which are their parts."""

from collections.abc import Iterable, Sequence
from graphlib import CycleError, TopologicalSorter

from jsscore.errors import InstanceError, quoted
from jsscore.model.arguments import at, index, listed
from jsscore.model.limits import MAX_PARTS

MAX_NAMED = 12


def read_parts(after: Iterable[Iterable[int]], names: Sequence[str]) -> dict[int, tuple[int, ...]]:
    """Of each job that has any, with every such job listed after those among its parts."""
    lists = listed("after", after)
    if len(lists) != len(names):
        raise InstanceError(f"after has {len(lists)} lists for {len(names)} jobs")
    parts, count = {}, 0
    for job, entry in enumerate(lists):
        with at(f"after[{job}]"):
            if own := {index("job", part, len(names)) for part in listed("it", entry)}:
                parts[job] = tuple(sorted(own))
        if (count := count + len(own)) > MAX_PARTS:
            raise InstanceError(f"after: more than {MAX_PARTS:,} jobs in all, which is the limit")
    try:
        return {job: parts[job] for job in TopologicalSorter(parts).static_order() if job in parts}
    except CycleError as error:
        cycle = [quoted(names[job]) for job in reversed(error.args[1])]
        if len(cycle) > MAX_NAMED:
            cycle[MAX_NAMED - 2 : -1] = ["..."]
        raise InstanceError(
            f"after: the jobs wait for each other in a cycle: {' after '.join(cycle)}"
        ) from None
