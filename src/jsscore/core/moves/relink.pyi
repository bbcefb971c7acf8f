from jsscore.core.shop.shop import Shop

from jsscore.model.flat import Indices

def relink(shop: Shop, source: Indices, target: Indices, share: float, seed: int) -> Indices: ...
