"""`jsscore bench`"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from jsscore.cli.options import open_shop, reading_options
from jsscore.cli.terminal import say, show_table
from jsscore.model.instance import Instance
from jsscore.search import simd
from jsscore.solver import solve
from jsscore.writers import display


@click.command()
@click.argument("source", metavar="[FILE|NAME]", default="ft10")
@click.option("--time-limit", type=float, default=0.5, show_default=True, help="Seconds a row.")
@reading_options
def bench(source: str, time_limit: float, **options: Any) -> None:
    """Measure each backend and vector path on this machine."""
    shop = open_shop(source, options)
    rates = {
        f"paper, {backend}": _rate(shop, time_limit, method="paper", backend=backend)
        for backend in ("python", "compiled")
    }
    for path in simd.AVAILABLE[: simd.AVAILABLE.index(simd.chosen_path()) + 1]:
        with _capped(path):
            rates[f"fast, {path}"] = _rate(shop, time_limit)
    twin = rates["paper, python"] or 1
    say(f"{display.title(shop)}, on one thread")
    rows = [(name, f"{rate:,.0f}", f"{rate / twin:,.0f}×") for name, rate in rates.items()]
    show_table(("method", "evaluations a second", "against Python"), rows, left=[0])


def _rate(shop: Instance, time_limit: float, **settings: Any) -> float:
    result = solve(shop, seed=1, threads=1, time_limit=time_limit, **settings)
    if result.interrupted:
        raise click.Abort
    return result.evaluations / result.seconds


@contextmanager
def _capped(path: str) -> Iterator[None]:
    before = os.environ.get("JSSCORE_SIMD", "")
    os.environ["JSSCORE_SIMD"] = path
    try:
        yield
    finally:
        os.environ["JSSCORE_SIMD"] = before
