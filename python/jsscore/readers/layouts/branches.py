"""Birgin's layout: a graph of arcs between operations, and then each operation's options."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush
from itertools import pairwise
from typing import TypeAlias

from jsscore.errors import quoted
from jsscore.model.connected import connected_parts
from jsscore.model.entities import Operation, Option
from jsscore.model.instance import Instance
from jsscore.model.limits import MAX_MACHINES, MAX_OPERATIONS, MAX_PARTS
from jsscore.readers.layouts import numbers
from jsscore.readers.layouts.lines import Line
from jsscore.readers.layouts.numbers import Misfit, Parts
from jsscore.readers.sheets.cells import Numbers

_LIMITS = {"operations": MAX_OPERATIONS, "arcs": MAX_PARTS, "machines": MAX_MACHINES}
_MAX_SHOWN = 20  # of the operations of a cycle

# By operation: those that it follows, each with the line of its arc.
Graph: TypeAlias = list[dict[int, int]]


def resembles(parts: Parts) -> bool:
    """Whether three in four of its rows are arcs or lists of options, which FJS has none of."""
    arcs = sum(len(row.words) == 2 for row in parts.rows)
    lists = sum(map(_lists_options, parts.rows))
    is_likely = lists >= (1 if len(parts.header.words) == 3 else 3)
    return is_likely and 4 * (arcs + lists) >= 3 * len(parts.rows)


def read(parts: Parts, name: str) -> Instance:
    n_operations, n_arcs, n_machines = numbers.sizes(parts.header, _LIMITS, may_be_none="arcs")
    graph = _graph(parts.rows[:n_arcs], n_arcs, n_operations)
    for row in (rows := parts.rows[n_arcs:]):
        if not _lists_options(row):
            cause = f"the header gives {n_arcs} arcs, and this is one more"
            is_arc = row is rows[0] and len(row.words) == 2
            raise Misfit(
                row.number, cause if is_arc else "the row does not hold the options that it counts"
            )
    numbers.expect_rows(
        parts, n_arcs + n_operations, f"{n_operations} operations and {n_arcs} arcs"
    )
    uses = ((row.number, machine) for row in rows for machine in row.words[1::2])
    machines = numbers.numbering("machine", uses, n_machines, usual=0)
    durations = Numbers((time for row in rows for time in row.words[2::2]), ".")
    job_of, steps = connected_parts(graph), dict[int, int]()
    routes: dict[int, list[Operation]] = {job: [] for job in job_of}
    for op in _in_order(graph):
        route = routes[job_of[op]]
        steps[op], after = len(route), tuple(steps[earlier] for earlier in graph[op])
        options = _options(rows[op], machines, durations)
        route.append(Operation(options, label=str(op), after=after))
    return Instance(routes.values(), name=name, machine_names=map(str, machines))


def _lists_options(row: Line) -> bool:
    return len(row.words) > 2 and len(row.words) == 1 + 2 * (numbers.whole(row.words[0]) or 0)


def _graph(arcs: list[Line], n_arcs: int, n_operations: int) -> Graph:
    graph: Graph = [{} for _ in range(n_operations)]
    for place, row in enumerate(arcs, 1):
        if len(row.words) != 2:
            raise Misfit(
                row.number,
                f"{len(row.words)} number(s), but this should be arc {place} of {n_arcs}, "
                "which is two operations",
            )
        for word in row.words:
            if (op := numbers.whole(word)) is None or op >= n_operations:
                raise Misfit(
                    row.number,
                    f"operation {quoted(word)} is not one of the {n_operations}, counted from 0",
                )
        graph[int(row.words[1])].setdefault(int(row.words[0]), row.number)
    return graph


def _options(row: Line, machines: range, durations: Numbers) -> tuple[Option, ...]:
    numbers.refuse_too_many_options(len(row.words) // 2, row.number)
    options: dict[int, Option] = {}
    for machine, word in zip(map(int, row.words[1::2]), row.words[2::2], strict=True):
        option = Option(machine - machines.start, numbers.duration(durations, word, row.number))
        if options.setdefault(machine, option) != option:
            cause = f"machine {machine} is an option twice, with different durations"
            raise Misfit(row.number, cause)
    return tuple(options.values())


def _in_order(graph: Graph) -> Iterator[int]:
    """Each operation after those that it follows, and otherwise as in the file."""
    sorter, ready = TopologicalSorter(dict(enumerate(graph))), list[int]()
    try:
        sorter.prepare()
    except CycleError as error:
        cycle = error.args[1]
        line = max(graph[later][earlier] for earlier, later in pairwise(cycle))
        shown = ", ".join(map(str, cycle[:_MAX_SHOWN])) + ", ..." * bool(cycle[_MAX_SHOWN:])
        raise Misfit(line, f"this arc closes a cycle of the operations {shown}") from None
    while sorter.is_active():
        for op in sorter.get_ready():
            heappush(ready, op)
        yield (op := heappop(ready))
        sorter.done(op)
