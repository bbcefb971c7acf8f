from jsscore.core.anneals.chain import Outcome, Task
from jsscore.search.fast.parameters import DispatchingParameters
from jsscore.search.fast.scalarisations import Scalarisation
from jsscore.search.fast.rules import Traits

def anneal_dispatching(
    task: Task,
    parameters: DispatchingParameters,
    scalarisation: Scalarisation,
    shop_traits: Traits,
    start: tuple[tuple[float, ...], list[float]],
    hot: float,
) -> tuple[Outcome, tuple[float, ...]]: ...
