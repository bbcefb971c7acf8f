from collections.abc import Sequence

from jsscore.flat import Indices, Ticks

class Shop:
    def __init__(
        self,
        first: Indices,
        machine: Ticks,
        duration: Ticks,
        release: Ticks,
        objectives: Sequence[tuple[str, Ticks, Ticks]],
    ) -> None: ...
