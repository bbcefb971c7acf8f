"""An operation of an old plan or of a table from the floor."""

from typing import NamedTuple

from jsscore.errors import quoted
from jsscore.model.units import Exact


class Entry(NamedTuple):
    """By names, and in today's times."""

    job: str
    step: int  # from 0
    machine: str
    start: Exact
    end: Exact | None = None
    has_begun: bool = True  # it, its set-up, or something that waits for it
    choice: int | None = None  # the place of the old plan's option; -1 on another machine
    planned: tuple[str, ...] = ()  # the old plan's workers and tools, one for each need
    reported: tuple[str, ...] = ()  # those that a table names, in any order

    @property
    def place(self) -> str:
        """For messages."""
        return f"job {quoted(self.job)}, step {self.step + 1}"
