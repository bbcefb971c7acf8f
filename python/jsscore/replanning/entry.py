"""An operation as an old plan has it, or as far as it has come."""

from typing import NamedTuple

from jsscore.model.facts import Fact
from jsscore.model.units import Exact


class Entry(NamedTuple):
    """By names, and on today's clock."""

    machine: str
    resources: tuple[str, ...]  # one for each need
    family: str
    start: Exact
    work: Exact  # without pauses
    fact: Fact  # its `nominal` is None only where the old plan does not tell

    @property
    def end(self) -> Exact:
        end: Exact = self.fact.end
        return end

    @property
    def done(self) -> Exact:
        """Of its work."""
        done: Exact = self.work - self.fact.left
        return done
