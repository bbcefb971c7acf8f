"""Repeats the study of Osorio, Lasso and Ruiz (2012) on ft06, la02 and ft10, over many seeds."""

import tempfile
from pathlib import Path
from typing import Any

import click
import numpy as np
from matplotlib.figure import Figure

import jsscore
from common import RESULTS, print_machine, print_table, stored_front
from jsscore.batches.summary import Group, Summary
from jsscore.model.settings import CHOICES

SHOPS = [jsscore.load(name) for name in ("ft06", "la02", "ft10")]
NAMES = [shop.name for shop in SHOPS]
START_TEMPERATURES = [10, 84.11, 584.9]  # cold, the paper's, and Varadharajan and Rajendran's
OTHER_PAIRS = [
    ("mean_flow_time", "max_tardiness"),
    ("max_tardiness", "mean_tardiness"),
    ("tardy_jobs", "max_tardiness"),
    ("mean_tardiness", "mean_earliness"),
]


def study(runs: int, shops: list[jsscore.Instance] = SHOPS, **options: Any) -> list[list[Group]]:
    """For each setting, one group an instance."""
    with tempfile.TemporaryDirectory() as folder:
        store = Path(folder) / "runs.db"
        jsscore.batch(shops, runs=runs, store=store, **{"method": "paper"} | options)
        groups = jsscore.summary(store).groups
    each = len(groups) // len(shops)
    return [groups[setting::each] for setting in range(each)]


def ends(group: Group) -> np.ndarray:
    return np.array([front.min(axis=0) for front in group.fronts])


def settings_table(runs: int, vary: dict[str, list[Any]], **fixed: Any) -> None:
    """The means of the runs' best makespan and best mean flow time, with standard errors."""
    rows = []
    for groups in study(runs, vary=vary, **fixed):
        moves = np.mean([run["evaluations"] for run in Summary(groups[1:2]).rows(per_run=True)])
        cells = [
            ", ".join(f"{side.mean():.1f} ±{side.std() / runs**0.5:.1f}" for side in ends(group).T)
            for group in groups
        ]
        rows.append(
            [*(getattr(groups[0].settings, name) for name in vary), f"{moves:,.0f}", *cells]
        )
    print_table([*vary, "moves", *NAMES], rows)


def defaults(runs: int, figure: str) -> None:
    (groups,) = study(runs)
    axes = Figure((11, 3.4), layout="constrained").subplots(1, 3)
    rows = []
    for group, ax in zip(groups, axes, strict=True):
        name, spans = group.instance.name, ends(group)[:, 0]
        merged = np.array([each.values for each in group.merged_front])
        known = np.array(stored_front(name)) / (1, group.instance.n_jobs)
        ax.step(*known.T, "-", where="post", color="0.6", label="best known")
        ax.plot(*merged.T, "o", markersize=4, label=f"{runs:,} runs merged")
        ax.plot(*group.fronts[0].T, "x", label="one run (seed 1)")
        ax.set(title=name, xlabel="makespan", ylabel="mean flow time")
        rows.append([
            name, jsscore.instances()[name].best_known, f"{spans.min():g}",
            f"{(spans == spans.min()).mean():.1%}", f"{np.median(spans):g}",
            f"({merged[0, 0]:g}, {merged[0, 1]:.2f})",
            f"{np.mean(list(map(len, group.fronts))):.1f}",
        ])  # fmt: skip
    axes[0].figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    axes[0].figure.savefig(figure, dpi=100)
    header = [
        "instance",
        "optimum",
        "best",
        "runs at it",
        "median",
        "best point there",
        "points a run",
    ]
    print_table(header, rows)
    hits = sum(front[0, 0] == 655 and front[0, 1] <= 494.3 for front in groups[1].fronts)
    print(f"la02 runs that reach (655, 494.3): {hits} of {runs:,}\n")


def other_pairs(runs: int) -> None:
    """Points in a median run, and in the front of one run of the fast method."""
    rows = []
    for factor in (1.3, 2.0):
        shops = [shop.with_due_factor(factor) for shop in SHOPS]
        for groups in study(runs, shops, vary={"objectives": OTHER_PAIRS}):
            pair = groups[0].settings.objectives
            cells = [
                f"{np.median(list(map(len, group.fronts))):g} / "
                f"{len(jsscore.solve(group.instance, objectives=pair, seed=1).front)}"
                for group in groups
            ]
            rows.append([", ".join(pair), factor, *cells])
    print_table(["objectives", "due factor", *NAMES], rows)


@click.command(help=__doc__)
@click.option("--runs", default=50, help="Seeds for each row; the defaults get 20 times as many.")
@click.option("--figure", default=str(RESULTS / "paper-fronts.png"))
def main(runs: int, figure: str) -> None:
    RESULTS.mkdir(exist_ok=True)
    print_machine()
    defaults(20 * runs, figure)
    # 0.95 with 50, and 0.7 with 340, make as many moves as the paper's own setting.
    levels = {"alpha": [0.7, 0.95], "moves_per_level": [10, 50, 340]}
    settings_table(
        runs, {"start_temperature": START_TEMPERATURES[:2], **levels}, cooling="geometric"
    )
    settings_table(runs, {"start_temperature": START_TEMPERATURES, "beta": [0.01, 0.001]})
    settings_table(runs, {"beta": [0.0001]})
    settings_table(runs, {"temperature_rule": list(CHOICES["temperature_rule"])})
    settings_table(runs, {"delta": list(CHOICES["delta"])})
    settings_table(runs, {"start": ["lpt", "spt", "mwkr", "random"]})
    other_pairs(runs)


if __name__ == "__main__":
    main()
