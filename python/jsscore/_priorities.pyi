from jsscore._walk import Outcome, Task
from jsscore.methods.aims import Aim
from jsscore.methods.rules import Rule

def anneal_priorities(
    task: Task, aim: Aim, rule: Rule, bias: list[float], hot: float, kept: float, simd: int
) -> tuple[Outcome, tuple[float, float, float]]: ...
