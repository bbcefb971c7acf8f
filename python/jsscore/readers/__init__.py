"""`read`: recognises a file's layout from its content. docs/files.md shows each layout."""

import warnings
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from jsscore.errors import InstanceError, ReadError, quoted
from jsscore.model.instance import Instance
from jsscore.paths import AnyPath
from jsscore.readers import collections, delimited, json_forms, plain, records, workbook
from jsscore.readers.choice import Choices, choose
from jsscore.readers.lines import split_lines
from jsscore.readers.table import read_table
from jsscore.readers.text import decode, looks_western, read_bytes, refuse_too_many_lines

FORMATS = ("standard", "orlib", "taillard", "fjs", "json", "csv", "tsv", "xlsx", "ods")


def read(
    source: AnyPath | Iterable[Mapping[Any, Any]] | Any,
    *,
    format: str | None = None,
    instance: str | int | None = None,
    encoding: str | None = None,
) -> Instance:
    """Read a job shop from a file, a DataFrame or a list of records.

    format: overrides the recognised layout.
    instance: the name, or number from 1, of one instance in a collection or workbook.
    encoding: for text that is neither Unicode nor Western European.

    >>> read([{"job": "table", "machine": "saw", "duration": 1.5}])
    <Instance: 1 jobs, 1 machines, 1 operations>
    """
    if format is not None and format not in FORMATS:
        raise ReadError(f"format must be one of {', '.join(FORMATS)}, not {quoted(format)}")
    if not isinstance(source, str | PathLike):
        return read_table(records.to_sheet(source), "")
    place, name, data = str(source), Path(source).stem, read_bytes(source)
    try:
        if format in ("xlsx", "ods") or (format is None and data.startswith(b"PK\x03\x04")):
            return choose(workbook.choices(data, place, name), instance, place)
        text, guessed = decode(data, place, encoding)
        shop = choose(_text_choices(text, place, name, format), instance, place)
    except ReadError:
        raise
    except InstanceError as cause:
        raise ReadError(f"{place}: {cause}") from None
    if guessed:
        _doubt_names(shop, place)
    return shop


def _text_choices(text: str, place: str, name: str, format: str | None) -> Choices:
    if format == "json" or (format is None and json_forms.is_json(text)):
        return json_forms.choices(text, place, name)
    refuse_too_many_lines(text, place)
    if format in (None, "csv", "tsv"):
        sheet = delimited.to_sheet(text, place, forced=format is not None)
        if sheet is not None:
            return {name: lambda: read_table(sheet, name)}
    lines = split_lines(text, place)
    return collections.choices(lines, place, format) or {
        name: lambda: plain.read_lines(lines, place, name, format)
    }


def _doubt_names(shop: Instance, place: str) -> None:
    """The code page was a guess, which matters only if a name depends on it."""
    foreign = [name for name in (*shop.job_names, *shop.machine_names) if not name.isascii()]
    for name in foreign:
        if not looks_western(name):
            raise ReadError(
                f"{place}: the text is not UTF-8, and as Windows-1252 a name reads {quoted(name)}; "
                "give the code page with --encoding (such as cp1251), or save the file as UTF-8"
            )
    if foreign:
        warnings.warn(
            f"{place}: not UTF-8, so read as Windows-1252; "
            f"if {quoted(foreign[0])} is misspelt, give the code page with --encoding",
            stacklevel=3,
        )
