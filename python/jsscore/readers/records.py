"""A DataFrame or a list of records as a sheet."""

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

import numpy as np

from jsscore.errors import ReadError, quoted
from jsscore.model.limits import MAX_CELLS, MAX_OPERATIONS
from jsscore.readers.cells import Sheet, filled_rows


def to_sheet(source: Any, place: str = "the table") -> Sheet:
    """Records count from 1."""
    if hasattr(source, "itertuples"):
        header, rows = _from_pandas(source, place)
    elif hasattr(source, "iter_rows"):  # Polars
        header, rows = source.columns, source.iter_rows()
    else:
        header, rows = _from_records(source, place)
    cells = ([_plain(cell) for cell in row] for row in islice(rows, MAX_OPERATIONS + 1))
    filled = [*filled_rows([(0, header)]), *filled_rows(enumerate(cells, 1))]
    return Sheet(place, filled, "record", ".")


def _from_pandas(frame: Any, place: str) -> tuple[list[Any], Iterable[Any]]:
    _refuse_past_limits(len(frame), len(frame.columns), place)
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    frame = frame.astype(object).where(frame.notna(), None)
    return list(frame.columns), frame.itertuples(index=False, name=None)


def _from_records(source: Any, place: str) -> tuple[list[Any], Iterable[Any]]:
    if isinstance(source, Mapping | bytes) or not isinstance(source, Iterable):
        raise ReadError(
            f"read needs a path, a DataFrame or a list of records, not {quoted(source)}"
        )
    records = list(islice(source, MAX_OPERATIONS + 1))
    for number, record in enumerate(records, 1):
        if not isinstance(record, Mapping):
            raise ReadError(f"{place}, record {number}: {quoted(record)} has no named fields")
    header = list(dict.fromkeys(key for record in records for key in record))
    _refuse_past_limits(len(records), len(header), place)
    return header, ([record.get(key) for key in header] for record in records)


def _refuse_past_limits(rows: int, columns: int, place: str) -> None:
    if rows > MAX_OPERATIONS or rows * columns > MAX_CELLS:
        raise ReadError(
            f"{place}: more than the limit of {MAX_OPERATIONS:,} operations or {MAX_CELLS:,} cells"
        )


def _plain(cell: Any) -> Any:
    if isinstance(cell, np.number):
        return int(cell) if isinstance(cell, np.integer) else float(str(cell))
    if isinstance(cell, list | tuple | set | np.ndarray):
        # Several machines for one operation: joined so that the table refuses them by name.
        return "|".join(map(str, cell))
    return str(cell) if isinstance(cell, Mapping) else cell
