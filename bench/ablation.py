"""What each kind of anneal is worth: the gap without it, in the same time."""

from contextlib import AbstractContextManager
from dataclasses import replace

import click
import numpy as np

import jsscore
from common import gap, print_machine, print_table, stored_front, totals
from jsscore.search.fast.defaults import TEXTBOOK, tuned
from jsscore.search.fast.mixes import Mixes, without

NAMES = ("ft10", "la21", "la26", "la36", "abz7", "ta01", "ta21", "ta41", "ta51")


def leaving_out(kind: str) -> AbstractContextManager[None]:
    return tuned(
        lambda usual: replace(usual, mixes=Mixes(*(without(mix, kind) for mix in usual.mixes)))
    )


def run(name: str, left_out: str, seconds: float, seed: int) -> tuple[float, float]:
    with leaving_out(left_out):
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
    variants = ["nothing", *TEXTBOOK.mixes.for_a_pair]
    scores = np.array([
        [[run(name, kind, seconds, seed) for kind in variants] for seed in range(1, seeds + 1)]
        for name in names
    ])  # fmt: skip
    means = scores.mean(axis=(0, 1))
    errors = np.sqrt(scores.var(axis=1, ddof=1).mean(axis=0) / (seeds * len(names)))
    rows = [
        [kind, *(f"{mean:.3f} ±{error:.3f}" for mean, error in zip(*figures, strict=True))]
        for kind, *figures in zip(variants, means, errors, strict=True)
    ]
    print_table(["without", "mean gap, %", "makespan above the best known, %"], rows)


if __name__ == "__main__":
    main()
