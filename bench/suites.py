"""Sets of shops that the comparisons run, and how the fronts of several solvers are scored."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from itertools import chain
from typing import NamedTuple

import numpy as np

from common import BENCHMARK_SET, gap, print_table, stored_front
from jsscore import Instance
from jsscore.model.objectives import DEFAULT_OBJECTIVES
from jsscore.model.pareto import non_dominated
from variants import TICKS, TICKS_OF_FORMAT_3, shop_named

Front = list[tuple[float, float]]  # of a single objective, its value twice

FIVE = ("ft10", "la21", "la36", "abz7", "ta21")
SUITES = {
    "classics": BENCHMARK_SET,
    "textbook": ["ft10", "la21", "la26", "la36", "abz7", "ta01", "ta21", "ta41", "ta51"],
    "ticks": [*FIVE, *(f"{name}+{tick}" for tick in TICKS for name in FIVE)],
    "ticks3": [*FIVE, *(f"{name}+{tick}" for tick in TICKS_OF_FORMAT_3 for name in FIVE)],
    "breaks": [f"{name}+breaks" for name in FIVE],
    "plants": [f"plant{orders}" for orders in (40, 100, 300, 800)],
    "crews": [
        f"plant{orders}+{workers}"
        for workers in ("crew", "skills", "setters")
        for orders in (40, 300)
    ],
    "alternatives": [
        f"plant{orders}+alternatives{tick}" for tick in ("", "+downtime") for orders in (100, 300)
    ],
}


class Case(NamedTuple):
    shop: Instance
    objectives: tuple[str, ...]
    known: Front  # the best known front, if one is stored

    @property
    def changes(self) -> str:
        return self.shop.name.partition("+")[2]


Solver = Callable[[Case, int], Front]  # with a seed


def cases(names: tuple[str, ...], objectives: str | None = None) -> Iterator[Case]:
    """Without objectives, a shop with due dates of its own gets makespan and weighted tardiness."""
    for name in chain(*(SUITES.get(each, [each]) for each in names)):
        shop, (base, *changes) = shop_named(name), name.split("+")
        is_dated = shop.due_dates and base not in BENCHMARK_SET
        usual = ("makespan", "weighted_tardiness") if is_dated else DEFAULT_OBJECTIVES
        chosen = tuple(objectives.split(",")) if objectives else usual
        fits = chosen == DEFAULT_OBJECTIVES and set(changes) <= {*TICKS, *TICKS_OF_FORMAT_3}
        known = [(span, flow / shop.n_jobs) for span, flow in stored_front(base)] if fits else []
        yield Case(shop, chosen, known)


def as_front(values: list[list[float]]) -> Front:
    return [(point[0], point[-1]) for point in values]


def compare(chosen: Iterator[Case], solvers: Mapping[str, Solver], seeds: int) -> None:
    """The solvers take turns. Prints their mean gaps, and the median ends of their fronts.

    The reference is the best known front together with all that these runs find.
    """
    gap_rows, end_rows, groups = [], [], defaultdict(list)
    for case in chosen:
        fronts = [[solve(case, seed + 1) for seed in range(seeds)] for solve in solvers.values()]
        reference = non_dominated(chain(case.known, *chain(*fronts)))
        gaps = np.array([[gap(front, reference) for front in own] for own in fronts])
        groups[case.changes].append(gaps)
        gap_rows.append([case.shop.name, *(f"{mean:.2f}" for mean in gaps.mean(axis=1))])
        ends = np.median([[np.min(front, axis=0) for front in own] for own in fronts], axis=1)
        cells = ("; ".join(f"{end:,.0f}" for end in own[: len(case.objectives)]) for own in ends)
        end_rows.append([case.shop.name, *cells])
    for changes, gaps in groups.items():
        gap_rows.append([f"mean {changes}".strip(), *_means_with_errors(np.array(gaps))])
    print_table(["gap, %", *solvers], gap_rows)
    print_table(["least of each objective", *solvers], end_rows)


def _means_with_errors(gaps: np.ndarray) -> list[str]:
    """From gaps by case, solver and seed. The standard error is that of the seeds."""
    n_cases, _, seeds = gaps.shape
    means = gaps.mean(axis=(0, 2))
    if seeds == 1:
        return [f"{mean:.2f}" for mean in means]
    errors = np.sqrt(gaps.var(axis=2, ddof=1).mean(axis=0) / (seeds * n_cases))
    return [f"{mean:.2f} ±{error:.2f}" for mean, error in zip(means, errors, strict=True)]
