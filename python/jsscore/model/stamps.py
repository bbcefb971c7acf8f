"""A short digest of a row of the work lists, by which a replan knows that nobody has edited it."""

import zlib
from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from jsscore.model.dates import as_datetime

STAMP = "stamp"  # its heading


def stamp_of(cells: Iterable[Any]) -> str:
    """Of the machine, the start, end and set-up start, and the workers and tools."""
    return f"#{zlib.crc32('|'.join(filter(None, map(_text, cells))).encode(errors='replace')):08x}"


def _text(cell: Any) -> str:
    """The same after a spreadsheet has saved it."""
    if isinstance(cell, date):
        return f"{as_datetime(cell) + timedelta(seconds=0.5):%Y%m%d%H%M%S}"
    return f"{cell:.12g}" if isinstance(cell, int | float) else str(cell or "").strip()
