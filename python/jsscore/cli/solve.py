"""`jsscore solve`"""

from collections.abc import Callable
from functools import partial
from typing import Any

import click

from jsscore import solver
from jsscore.cli.fronts import note_ignored_due_dates, search_progress, show_front
from jsscore.cli.options import (
    SectionedCommand,
    floor_options,
    given_settings,
    open_shop,
    reading_options,
    run_options,
    settings_options,
)
from jsscore.cli.terminal import INTERRUPTED, note, say
from jsscore.model.findings import with_chosen
from jsscore.replanning.replan import replan
from jsscore.result import Result
from jsscore.writers.folder import prepare_folder


@click.command(cls=SectionedCommand)
@click.argument("source", metavar="FILE|NAME")
@settings_options
@click.option("--out", metavar="DIR", help="Write the result, tables, pictures and report here.")
@run_options
@click.option("--warm-start", metavar="RESULT.json", help="Begin from this result's schedules.")
@click.option(
    "--point",
    type=int,
    metavar="N",
    help="The point to choose, from 1, in place of the balanced one. With --replan: the old "
    "plan's point to follow, in place of its chosen one.",
)
@click.option("--replan", metavar="OLD.json", help="Keep what has begun of this result's plan.")
@floor_options(now="A time in the shop's unit, a date, or now.")
@reading_options
@click.option("--trace", is_flag=True, help="Record each phase's course in the JSON.")
def solve(
    source: str, out: str | None, as_json: bool, warm_start: str | None, **options: Any
) -> int:
    """Find the front of a file or a classic instance."""
    is_replan = options["replan"] is not None or options["begun"] is not None
    if is_replan != (options["now"] is not None):
        raise click.UsageError("--now goes with --replan or --begun, and they need it")
    if options["freeze"] is not None and options["replan"] is None:
        raise click.UsageError("--freeze goes with --replan")
    old = None if options["replan"] is None else Result.load(options["replan"])
    point = options["point"]
    if point is not None and (point < 1 or not (old or out)):
        raise click.UsageError("--point counts from 1, and goes with --out or --replan")
    shop = open_shop(source, options, like=old.instance if old else None)
    search: Callable[..., Result] = solver.solve
    if is_replan:
        replanning = {name: options[name] for name in ("now", "begun", "freeze", "date_order")}
        replanning["point"] = point if old else None
        search, point = partial(replan, old=old, **replanning), None if old else point
    earlier = None if warm_start is None else Result.load(warm_start)
    if out is not None:
        prepare_folder(out)
    with search_progress() as show:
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
    note_ignored_due_dates(result)
    if as_json:
        print(result.to_json(), flush=True)
    else:
        show_front(result)
