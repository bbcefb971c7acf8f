"""JSON in which long lists of numbers are written by the core."""

import json
from collections.abc import Iterable
from typing import Any

import numpy as np

from jsscore.core.support.numerals import BLANK, filled
from jsscore.model.arrays import Indices, Ticks


class Json(str):
    """Text that is JSON already."""


def object_of(**members: Any) -> Json:
    return Json("{" + ",".join(f'"{name}":{_text(value)}' for name, value in members.items()) + "}")


def list_of(items: Iterable[Json]) -> Json:
    return Json(f"[{','.join(items)}]")


def blank_list(length: int) -> bytes:
    return b"[" + ((BLANK + b",") * length)[:-1] + b"]"


def numbers_in(form: bytes, numbers: Ticks | Indices, scale: int = 1) -> Json:
    return Json(filled(form, np.ascontiguousarray(numbers, np.int64), scale).decode())


def _text(value: Any) -> str:
    if isinstance(value, Json):
        return value
    return json.dumps(value, separators=(",", ":"), default=np.ndarray.tolist)
