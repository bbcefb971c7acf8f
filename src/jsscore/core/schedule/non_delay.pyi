from jsscore.core.shop.shop import Shop
from jsscore.model.arrays import Indices, Ticks

def dispatch(shop: Shop, rank: Ticks) -> Indices: ...
