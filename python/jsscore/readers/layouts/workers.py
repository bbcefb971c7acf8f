"""FJSSP-W: the flexible format with a list of workers and their durations for each machine."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from jsscore.errors import quoted
from jsscore.model.entities import Need, Operation, Option
from jsscore.model.instance import Instance
from jsscore.model.limits import MAX_MACHINES, MAX_OPERATIONS, MAX_RESOURCES
from jsscore.readers.layouts import numbers
from jsscore.readers.layouts.lines import Line
from jsscore.readers.layouts.numbers import Misfit, Parts
from jsscore.readers.layouts.plain import is_fjs
from jsscore.readers.sheets.cells import Numbers

_LIMITS = {"jobs": MAX_OPERATIONS, "machines": MAX_MACHINES, "workers": MAX_RESOURCES}


class _Way(NamedTuple):
    """An option as the file words it."""

    line: int
    machine: str
    worker: str
    duration: str


def resembles(parts: Parts) -> bool:
    """Whether half its rows hold what they count, and no more of them would as FJS."""
    rows = parts.rows[:100]
    fitting = sum(map(_holds_a_route, rows))
    return fitting > 0 and 2 * fitting >= len(rows) and fitting >= sum(map(is_fjs, rows))


def read(parts: Parts, name: str) -> Instance:
    n_jobs, n_machines, n_workers = numbers.sizes(parts.header, _LIMITS)
    numbers.expect_rows(parts, n_jobs, f"{n_jobs} jobs")
    routes = list(map(_route, parts.rows))
    ways = [way for route in routes for own in route for way in own]
    machines = numbers.numbering(
        "machine", ((w.line, w.machine) for w in ways), n_machines, usual=1
    )
    workers = numbers.numbering("worker", ((w.line, w.worker) for w in ways), n_workers, usual=1)
    durations = Numbers((way.duration for way in ways), ".")
    needs = {number: (Need((place,)),) for place, number in enumerate(workers)}

    def operation(step: int, own: list[_Way]) -> Operation:
        numbers.refuse_too_many_options(len(own), own[0].line)
        options: dict[tuple[int, int], Option] = {}
        for way in own:
            machine, worker = int(way.machine), int(way.worker)
            time = numbers.duration(durations, way.duration, way.line)
            option = Option(machine - machines.start, time, needs=needs[worker])
            if options.setdefault((machine, worker), option).duration != time:
                cause = f"has worker {worker} on machine {machine} twice, with different durations"
                raise Misfit(way.line, f"operation {step} {cause}")
        return Operation(tuple(options.values()))

    return Instance(
        [[operation(*each) for each in enumerate(route, 1)] for route in routes],
        name=name,
        machine_names=map(str, machines),
        resource_names=map(str, workers),
    )


def _holds_a_route(row: Line) -> bool:
    try:
        return bool(_route(row))
    except Misfit:
        return False


def _route(row: Line) -> list[list[_Way]]:
    words, route = iter(row.words), list[list[_Way]]()

    def take(count: int) -> list[str]:
        if len(taken := list(islice(words, count))) < count:
            raise Misfit(row.number, f"the row ends within operation {len(route) + 1}")
        return taken

    def counted(what: str) -> int:
        [word] = take(1)
        if not (count := numbers.whole(word)):
            raise Misfit(row.number, f"{quoted(word)} cannot be the number of {what}")
        return count

    def ways() -> Iterator[_Way]:
        for _ in range(counted(f"machines of operation {len(route) + 1}")):
            [machine] = take(1)
            pairs = take(2 * counted(f"workers on a machine of operation {len(route) + 1}"))
            for worker, duration in zip(pairs[::2], pairs[1::2], strict=True):
                yield _Way(row.number, machine, worker, duration)

    for _ in range(counted("operations")):
        route.append(list(ways()))
    if left := sum(1 for _ in words):
        raise Misfit(row.number, f"{left} number(s) follow the {len(route)} operations it counts")
    return route
