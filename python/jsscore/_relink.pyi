from jsscore._shop import Shop
from jsscore.flat import Indices

def relink(shop: Shop, source: Indices, target: Indices, share: float, seed: int) -> Indices: ...
