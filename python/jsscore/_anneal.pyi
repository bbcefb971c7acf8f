from jsscore._walk import Outcome, Task
from jsscore.methods.aims import Aim

def anneal(task: Task, aim: Aim, hot: float, cold: float, simd: int) -> Outcome: ...
