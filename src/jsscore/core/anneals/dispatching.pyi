from jsscore.core.anneals.chain import Outcome, Task
from jsscore.model.arrays import Ticks
from jsscore.search.fast.parameters import DispatchingParameters
from jsscore.search.fast.rules import Traits
from jsscore.search.fast.scalarisations import Scalarisation

def anneal_dispatching(
    task: Task,
    parameters: DispatchingParameters,
    scalarisation: Scalarisation,
    shop_traits: Traits,
    start: tuple[tuple[float, ...], list[float], Ticks],
) -> tuple[Outcome, tuple[float, ...]]: ...
