"""The jobs' routes, from the forms that `Instance` takes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias, cast

from jsscore.errors import InstanceError, quoted
from jsscore.model.arguments import index, keyed, listed, number, text
from jsscore.model.entities import Operation, Option
from jsscore.model.limits import MAX_MACHINES, MAX_OPERATIONS, MAX_OPTIONS, MAX_OPTIONS_OF_ONE
from jsscore.model.units import Exact, Number

Route: TypeAlias = Iterable[tuple[int, Number] | Sequence[Number] | Mapping[str, Any] | Operation]
MAX_CHECKED = 100_000


@dataclass
class Routes:
    lengths: list[int] = field(default_factory=list)  # by job
    n_options: list[int] = field(default_factory=list)  # by operation
    families: dict[int, str] = field(default_factory=dict)  # by operation, where it has one
    waits: dict[int, Exact] = field(default_factory=dict)  # likewise
    labels: dict[int, str] = field(default_factory=dict)  # likewise
    machines: list[int] = field(default_factory=list)  # by option
    durations: list[Exact] = field(default_factory=list)
    # The `id`s of some of those. A table shares equal ones, and a fraction is slow to check.
    checked: set[int] = field(default_factory=set)

    def add_pairs(self, operations: list[Any]) -> bool:
        """A whole route of plain pairs at once, if their durations have all been seen before."""
        if {*map(type, operations)} - {tuple, list} or {*map(len, operations)} != {2}:
            return False
        machines, durations = zip(*operations, strict=True)
        if {*map(type, machines)} != {int} or min(machines) < 0 or max(machines) >= MAX_MACHINES:
            return False
        if not self.checked.issuperset(map(id, durations)):
            return False
        self.n_options += [1] * len(machines)
        self.machines += machines
        self.durations += durations
        return True

    def add(self, operation: Operation) -> None:
        """One that `read_operation` has checked."""
        op = len(self.n_options)
        if operation.family:
            self.families[op] = operation.family
        if operation.wait:
            self.waits[op] = cast(Exact, operation.wait)
        if operation.label:
            self.labels[op] = operation.label
        self.n_options.append(len(operation.options))
        for option in operation.options:
            self.machines.append(option.machine)
            self.durations.append(cast(Exact, option.duration))
            if len(self.checked) < MAX_CHECKED:
                self.checked.add(id(option.duration))


def read_operation(operation: Any) -> Operation:
    """Checks a pair, a dictionary or an `Operation`, and makes its times exact."""
    label = None
    if type(operation) is Operation:
        options = _options([(each.machine, each.duration) for each in operation.options])
        family, wait, label = operation.family, operation.wait, operation.label
    elif type(operation) in (tuple, list) or not isinstance(operation, Mapping):
        return Operation((Option(*_option(operation)),))
    else:
        fields = keyed(operation, ("options", "family", "wait"))
        options = _options(fields.get("options", ()))
        family, wait = fields.get("family", ""), fields.get("wait", 0)
    label = None if label is None else text("label", label)
    return Operation(options, text("family", family), number("wait", wait), label)


def read_routes(jobs: Iterable[Route]) -> Routes:
    routes = Routes()
    for job, route in enumerate(listed("jobs", jobs)):
        operations = listed(f"job {job}", route)
        if not operations:
            raise InstanceError(f"job {job} has no operations")
        if len(routes.n_options) + len(operations) > MAX_OPERATIONS:
            raise InstanceError(f"more than {MAX_OPERATIONS:,} operations, which is the limit")
        routes.lengths.append(len(operations))
        for step, operation in enumerate(() if routes.add_pairs(operations) else operations):
            try:
                routes.add(read_operation(operation))
            except ValueError as cause:
                raise InstanceError(f"job {job}, operation {step}: {cause}") from None
            if len(routes.machines) > MAX_OPTIONS:
                break
        if len(routes.machines) > MAX_OPTIONS:
            raise InstanceError(f"more than {MAX_OPTIONS:,} options, which is the limit")
    if not routes.lengths:
        raise InstanceError("the shop has no jobs")
    return routes


def _options(options: Any) -> tuple[Option, ...]:
    pairs = listed("options", options)
    if not pairs:
        raise ValueError('it needs "options", with at least one (machine, duration) pair')
    if len(pairs) > MAX_OPTIONS_OF_ONE:
        raise ValueError(f"more than {MAX_OPTIONS_OF_ONE:,} options, which is the limit")
    durations: dict[int, Exact] = {}
    for pair in pairs:
        machine, duration = _option(pair)
        if durations.setdefault(machine, duration) != duration:
            raise ValueError(f"machine {machine} is an option twice, with different durations")
    return tuple(map(Option, durations, durations.values()))


def _option(pair: Any) -> tuple[int, Exact]:
    try:
        machine, duration = pair
    except (TypeError, ValueError):
        raise ValueError(f"{quoted(pair)} is not a (machine, duration) pair") from None
    if type(machine) is not int or not 0 <= machine < MAX_MACHINES:
        machine = index("machine", machine, MAX_MACHINES)
    return machine, number("duration", duration)
