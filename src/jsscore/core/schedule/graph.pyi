from jsscore.core.shop.shop import Shop
from jsscore.model.arrays import Indices

def share_waiting_for_banks(shop: Shop, sequence: Indices) -> float: ...
