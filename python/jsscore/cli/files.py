"""`jsscore check`, `convert`, `template` and `instances`"""

import os
import sys
from typing import Any

import click

from jsscore.cli.options import open_shop, reading_options
from jsscore.cli.terminal import FAILED, say, show_table
from jsscore.errors import OutputError
from jsscore.model import classics
from jsscore.readers.result_document import read_claims
from jsscore.writers.files import write_atomically
from jsscore.writers.layouts import LAYOUTS
from jsscore.writers.template import TEMPLATE
from jsscore.writers.workbook import workbook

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
@click.argument("path", metavar="FILE.xlsx")
def template(path: str) -> None:
    """Write a small workbook with every table, which solves as it is."""
    if os.path.lexists(path):
        raise OutputError(f"{path}: exists already, and is left as it is; give another name")
    if not path.lower().endswith(".xlsx"):
        raise OutputError(f"{path}: the template is a workbook, so its name must end in .xlsx")
    write_atomically(path, workbook(TEMPLATE))
    say(f"Written to {path}; try: jsscore plan {path} --out plan")


@click.command()
def instances() -> None:
    """List the classic instances with their makespan bounds."""
    rows = [(name, *map(str, classic)) for name, classic in classics.instances().items()]
    show_table(("name", "jobs", "machines", "lower bound", "best known"), rows, left=[0])
    say("Bounds as reported by the ScheduleOpt benchmarks project, August 2026.")
