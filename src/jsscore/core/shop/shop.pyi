from collections.abc import Sequence

from jsscore.model.flat import Indices, Ticks
from jsscore.model.objectives import Terms

class Shop:
    def __init__(
        self,
        first: Indices,
        machine: Ticks,
        duration: Ticks,
        release: Ticks,
        objectives: Sequence[Terms],
    ) -> None: ...
