from jsscore._shop import Shop
from jsscore.flat import Indices, Ticks

def dispatch(shop: Shop, rank: Ticks) -> Indices: ...
