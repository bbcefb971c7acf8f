from jsscore.core.shop.shop import Shop

from jsscore.model.flat import Indices, Ticks

def dispatch(shop: Shop, rank: Ticks) -> Indices: ...
