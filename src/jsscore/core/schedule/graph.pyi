from jsscore.core.shop.shop import Shop

from jsscore.model.flat import Indices

def decode(shop: Shop, sequence: Indices) -> tuple[int, int, bytearray]: ...
