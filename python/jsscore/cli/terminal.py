"""Tables, notes and progress bars. Users' text is never taken for markup."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich import box, progress
from rich.console import Console
from rich.table import Table

from jsscore.errors import printable

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def say(text: str = "") -> None:
    print(printable(text))


def say_lines(text: str) -> None:
    for line in text.split("\n"):
        say(line)


def note(text: str) -> None:
    print(printable(text), file=sys.stderr)


def show_table(
    header: Sequence[str], rows: Iterable[Sequence[str]], left: Iterable[int] = ()
) -> None:
    """Columns are set to the right, but for those in `left`."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column, heading in enumerate(header):
        table.add_column(heading, justify="left" if column in left else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(printable, row))
    width = None if sys.stdout.isatty() else 1000
    Console(markup=False, emoji=False, highlight=False, width=width).print(table)


@contextmanager
def progress_bar(
    *, time_left: bool = False
) -> Iterator[Callable[[float, float | None, str], None]]:
    """Yields `update(done, total, text)`. Draws on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda *_: None
        return
    columns: list[progress.ProgressColumn | str] = [
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.description}", markup=False),
    ]
    if time_left:
        columns += [progress.TimeRemainingColumn(), "left"]
    with progress.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total, text: bar.update(
            task, completed=done, total=total, description=text
        )
