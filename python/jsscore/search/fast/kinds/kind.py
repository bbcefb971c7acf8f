"""What every kind of anneal has to say and to do."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar, TypeAlias

from jsscore.search.fast.planner import Planner
from jsscore.search.fast.population import Offspring

Anneal: TypeAlias = Callable[[], Offspring]


class Kind(ABC):
    name: ClassVar[str]  # its key in `SHARES`
    # Whether it gets more of the time in a loose shop than in a tight one. See shape.py.
    suits_loose_shops: ClassVar[bool] = False
    # Whether it lowers a maximum and nothing else. Then it rests once the lower bound is met.
    serves_maximum: ClassVar[bool] = False

    def __init__(self, planner: Planner) -> None:
        self.planner, self.problem, self.budget = planner, planner.problem, planner.budget
        self.parents, self.scalariser = planner.parents, planner.scalariser
        self.random, self.member = planner.random, planner.population.member

    @property
    def saturated_weight(self) -> float:
        """What it gains in the mix where only unsupported points are still missing."""
        return 0

    @property
    def affordability(self) -> float:
        """1 if the budget easily holds an anneal of a useful length, and 0 if it barely does."""
        return 1

    def supports(self) -> bool:
        """Whether it can work on this shop, for these objectives and within this budget."""
        return True

    @abstractmethod
    def plan(self, seconds: float) -> Anneal:
        """One anneal of about so many nominal seconds.

        It draws all that it needs now, so that its work touches nothing that is shared.
        """
