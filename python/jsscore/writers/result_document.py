"""Writes the result's JSON document. docs/output.md describes it."""

import json
from dataclasses import asdict

import numpy as np

from jsscore.model.findings import FACTS, Findings


def to_json(result: Findings) -> str:
    format = result.settings._format(result.instance)
    return json.dumps(
        {
            "format": format,
            "method": result.method,
            "objectives": result.objectives,
            **{name: getattr(result, name) for name in FACTS},
            "settings": asdict(result.settings),
            "front": [{"values": each.values, **each._point()} for each in result.front],
            "instance": result.instance._arguments(),
            "warm_start": [
                each._point() if format > 1 else each.starts for each in result.warm_start
            ],
            "trace": [vars(phase) for phase in result.trace],
            **({"changes": result.changes} if result.changes else {}),
        },
        default=np.ndarray.tolist,
    )


def file(result: Findings) -> bytes:
    return (to_json(result) + "\n").encode()
