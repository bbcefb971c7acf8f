"""A search and its front in the terminal."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from jsscore.cli.terminal import note, progress_bar, say, show_table
from jsscore.model.findings import point_number
from jsscore.model.objectives import OBJECTIVES
from jsscore.result import Result
from jsscore.search.run import Callback, Progress
from jsscore.writers import display


@contextmanager
def search_progress() -> Iterator[Callback]:
    with progress_bar() as update:

        def show(progress: Progress) -> None:
            total = None if progress.fraction is None else 1
            text = f"{len(progress.values)} points, {progress.seconds:.1f} s"
            update(progress.fraction or 0, total, text)

        yield show


def show_front(result: Result, most: int | None = None) -> None:
    header, *rows = display.rows(result)
    if most and len(rows) > most:
        rows = [rows[place] for place in _sample(len(rows), point_number(result) - 1, most)]
    say(display.title(result.instance))
    show_table(header, rows, left=[len(header) - 1])
    if len(rows) < len(result.front):
        say(f"{len(rows)} of {len(result.front)} points; report.html and front.csv have them all")
    say(display.footer(result))


def note_ignored_due_dates(result: Result) -> None:
    """The library does not warn of this, since a study may ignore them in thousands of runs."""
    if result.instance.due_dates and all(OBJECTIVES[n].against != "due" for n in result.objectives):
        note(
            "note: the shop has due dates, which these objectives ignore; "
            "jsscore plan heeds them by default, as does --objectives weighted_tardiness,makespan"
        )


def _sample(count: int, chosen: int, most: int) -> list[int]:
    """The chosen point with its neighbours, and others evenly from one end to the other."""
    near = range(max(chosen - 1, 0), min(chosen + 2, count))
    spread = np.linspace(0, count - 1, most - len(near)).round().astype(int).tolist()
    return sorted({*near, *spread})
