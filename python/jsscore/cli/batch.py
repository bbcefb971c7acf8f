"""`jsscore batch`"""

from contextlib import ExitStack
from typing import Any

import click

from jsscore.batches import driver
from jsscore.batches.cluster import dask_executor
from jsscore.cli.options import (
    SectionedCommand,
    given_settings,
    open_shop,
    reading_options,
    setting_value,
    settings_options,
)
from jsscore.cli.terminal import FAILED, INTERRUPTED, note, progress_bar, say
from jsscore.errors import SettingsError, quoted
from jsscore.result import Result


@click.command(cls=SectionedCommand)
@click.argument("sources", metavar="FILE|NAME...", nargs=-1, required=True)
@click.option("--runs", type=int, required=True, help="Seeds for each instance and setting.")
@click.option(
    "--store", metavar="FILE", required=True, help="The SQLite file to create or go on with."
)
@click.option("--vary", metavar="NAME=V1,V2", multiple=True, help="Run each value of a setting.")
@click.option("--seed", type=int, default=1, show_default=True, help="The first seed.")
@click.option("--threads", type=int, help="Runs at once; all available cores if not given.")
@click.option("--dask", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
@click.option(
    "--warm-start",
    metavar="RESULT.json",
    multiple=True,
    help="Begin the runs of its instance from this result.",
)
@reading_options
@settings_options
def batch(sources: tuple[str, ...], dask: str | None, threads: int | None, **options: Any) -> int:
    """Run instances × settings × seeds into a store.

    The same command again does only what is missing."""
    shops = [open_shop(source, options) for source in sources]
    vary = _varied(options["vary"])
    results = list(map(Result.load, options["warm_start"]))
    with ExitStack() as stack:
        executor = None if dask is None else stack.enter_context(dask_executor(dask))
        update = stack.enter_context(progress_bar(time_left=True))

        def show(now: driver.BatchProgress) -> None:
            finished, total = now.done + now.failed, now.total - now.skipped
            update(finished, total, f"{finished:,} of {total:,} runs")

        end = driver.batch(
            shops,
            vary=vary,
            threads=threads,
            executor=executor,
            callback=show,
            warm_start=results or None,
            **{name: options[name] for name in ("runs", "store", "seed")},
            **given_settings(options),
        )
    say(
        f"{end.done:,} runs done in {end.seconds:.1f} s, {end.skipped:,} already stored, "
        f"{end.failed:,} failed, of {end.total:,}"
    )
    for message, count in end.errors.items():
        note(f"{count:,} failed: {message}")
    if end.interrupted:
        note("interrupted; the same command does the rest")
        return INTERRUPTED
    return FAILED if end.failed else 0


def _varied(texts: tuple[str, ...]) -> dict[str, list[Any]]:
    vary: dict[str, list[Any]] = {}
    for text in texts:
        name, _, values = text.partition("=")
        name = name.strip().replace("-", "_")
        if not values:
            raise SettingsError(f"--vary takes NAME=V1,V2, not {quoted(text)}")
        vary.setdefault(name, []).extend(setting_value(name, v.strip()) for v in values.split(","))
    return vary
