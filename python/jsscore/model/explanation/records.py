"""What an explanation states. All times are in the user's unit."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from jsscore.model.instance import Instance, labels_of

Time: TypeAlias = int | float


class Owner(NamedTuple):
    """What has a queue. Owners are numbered: the machines, and then the workers and tools."""

    kind: Literal["machine", "worker", "tool"]
    name: str


def owners_of(shop: Instance) -> list[Owner]:
    tools = set(labels_of(shop).tools)
    return [Owner("machine", name) for name in shop.machine_names] + [
        Owner("tool" if resource in tools else "worker", name)
        for resource, name in enumerate(shop.resource_names)
    ]


@dataclass(frozen=True)
class Wait:
    """The open time for which an order waits for one machine, worker or tool.

    behind: (order, time) for a few of those that go first, the longest first.
    """

    kind: Literal["machine", "worker", "tool"]
    name: str
    time: Time
    behind: tuple[tuple[str, Time], ...]


@dataclass(frozen=True)
class TimeSpent:
    """Where an order's time goes, from time 0 until it is complete. The times add up to that.

    material: until the order, or one of its steps, is released.
    parts, last_part: until its parts are complete, and the name of the one that comes last.
    waits: for machines, workers and tools, the longest first.
    closed: nights and downtime, and open time too short for work that may not pause.
    work, setups: its own. A set-up counts only while the order waits for it.
    resting: the waits that its route asks for, such as cooling.
    past: in a replan, the time for which it waited before now.
    idle: the plan starts it later than it could, as with frozen work.
    """

    material: Time
    parts: Time
    last_part: str | None
    waits: tuple[Wait, ...]
    closed: Time
    work: Time
    setups: Time
    resting: Time
    past: Time
    idle: Time

    @property
    def shares(self) -> dict[str, Time]:
        """All the times under short headings, with the waits summed by kind. Some may be 0."""
        waits = {
            f"Waiting for {kind}s": sum(wait.time for wait in self.waits if wait.kind == kind)
            for kind in ("machine", "worker", "tool")
        }
        return {
            "Waiting before now": self.past,
            "Waiting for material": self.material,
            "Waiting for parts": self.parts,
            **waits,
            "Held back": self.idle,
            "Closed": self.closed,
            "Set-ups": self.setups,
            "Work": self.work,
            "Resting": self.resting,
        }


@dataclass(frozen=True)
class Bottleneck:
    """The machine, worker or tool that holds up the late orders most, or else the busiest.

    load: its work and set-ups as a share of its open time, from now until the plan ends.
    waiting: how long the late orders themselves wait for it in all.
    holds_up: how many of them it delays, also through their parts or the orders ahead of them.
    """

    kind: Literal["machine", "worker", "tool"]
    name: str
    load: float
    waiting: Time
    holds_up: int
