"""Replacing several files of a folder together, or none of them."""

import os
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from jsscore.errors import OutputError
from jsscore.search.interrupts import deferred_interrupt
from jsscore.writers.files import cannot_write


def swap(folder: Path, staged: Path, old: Iterable[str], aside: Path, *, last: str) -> None:
    """Move the `old` files into the new folder `aside`, and all that is staged into their place.

    The file `last` is replaced in one step at the end, so even a crash leaves a whole one. Until
    then, an error or Ctrl-C puts everything back.
    """
    new = [path.relative_to(staged) for path in sorted(staged.rglob("*")) if path.is_file()]
    moves = [(folder / name, aside / name) for name in old if name != last]
    moves += [(staged / name, folder / name) for name in new if name != Path(last)]
    done: list[tuple[Path, Path]] = []
    with deferred_interrupt() as interrupted:
        at_fault = aside
        try:
            if (folder / last).exists():
                aside.mkdir(parents=True)
                shutil.copy2(folder / last, aside / last)
            for source, target in moves:
                at_fault = target if source.is_relative_to(staged) else source
                target.parent.mkdir(parents=True, exist_ok=True)
                source.replace(target)
                done.append((source, target))
            if interrupted():
                raise KeyboardInterrupt
            at_fault = folder / last
            (staged / last).replace(folder / last)
        except BaseException as cause:
            _undo(done, aside, last)
            if isinstance(cause, OSError):
                raise OutputError(f"{cannot_write(at_fault, cause)}; nothing was changed") from None
            raise


def _undo(moves: list[tuple[Path, Path]], aside: Path, copied: str) -> None:
    stuck = []
    for source, target in reversed(moves):
        try:
            target.replace(source)
        except OSError:
            stuck.append(target.name)
    if stuck:
        raise OutputError(
            f"the new files could not all be put in place, nor {', '.join(stuck)} be moved back; "
            f"the old ones that are missing are in {aside}"
        ) from None
    with suppress(OSError):
        (aside / copied).unlink(missing_ok=True)
        for empty, _, _ in os.walk(aside, topdown=False):
            Path(empty).rmdir()
