from jsscore.core.shop.shop import Shop
from jsscore.model.arrays import Indices

def balanced(
    shop: Shop, order: Indices, side: int, softness: float, fairness: float
) -> list[int]: ...
