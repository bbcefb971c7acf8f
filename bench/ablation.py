"""What each kind of anneal is worth: the gap without it, in the same time."""

from dataclasses import replace

import click
import numpy as np

import jsscore
from common import gap, print_machine, print_table, stored_front, totals
from jsscore.search.fast.parameters import MIX, Share, tuned

NAMES = ("ft10", "la21", "la26", "la36", "abz7", "ta01", "ta21", "ta41", "ta51")


def run(name: str, without: str, seconds: float, seed: int) -> tuple[float, float]:
    # Not quite 0, so that some kind is always left.
    mix = {without: Share(1e-9, 1e-9, 1e-9, length=1)} if without in MIX else {}
    with tuned(lambda usual: replace(usual, mix=usual.mix | mix)):
        front = totals(jsscore.solve(jsscore.load(name), time_limit=seconds, seed=seed, threads=2))
    return gap(front, stored_front(name)), 100 * (
        front[0][0] / jsscore.instances()[name].best_known - 1
    )


@click.command(help=__doc__)
@click.argument("names", nargs=-1)
@click.option("--seconds", default=1.0)
@click.option("--seeds", default=3)
def main(names: tuple[str, ...], seconds: float, seeds: int) -> None:
    print_machine()
    names = names or NAMES
    variants = ["nothing", *MIX]
    scores = np.array([
        [[run(name, kind, seconds, seed) for kind in variants] for seed in range(1, seeds + 1)]
        for name in names
    ])  # fmt: skip
    means = scores.mean(axis=(0, 1))
    errors = np.sqrt(scores.var(axis=1, ddof=1).mean(axis=0) / (seeds * len(names)))
    rows = [
        [without, *(f"{mean:.3f} ±{error:.3f}" for mean, error in zip(*figures, strict=True))]
        for without, *figures in zip(variants, means, errors, strict=True)
    ]
    print_table(["without", "mean gap, %", "makespan above the best known, %"], rows)


if __name__ == "__main__":
    main()
