"""What a shop is made of. Times are in the user's unit, and `Instance` checks the values."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from jsscore.model.units import Number

Cell: TypeAlias = str | int | float | None
SetupTime: TypeAlias = tuple[str | None, str, Number]  # from a family or the start, to a family


@dataclass(frozen=True, slots=True)
class Option:
    """One way to do an operation."""

    machine: int  # its place among the shop's machines
    duration: Number


@dataclass(frozen=True, slots=True)
class Operation:
    """One step of a job. The schedule picks one of its options."""

    options: tuple[Option, ...]
    family: str = ""
    wait: Number = 0
    label: str | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Job:
    """A route of operations, with what its order says."""

    name: str
    operations: tuple[Operation, ...] = field(default=(), repr=False)
    release: Number = 0
    due: Number | None = None
    weight: Number = 1
    after: tuple[int, ...] = ()  # the places of its parts among the shop's jobs
    product: Cell = field(default=None, compare=False)
    quantity: Cell = field(default=None, compare=False)
    columns: tuple[tuple[str, Cell], ...] = field(default=(), compare=False)


@dataclass(frozen=True, kw_only=True)
class Calendar:
    """When a machine is open, for `ShopBuilder.add_machine`.

    open, period: (from, to) stretches, which repeat every period from time 0. Without them, the
        machine is open but for `closed`.
    closed: (from, to) stretches that do not repeat.
    pausing: whether an operation may pause while the machine is closed.
    """

    open: Sequence[tuple[Number, Number]] | None = None
    period: Number | None = None
    closed: Sequence[tuple[Number, Number]] = ()
    pausing: bool = True

    def __post_init__(self) -> None:
        # A list could change after a machine has taken it, and an iterator can be read only once.
        for name in ("open", "closed"):
            if isinstance(stretches := getattr(self, name), list | tuple | Iterator):
                pairs = (tuple(each) if isinstance(each, list) else each for each in stretches)
                object.__setattr__(self, name, tuple(pairs))


@dataclass(frozen=True, slots=True)
class Machine:
    """It does one operation at a time. Machines may share one calendar or tuple of set-ups."""

    name: str
    calendar: Calendar | None = field(default=None, hash=False)
    setups: tuple[SetupTime, ...] = field(default=(), hash=False, repr=False)
