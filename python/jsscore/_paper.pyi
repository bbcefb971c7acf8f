from jsscore._walk import Outcome, Task
from jsscore.methods.temperatures import Cooling
from jsscore.trace import Sample

def anneal(
    task: Task, side: int, cooling: Cooling, unit: float, max_samples: int
) -> tuple[Outcome, list[Sample]]: ...
