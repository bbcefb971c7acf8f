from jsscore.core.anneals.chain import Outcome, Task
from jsscore.search.fast.parameters import CriticalPathParameters

def anneal_critical_path(
    task: Task, parameters: CriticalPathParameters, temperature: float, side: int, free_delay: float
) -> Outcome: ...
