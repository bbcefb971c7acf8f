from jsscore.core.shop.shop import Shop
from jsscore.model.arrays import Indices

def relink(shop: Shop, source: Indices, target: Indices, share: float, seed: int) -> Indices: ...
