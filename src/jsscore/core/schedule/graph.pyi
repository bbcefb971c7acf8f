from jsscore.core.shop.shop import Shop
from jsscore.model.arrays import Indices

def share_waiting_for_pools(shop: Shop, sequence: Indices) -> float: ...
