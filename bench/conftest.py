from collections.abc import Callable
from statistics import median
from time import perf_counter
from typing import Any

import pytest

SEEDS = 7


@pytest.fixture
def speed_up(benchmark: Any) -> Callable[..., float]:
    """How many times faster `run(fast, seed)` is than `run(slow, seed)`.

    The two take turns, so that a noisy machine slows both alike; the median ratio counts. A run
    may return how much work it did, and is then timed by the unit.
    """

    def measure(run: Callable[[Any, int], int | None], slow: Any, fast: Any) -> float:
        seconds: list[float] = []

        def timed(variant: Any) -> None:
            began = perf_counter()
            work = run(variant, 1 + len(seconds) // 2)
            seconds.append((perf_counter() - began) / (work or 1))

        benchmark.pedantic(lambda: timed(fast), setup=lambda: timed(slow), rounds=SEEDS)
        ratios = [a / b for a, b in zip(seconds[::2], seconds[1::2], strict=True)]
        benchmark.extra_info["ratios"] = ratios
        print(f"\n{benchmark.name}: {median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})")
        return median(ratios)

    return measure
