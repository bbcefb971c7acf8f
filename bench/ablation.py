"""What a kind of anneal or a parameter is worth: the fronts with and without it, in the same time.

NAMES are suites of suites.py, such as textbook or plants, or shops as variants.py names them.
"""

from ast import literal_eval
from dataclasses import replace

import click

import jsscore
from common import THREADS, print_machine
from jsscore.search.fast.parameters import SHARES, Parameters, Share, tuned
from suites import Case, Front, Solver, as_front, cases, compare


def changed(trial: str) -> Parameters:
    """From changes such as "no reinsertion;lagrangian.rounds=3;dispatching=(1, 1, 2)"."""
    parameters, shares = Parameters(), dict(SHARES)
    for change in filter(None, trial.split(";")):
        name, _, value = change.partition("=")
        group, _, field = name.partition(".")
        if field:
            own = replace(getattr(parameters, group), **{field: literal_eval(value)})
            parameters = replace(parameters, **{group: own})
        elif value:
            shares[name] = Share(*literal_eval(value))
        else:
            kind = name.removeprefix("no ")
            shares[kind] = shares[kind]._replace(early=0, late=0)
            if hasattr(own := getattr(parameters, kind, None), "saturated_weight"):
                parameters = replace(parameters, **{kind: replace(own, saturated_weight=0)})
    return replace(parameters, mix=replace(parameters.mix, shares=shares))


def solver_with(parameters: Parameters, seconds: float) -> Solver:
    def solve(case: Case, seed: int) -> Front:
        options = {"objectives": case.objectives, "time_limit": seconds, "threads": THREADS}
        with tuned(parameters):
            return as_front(jsscore.solve(case.shop, seed=seed, **options).values.tolist())

    return solve


@click.command(help=__doc__)
@click.argument("names", nargs=-1, required=True)
@click.option("--objectives", help="By default, as the shop has due dates or not.")
@click.option("--seconds", default=1.0)
@click.option("--seeds", default=3)
@click.option(
    "--try",
    "trials",
    multiple=True,
    default=[f"no {kind}" for kind in SHARES if kind != "overtaking"],  # see replans.py for that
    help='Such as "no reinsertion;lagrangian.rounds=3". By default, without each kind in turn.',
)
def main(
    names: tuple[str, ...],
    objectives: str | None,
    seconds: float,
    seeds: int,
    trials: tuple[str, ...],
) -> None:
    print_machine()
    solvers = {each or "defaults": solver_with(changed(each), seconds) for each in ("", *trials)}
    compare(cases(names, objectives), solvers, seeds)


if __name__ == "__main__":
    main()
