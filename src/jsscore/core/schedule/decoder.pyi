from jsscore.core.shop.shop import Shop
from jsscore.model.arrays import Indices

def decode(shop: Shop, sequence: Indices) -> tuple[int, int, bytearray, bytes]: ...
