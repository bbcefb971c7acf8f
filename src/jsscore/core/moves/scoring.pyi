from jsscore.core.shop.shop import Shop
from jsscore.model.arrays import Indices
from jsscore.search.fast.parameters import NeighbourhoodParameters

def score_neighbours(
    shop: Shop,
    sequence: Indices,
    parameters: NeighbourhoodParameters,
    simd: int,
    capacity: int,
    passes: int = 1,
) -> list[tuple[int, int, Indices]]: ...
