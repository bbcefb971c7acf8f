from collections.abc import Sequence

from jsscore.model.objectives import Terms
from jsscore.search.shop_arrays import ShopArrays

class Shop:
    def __init__(self, arrays: ShopArrays, objectives: Sequence[Terms]) -> None: ...
