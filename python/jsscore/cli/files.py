"""`jsscore check`, `convert` and `instances`"""

import sys
from typing import Any

import click

from jsscore.cli.options import open_shop, reading_options
from jsscore.cli.terminal import FAILED, say, show_table
from jsscore.model import classics
from jsscore.readers.result_document import read_claims
from jsscore.writers.layouts import LAYOUTS

MAX_FAULTS_SHOWN = 50


@click.command()
@click.argument("path", metavar="RESULT.json")
def check(path: str) -> int:
    """Verify a result's schedules and values."""
    claims = read_claims(path)
    faults = claims.faults()
    for fault in faults[:MAX_FAULTS_SHOWN]:
        say(fault)
    if faults:
        say(f"{path}: the check failed, with {len(faults)} fault(s)")
        return FAILED
    say(f"{path}: all {len(claims.front)} schedules are valid, with true values and none dominated")
    return 0


@click.command()
@click.argument("source", metavar="FILE|NAME")
@click.option("--to", "layout", type=click.Choice(list(LAYOUTS)), required=True)
@reading_options
def convert(source: str, layout: str, **options: Any) -> None:
    """Print an instance in another layout."""
    sys.stdout.write(LAYOUTS[layout](open_shop(source, options)))


@click.command()
def instances() -> None:
    """List the classic instances with their makespan bounds."""
    rows = [(name, *map(str, classic)) for name, classic in classics.instances().items()]
    show_table(("name", "jobs", "machines", "lower bound", "best known"), rows, left=[0])
    say("Bounds as reported by the ScheduleOpt benchmarks project, August 2026.")
