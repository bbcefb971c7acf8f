from jsscore.core.anneals.chain import Outcome, Task
from jsscore.search.fast.parameters import ReinsertionParameters
from jsscore.search.fast.scalarisations import Scalarisation

def anneal_reinsertion(
    task: Task,
    parameters: ReinsertionParameters,
    scalarisation: Scalarisation,
    temperature: float,
    simd: int,
) -> Outcome: ...
