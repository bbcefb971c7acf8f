from jsscore._shop import Shop
from jsscore.flat import Indices

BEST_SIMD: int

def score_neighbours(
    shop: Shop, sequence: Indices, simd: int, capacity: int, passes: int = 1
) -> list[tuple[int, int, Indices]]: ...
