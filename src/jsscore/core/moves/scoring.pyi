from jsscore.core.shop.shop import Shop

from jsscore.model.flat import Indices

def score_neighbours(
    shop: Shop, sequence: Indices, simd: int, capacity: int, passes: int = 1
) -> list[tuple[int, int, Indices]]: ...
