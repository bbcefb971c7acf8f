"""Writes the result's JSON document. docs/output.md describes it."""

import json
from dataclasses import asdict
from typing import Any

import numpy as np

from jsscore.core.support.numerals import BLANK, filled
from jsscore.model.findings import FACTS, Findings
from jsscore.model.schedule import Schedule


class _Json(str):
    """Text that is JSON already."""


def to_json(result: Findings) -> str:
    format = result.settings._format(result.instance)
    return _object(
        format=format,
        method=result.method,
        objectives=result.objectives,
        **{name: getattr(result, name) for name in FACTS},
        settings=asdict(result.settings),
        front=_front(result),
        instance=result.instance._arguments(),
        warm_start=[each._point() if format > 1 else each.starts for each in result.warm_start],
        trace=[vars(phase) for phase in result.trace],
        **({"changes": result.changes} if result.changes else {}),
    )


def file(result: Findings) -> bytes:
    return (to_json(result) + "\n").encode()


def _front(result: Findings) -> _Json:
    flat = result.instance._flat
    routes = (b", ".join([BLANK] * length) for length in np.diff(flat.first).tolist())
    form = b"[[" + b"], [".join(routes) + b"]]"

    def by_job(numbers: Any, scale: int = 1) -> _Json:
        return _Json(filled(form, np.ascontiguousarray(numbers, np.int64), scale).decode())

    def point(each: Schedule) -> str:
        starts, machines = by_job(each._starts, flat.time_scale), by_job(each._machines)
        turns = {} if each._turns is None else {"turns": by_job(each._turns)}
        return _object(values=each.values, starts=starts, machines=machines, **turns)

    return _Json(f"[{', '.join(map(point, result.front))}]")


def _object(**members: Any) -> str:
    def text(value: Any) -> str:
        return value if isinstance(value, _Json) else json.dumps(value, default=np.ndarray.tolist)

    return "{" + ", ".join(f'"{name}": {text(value)}' for name, value in members.items()) + "}"
