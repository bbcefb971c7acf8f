"""`jsscore solve`"""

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
from jsscore.cli.terminal import INTERRUPTED, progress_bar, say, show_table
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
@reading_options
@click.option("--trace", is_flag=True, help="Record each phase's course in the JSON.")
def solve(
    source: str, out: str | None, as_json: bool, warm_start: str | None, **options: Any
) -> int:
    """Find the front of a file or a classic instance."""
    shop = open_shop(source, options)
    given = None if warm_start is None else Result.load(warm_start)
    if out is not None:
        prepare_folder(out)
    with progress_bar() as update:

        def show(progress: Progress) -> None:
            total = None if progress.fraction is None else 1
            text = f"{len(progress.values)} points, {progress.seconds:.1f} s"
            update(progress.fraction or 0, total, text)

        result = solver.solve(
            shop,
            warm_start=given,
            callback=show,
            **{name: options[name] for name in ("seed", "threads", "trace")},
            **given_settings(options),
        )
    try:
        _print(result, as_json=as_json)
    finally:  # a closed pipe must not cost the files
        if out is not None:
            result.write(out)
    if out is not None and not as_json:
        say(f"Written to {out}; open report.html there.")
    return INTERRUPTED if result.interrupted else 0


def _print(result: Result, *, as_json: bool) -> None:
    if as_json:
        print(result.to_json(), flush=True)
        return
    header, *rows = display.rows(result)
    say(display.title(result.instance))
    show_table(header, rows, left=[len(header) - 1])
    say(display.footer(result))
