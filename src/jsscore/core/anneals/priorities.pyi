from jsscore.core.anneals.chain import Outcome, Task
from jsscore.search.fast.parameters import PriorityParameters
from jsscore.search.fast.rules import Rule
from jsscore.search.fast.scalarisations import Scalarisation

def anneal_priorities(
    task: Task,
    parameters: PriorityParameters,
    scalarisation: Scalarisation,
    start: tuple[Rule, list[float], float],
    hot: float,
    simd: int,
) -> tuple[Outcome, tuple[float, float, float]]: ...
