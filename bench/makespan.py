"""The makespan alone against the best known, on the classic instances."""

import click
import numpy as np

import jsscore
from common import least, print_machine, print_table


def family(prefix: str, first: int, last: int) -> list[str]:
    return [f"{prefix}{number:0{1 if prefix == 'abz' else 2}}" for number in range(first, last + 1)]


SMALL = {"ft06, ft10, ft20": ["ft06", "ft10", "ft20"], "la01 to la25": family("la", 1, 25)}
LARGE = {
    "la36 to la40": family("la", 36, 40),
    "abz7 to abz9": family("abz", 7, 9),
    **{
        f"ta{first:02} to ta{first + 9}": family("ta", first, first + 9)
        for first in (1, 11, 21, 31)
    },
}


def excess(name: str, seconds: float, seed: int) -> float:
    """In percent."""
    bounds = jsscore.instances()[name]
    best = least("makespan", jsscore.load(name), bounds.lower_bound, seconds, seed)
    return 100 * (best.makespan / bounds.best_known - 1)


@click.command(help=__doc__)
@click.option("--seconds", default=10.0)
@click.option("--seeds", default=1)
def main(seconds: float, seeds: int) -> None:
    print_machine()
    found = {
        name: [excess(name, seconds, seed) for seed in range(1, seeds + 1)]
        for names in (SMALL | LARGE).values()
        for name in names
    }
    groups = SMALL | LARGE | {"la36 to ta40": [name for names in LARGE.values() for name in names]}
    rows = []
    for title, names in groups.items():
        runs = np.array([found[name] for name in names])
        worst = f"{runs.max():.2f} ({names[runs.max(axis=1).argmax()]})" if runs.any() else "0"
        rows.append([title, f"{(runs <= 0).sum()} of {runs.size}", f"{runs.mean():.2f}", worst])
    print_table(["instances", "runs at the best known", "mean excess, %", "worst, %"], rows)


if __name__ == "__main__":
    main()
