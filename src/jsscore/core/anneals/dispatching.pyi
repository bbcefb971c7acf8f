from jsscore.core.anneals.chain import Outcome, Task
from jsscore.search.fast.parameters import DispatchingParameters
from jsscore.search.fast.rules import Traits
from jsscore.search.fast.scalarisations import Scalarisation

def anneal_dispatching(
    task: Task,
    parameters: DispatchingParameters,
    scalarisation: Scalarisation,
    shop_traits: Traits,
    start: tuple[tuple[float, ...], list[float]],
) -> tuple[Outcome, tuple[float, ...]]: ...
