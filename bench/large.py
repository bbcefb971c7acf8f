"""Large shops: the time to a first front, and both ends against dispatching rules.

Give files, classic names or sizes such as 1000x100.
"""

import click
import numpy as np

from common import print_machine, print_table, timed_solve
from jsscore.model.objectives import DEFAULT_OBJECTIVES
from jsscore.search.problem import Problem
from variants import shop_named


def quality(name: str, limits: tuple[float, ...]) -> list[object]:
    shop = shop_named(name)
    problem = Problem(shop, DEFAULT_OBJECTIVES)
    rules = [problem.schedule(problem.by_rule(rule)).values for rule in ("spt", "lpt", "mwkr")]
    best_rule = np.min(rules, axis=0)
    cells, overruns = [], []
    for limit in limits:
        result, first_front, overrun = timed_solve(shop, DEFAULT_OBJECTIVES, limit, seed=1)
        overruns.append(f"{overrun:.1%}")
        span, flow = result.values.min(axis=0) / best_rule
        bound = " (bound)" if result.front[0].makespan == problem.makespan_bound else ""
        cells.append(f"{span:.3f}{bound}, {flow:.3f}")
    return [shop.name, f"{shop.n_operations:,}", f"{first_front:.2f}", *cells, ", ".join(overruns)]


@click.command(help=__doc__)
@click.argument("names", nargs=-1)
@click.option("--seconds", "limits", multiple=True, type=float, default=(1, 5, 20))
def main(names: tuple[str, ...], limits: tuple[float, ...]) -> None:
    print_machine()
    print_table(
        ["shop", "operations", "first front, s", *(f"{limit:g} s" for limit in limits), "overrun"],
        (quality(name, limits) for name in names or ("ta71", "1000x100")),
    )


if __name__ == "__main__":
    main()
