"""Writes the result's JSON document. docs/output.md describes it."""

import json
from dataclasses import asdict

import numpy as np

from jsscore.model.findings import FACTS, Findings
from jsscore.paths import AnyPath
from jsscore.writers.files import write_atomically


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
        },
        default=np.ndarray.tolist,
    )


def save(result: Findings, path: AnyPath) -> None:
    write_atomically(path, (to_json(result) + "\n").encode())
