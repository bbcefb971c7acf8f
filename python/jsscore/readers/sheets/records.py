"""A DataFrame or a list of records as a sheet."""

from collections.abc import Hashable, Iterable, Mapping
from itertools import chain, islice
from typing import Any

import numpy as np

from jsscore.errors import ReadError, quoted
from jsscore.model.limits import MAX_CELLS, MAX_OPERATIONS
from jsscore.readers.sheets.cells import Sheet, clean, filled_rows


def to_sheet(source: Any, place: str = "the table") -> Sheet:
    """Records count from 1."""
    if hasattr(source, "itertuples"):
        header, rows = _from_pandas(source, place)
    elif isinstance(source, np.ndarray) and source.dtype.names:
        header, rows = list(source.dtype.names), source
    elif hasattr(source, "iter_rows"):  # Polars
        header, rows = source.columns, source.iter_rows()
    else:
        header, rows = _from_records(source, place)
    cells = ([_plain(cell) for cell in row] for row in islice(rows, MAX_OPERATIONS + 1))
    return Sheet(place, filled_rows(enumerate(chain([header], cells))), "record", ".")


def _from_pandas(frame: Any, place: str) -> tuple[list[Any], Iterable[Any]]:
    _refuse_past_limits(len(frame), len(frame.columns), place)
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    columns = [frame.iloc[:, at] for at in range(len(frame.columns))]
    # NumPy's own scalars keep their width, and so a float32 of 0.1 its digits.
    cells = [each.to_numpy() if _is_float(each) else each.tolist() for each in columns]
    return list(frame.columns), zip(*cells, strict=True)


def _is_float(column: Any) -> bool:
    return bool(getattr(column.dtype, "kind", "") == "f")


def _from_records(source: Any, place: str) -> tuple[list[Any], Iterable[Any]]:
    if isinstance(source, Mapping | bytes | str) or not isinstance(source, Iterable):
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
    if type(cell) in (str, int, float):
        return cell
    if type(cell).__name__ in ("NAType", "NaTType"):  # pandas's, which need not be installed
        return None
    if isinstance(cell, np.datetime64 | np.timedelta64):
        unitless = (
            np.datetime_data(cell.dtype)[0] in ("generic", "M", "Y") and cell.dtype.kind == "m"
        )
        return (
            str(cell)
            if unitless and cell == cell
            else cell.astype(f"{cell.dtype.kind}8[us]").item()
        )
    if isinstance(cell, np.generic):
        return float(str(cell)) if isinstance(cell, np.floating) else cell.item()
    if isinstance(cell, list | tuple | set | np.ndarray):
        items = sorted(cell, key=str) if isinstance(cell, set) else np.ravel(np.array(cell, object))
        return "|".join(str(clean(_plain(item))) for item in items)
    return cell if isinstance(cell, Hashable) else str(cell)
