from jsscore.core.anneals.chain import Outcome, Task
from jsscore.search.fast.parameters import NeighbourhoodParameters
from jsscore.search.fast.scalarisations import Scalarisation

def anneal_neighbourhood(
    task: Task,
    parameters: NeighbourhoodParameters,
    scalarisation: Scalarisation,
    hot: float,
    cold: float,
    simd: int,
) -> Outcome: ...
