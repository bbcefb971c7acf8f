from jsscore.core.anneals.chain import Outcome, Task
from jsscore.model.arrays import Indices
from jsscore.search.fast.grid import Grid
from jsscore.search.fast.parameters import LagrangianParameters
from jsscore.search.fast.scalarisations import Scalarisation

def anneal_replicas(
    task: Task,
    parameters: LagrangianParameters,
    scalarisation: Scalarisation,
    grid: Grid,
    simd: int,
) -> tuple[Outcome, list[Indices]]: ...
