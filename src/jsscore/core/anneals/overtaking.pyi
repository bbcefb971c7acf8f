from jsscore.core.anneals.chain import Outcome, Task
from jsscore.search.fast.scalarisations import Scalarisation

def anneal_overtaking(
    task: Task, scalarisation: Scalarisation, now: int, least: float, most: float
) -> Outcome: ...
