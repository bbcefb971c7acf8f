"""`jsscore solve`"""

from collections.abc import Callable
from functools import partial
from typing import Any

import click

from jsscore import solver
from jsscore.cli.options import (
    SectionedCommand,
    given_settings,
    open_shop,
    reading_options,
    settings_options,
)
from jsscore.cli.terminal import INTERRUPTED, note, progress_bar, say, show_table
from jsscore.model.findings import with_chosen
from jsscore.replanning.replan import replan
from jsscore.result import Result
from jsscore.search.run import Progress
from jsscore.writers import display
from jsscore.writers.folder import prepare_folder


@click.command(cls=SectionedCommand)
@click.argument("source", metavar="FILE|NAME")
@settings_options
@click.option("--out", metavar="DIR", help="Write the result, tables, pictures and report here.")
@click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON document.")
@click.option("--seed", type=int, help="Drawn at random if not given.")
@click.option("--threads", type=int, help="All available cores if not given.")
@click.option("--warm-start", metavar="RESULT.json", help="Begin from this result's schedules.")
@click.option(
    "--point",
    type=int,
    metavar="N",
    help="The point to choose, from 1, in place of the balanced one. With --replan: the old "
    "plan's point to follow, in place of its chosen one.",
)
@click.option("--replan", metavar="OLD.json", help="Keep what has begun of this result's plan.")
@click.option("--now", metavar="TIME", help="A time in the shop's unit, a date, or now.")
@click.option(
    "--begun",
    metavar="FILE",
    help="What has really begun: job, step, machine, start, and any workers and tools.",
)
@reading_options
@click.option("--trace", is_flag=True, help="Record each phase's course in the JSON.")
def solve(
    source: str, out: str | None, as_json: bool, warm_start: str | None, **options: Any
) -> int:
    """Find the front of a file or a classic instance."""
    is_replan = options["replan"] is not None or options["begun"] is not None
    if is_replan != (options["now"] is not None):
        raise click.UsageError("--now goes with --replan or --begun, and they need it")
    old = None if options["replan"] is None else Result.load(options["replan"])
    point = options["point"]
    if point is not None and (point < 1 or not (old or out)):
        raise click.UsageError("--point counts from 1, and goes with --out or --replan")
    shop = open_shop(source, options, like=old.instance if old else None)
    search: Callable[..., Result] = solver.solve
    if is_replan:
        replanning = {
            "now": options["now"],
            "begun": options["begun"],
            "point": point if old else None,
        }
        search, point = partial(replan, old=old, **replanning), None if old else point
    earlier = None if warm_start is None else Result.load(warm_start)
    if out is not None:
        prepare_folder(out)
    with progress_bar() as update:

        def show(progress: Progress) -> None:
            total = None if progress.fraction is None else 1
            text = f"{len(progress.values)} points, {progress.seconds:.1f} s"
            update(progress.fraction or 0, total, text)

        result = search(
            shop,
            warm_start=earlier,
            callback=show,
            **{name: options[name] for name in ("seed", "threads", "trace")},
            **given_settings(options),
        )
    if point is not None and point <= len(result.front):  # `write` refuses any other
        result = with_chosen(result, point)
    try:
        _print(result, as_json=as_json)
    finally:  # a closed pipe must not cost the files
        if out is not None:
            result.write(out, point=point)
    if out is not None and not as_json:
        say(f"Written to {out}; open report.html or plan.xlsx there.")
    return INTERRUPTED if result.interrupted else 0


def _print(result: Result, *, as_json: bool) -> None:
    for change in result.changes:
        note(f"replan: {change}")
    if as_json:
        print(result.to_json(), flush=True)
        return
    header, *rows = display.rows(result)
    say(display.title(result.instance))
    show_table(header, rows, left=[len(header) - 1])
    say(display.footer(result))
