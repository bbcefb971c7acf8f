from jsscore._shop import Shop
from jsscore.flat import Indices

def decode(shop: Shop, sequence: Indices) -> tuple[int, int, bytearray]: ...
