"""`jsscore summary`"""

import sys
from collections import Counter
from typing import Any

import click

from jsscore.batches import summary as summing
from jsscore.batches.export import run_rows, write_summary
from jsscore.cli.terminal import say, show_table
from jsscore.model.objectives import OBJECTIVES
from jsscore.writers.tables import to_csv


@click.command()
@click.argument("store")
@click.option("--csv", "as_csv", is_flag=True, help="Print a header, then one row a run.")
@click.option("--out", metavar="DIR", help="Write CSV tables and attainment plots here.")
def summary(store: str, as_csv: bool, out: str | None) -> None:
    """Sum up a batch store."""
    summed = summing.summary(store)
    if out is not None:
        write_summary(summed, out)
    if as_csv:
        sys.stdout.write(to_csv(run_rows(summed)))
        return
    versions = {group.version for group in summed.groups}
    for group in summed.groups:
        _show(group, f" (jsscore {group.version})" if len(versions) > 1 else "")
    say(f"Spread is the interquartile range. {summed.reference}" if versions else "No runs yet.")


def _show(group: summing.Group, suffix: str) -> None:
    row = group.statistics()
    say(f"{group.instance.name}, {group.label}{suffix}: {row['runs']:,} runs")
    for error, count in Counter(summing.errors_of(group)).most_common(5):
        say(f"{count:,} failed: {error}")
    if group.runs:
        rows = [
            [OBJECTIVES[name].label, *_figures(row, f"best_{side} median_{side} spread_{side}")]
            for name, side in zip(group.settings.objectives, summing.SIDES, strict=False)
        ]
        if row["best_gap_percent"] is not None:
            gaps = [f"{row[f'{kind}_gap_percent']:.2f}%" for kind in ("best", "median")]
            rows.append(["gap to best known makespan", *gaps, ""])
        medians = {"hypervolume": "hypervolume", "IGD+": "igd_plus", "seconds": "seconds"}
        rows += [[name, "", f"{row[f'median_{key}']:.4f}", ""] for name, key in medians.items()]
        show_table(("", "best", "median", "spread"), rows, left=[0])
        points = (", ".join(map(_figure, each.values)) for each in group.merged_front)
        say("merged front: " + " ".join(f"({point})" for point in points))
    say()


def _figures(row: dict[str, Any], keys: str) -> list[str]:
    return [_figure(row[key]) for key in keys.split()]


def _figure(value: float) -> str:
    return f"{value:.6g}" if value < 1e5 else f"{value:.0f}"
