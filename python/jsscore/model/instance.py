"""The job shop to be scheduled."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import Any, TypeAlias

import numpy as np

from jsscore.errors import InstanceError, SettingsError, quoted
from jsscore.model.flat import flatten
from jsscore.model.limits import MAX_MACHINES, MAX_OPERATIONS
from jsscore.model.units import Exact, Number, exact, from_ticks

Route: TypeAlias = Iterable[tuple[int, Number] | Sequence[Number]]


class Instance:
    """A job shop: for each job, its route of (machine, duration) pairs.

    Machines count from 0. Routes may differ in length and may revisit or skip machines, and
    durations may be zero or decimal. Two instances are equal when they differ at most in `name`
    and in how their named machines are numbered.

    >>> Instance([[(0, 3), (1, 2)], [(1, 4), (0, 1.5)]], job_names=["table", "chair"])
    <Instance: 2 jobs, 2 machines, 4 operations>
    """

    def __init__(
        self,
        jobs: Iterable[Route],
        *,
        name: str = "",
        job_names: Iterable[str] | None = None,
        machine_names: Iterable[str] | None = None,
        release_dates: Iterable[Number] | None = None,
        due_dates: Iterable[Number] | None = None,
        weights: Iterable[Number] | None = None,
    ) -> None:
        lengths, machines, durations = _operations(jobs)
        n_jobs, n_machines = len(lengths), max(machines) + 1
        if not isinstance(name, str):
            raise InstanceError(f"name must be text, not {quoted(name)}")
        self._name = name.encode(errors="replace").decode()
        self._job_names = _names("job_names", job_names, n_jobs)
        if len(self._job_names) > n_jobs:
            raise InstanceError(f"job_names has {len(self._job_names)} names for {n_jobs} jobs")
        self._machine_names = _names("machine_names", machine_names, n_machines)
        self._flat = flatten(
            lengths,
            machines,
            durations,
            _per_job("release_dates", release_dates, n_jobs) or [0] * n_jobs,
            _per_job("due_dates", due_dates, n_jobs, signed=True),
            _per_job("weights", weights, n_jobs) or [1] * n_jobs,
        )

    @property
    def name(self) -> str:
        """For titles; it has no part in equality."""
        return self._name

    @property
    def job_names(self) -> tuple[str, ...]:
        """The jobs' numbers from 0, unless names were given."""
        return self._job_names

    @property
    def machine_names(self) -> tuple[str, ...]:
        """The machines' numbers from 0, unless names were given."""
        return self._machine_names

    @property
    def n_jobs(self) -> int:
        """The number of jobs."""
        return len(self._job_names)

    @property
    def n_machines(self) -> int:
        """The number of machines, used or not."""
        return len(self._machine_names)

    @property
    def n_operations(self) -> int:
        """The number of operations in all jobs."""
        return len(self._flat.machine)

    @property
    def jobs(self) -> tuple[tuple[tuple[int, int | float], ...], ...]:
        """Each job's (machine, duration) pairs."""
        return self._routes

    @property
    def release_dates(self) -> tuple[int | float, ...]:
        """When each job can begin; 0 unless given."""
        return tuple(self._flat.times(self._flat.release))

    @property
    def due_dates(self) -> tuple[int | float, ...] | None:
        """When each job should be complete, or None."""
        return None if self._flat.due is None else tuple(self._flat.times(self._flat.due))

    @property
    def weights(self) -> tuple[int | float, ...]:
        """What each job counts for in weighted objectives; 1 unless given."""
        return tuple(from_ticks(w, self._flat.weight_scale) for w in self._flat.weight.tolist())

    def with_due_factor(self, factor: Number) -> "Instance":
        """A copy in which each job is due at its release plus `factor` times its work."""
        try:
            multiple = exact(factor)
        except ValueError as cause:
            raise SettingsError(f"due factor {cause}") from None
        dates = [
            exact(release) + multiple * exact(work)
            for release, work in zip(
                self.release_dates, self._flat.times(self._flat.work), strict=True
            )
        ]
        arguments = self._arguments()
        arguments["due_dates"] = dates
        return Instance(**arguments)

    def _arguments(self) -> dict[str, Any]:
        """What builds this instance again; also its form in JSON."""
        return {
            "name": self.name,
            "jobs": self.jobs,
            "job_names": self.job_names,
            "machine_names": self.machine_names,
            "release_dates": self.release_dates,
            "due_dates": self.due_dates,
            "weights": self.weights,
        }

    @cached_property
    def _routes(self) -> tuple[tuple[tuple[int, int | float], ...], ...]:
        flat = self._flat
        pairs = list(zip(flat.machine.tolist(), flat.times(flat.duration), strict=True))
        return tuple(map(tuple, flat.by_job(pairs)))

    @cached_property
    def _digest(self) -> str:
        """Identifies the content. Batch stores keep it, so its recipe must not change."""
        names = self.machine_names
        routes = [[(names[machine], time) for machine, time in route] for route in self.jobs]
        content = [routes, self.job_names, self.release_dates, self.due_dates, self.weights]
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and (self is other or self._digest == other._digest)

    def __hash__(self) -> int:
        return hash(self._digest)

    def __repr__(self) -> str:
        size = f"{self.n_jobs} jobs, {self.n_machines} machines, {self.n_operations} operations"
        return f"<Instance {self.name!r}: {size}>" if self.name else f"<Instance: {size}>"


def _listed(what: str, values: Any) -> list[Any]:
    if isinstance(values, str | bytes | Mapping | set) or not isinstance(values, Iterable):
        raise InstanceError(f"{what} must be a list, not {quoted(values)}")
    return list(islice(values, MAX_OPERATIONS + 1))


def _operations(jobs: Iterable[Route]) -> tuple[list[int], list[int], list[Exact]]:
    lengths: list[int] = []
    machines: list[int] = []
    durations: list[Exact] = []
    for job, route in enumerate(_listed("jobs", jobs)):
        operations = _listed(f"job {job}", route)
        if not operations:
            raise InstanceError(f"job {job} has no operations")
        if len(machines) + len(operations) > MAX_OPERATIONS:
            raise InstanceError(f"more than {MAX_OPERATIONS:,} operations, which is the limit")
        lengths.append(len(operations))
        for step, operation in enumerate(operations):
            try:
                machine, duration = _operation(operation)
            except ValueError as cause:
                raise InstanceError(f"job {job}, operation {step}: {cause}") from None
            machines.append(machine)
            durations.append(duration)
    if not lengths:
        raise InstanceError("the shop has no jobs")
    return lengths, machines, durations


def _operation(pair: Any) -> tuple[int, Exact]:
    try:
        machine, duration = pair
    except (TypeError, ValueError):
        raise ValueError(f"{quoted(pair)} is not a (machine, duration) pair") from None
    if isinstance(machine, float) and machine.is_integer():  # from an array of floats
        machine = int(machine)
    if (
        isinstance(machine, bool)
        or not isinstance(machine, int | np.integer)
        or not 0 <= machine < MAX_MACHINES
    ):
        raise ValueError(
            f"machine {quoted(machine)} is not a whole number from 0 to {MAX_MACHINES - 1:,}"
        )
    try:
        return int(machine), exact(duration)
    except ValueError as cause:
        raise ValueError(f"duration {cause}") from None


def _names(what: str, given: Iterable[str] | None, needed: int) -> tuple[str, ...]:
    if given is None:
        return tuple(map(str, range(needed)))
    names = _listed(what, given)
    if len(names) < needed:
        raise InstanceError(f"{what} has {len(names)} names, but {needed} are needed")
    for index, name in enumerate(names):
        if not isinstance(name, str) or not name.strip():
            raise InstanceError(f"{what}[{index}] must be text, and not blank: {quoted(name)}")
        if name.encode(errors="replace").decode() != name:
            raise InstanceError(f"{what}[{index}] is not valid Unicode: {quoted(name)}")
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise InstanceError(f"{what} holds {quoted(name)} {count} times")
    return tuple(map(str, names))


def _per_job(
    what: str, given: Iterable[Number] | None, n_jobs: int, *, signed: bool = False
) -> list[Exact] | None:
    if given is None:
        return None
    values = _listed(what, given)
    if len(values) != n_jobs:
        raise InstanceError(f"{what} has {len(values)} values for {n_jobs} jobs")
    numbers = []
    for job, value in enumerate(values):
        try:
            numbers.append(exact(value, signed=signed))
        except ValueError as cause:
            raise InstanceError(f"{what}[{job}]: {cause}") from None
    return numbers
