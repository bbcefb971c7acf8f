"""The jobs' routes, from the forms that `Instance` takes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from jsscore.errors import InstanceError, quoted
from jsscore.model.arguments import index, keyed, listed, number, text
from jsscore.model.entities import Operation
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
    # The `id`s of durations that are checked. A table shares equal ones, and fractions are slow.
    checked: set[int] = field(default_factory=set)

    def add_pairs(self, operations: list[Any]) -> bool:
        """A whole route of plain pairs at once, if their durations have all been seen before."""
        if {*map(type, operations)} != {tuple} or {*map(len, operations)} != {2}:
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

    def add(self, operation: Any) -> None:
        """Checks a pair, a dictionary or an `Operation`. A ValueError says what is wrong."""
        if type(operation) is Operation:
            options = _options([(each.machine, each.duration) for each in operation.options])
            self._describe(operation.family, operation.wait, operation.label)
        elif type(operation) in (tuple, list) or not isinstance(operation, Mapping):
            options = [_option(operation)]
        else:
            fields = keyed(operation, ("options", "family", "wait"))
            options = _options(fields.get("options", ()))
            self._describe(fields.get("family", ""), fields.get("wait", 0), None)
        self.n_options.append(len(options))
        for machine, duration in options:
            self.machines.append(machine)
            self.durations.append(duration)
            if len(self.checked) < MAX_CHECKED:
                self.checked.add(id(duration))

    def _describe(self, family: Any, wait: Any, label: Any) -> None:
        """Records what the operation that is being added has besides its options."""
        op = len(self.n_options)
        if family := text("family", family):
            self.families[op] = family
        if wait := number("wait", wait):
            self.waits[op] = wait
        if label is not None:
            self.labels[op] = text("label", label)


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
                routes.add(operation)
            except ValueError as cause:
                raise InstanceError(f"job {job}, operation {step}: {cause}") from None
            if len(routes.machines) > MAX_OPTIONS:
                break
        if len(routes.machines) > MAX_OPTIONS:
            raise InstanceError(f"more than {MAX_OPTIONS:,} options, which is the limit")
    if not routes.lengths:
        raise InstanceError("the shop has no jobs")
    return routes


def _options(options: Any) -> list[tuple[int, Exact]]:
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
    return list(durations.items())


def _option(pair: Any) -> tuple[int, Exact]:
    try:
        machine, duration = pair
    except (TypeError, ValueError):
        raise ValueError(f"{quoted(pair)} is not a (machine, duration) pair") from None
    if type(machine) is not int or not 0 <= machine < MAX_MACHINES:
        machine = index("machine", machine, MAX_MACHINES)
    return machine, number("duration", duration)
