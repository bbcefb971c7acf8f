from collections.abc import Sequence

from jsscore.model.objectives import Terms
from jsscore.search.shop_arrays import ShopArrays

class Shop:
    is_plain: bool  # an operation starts as soon as the two before it have ended

    def __init__(
        self, arrays: ShopArrays, objectives: Sequence[Terms], banking: bool = False
    ) -> None: ...
