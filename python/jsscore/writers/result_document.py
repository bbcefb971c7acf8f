"""Writes the result's JSON document. docs/output.md describes it."""

from dataclasses import asdict

import numpy as np

from jsscore.model.findings import PLAIN_FIELDS, Findings
from jsscore.model.instance import arguments_of, flat_of
from jsscore.model.schedule import Schedule, arrays_of, as_point
from jsscore.model.settings import format_of_run
from jsscore.writers.json_text import Json, blank_list, list_of, numbers_in, object_of


def to_json(result: Findings) -> str:
    format = format_of_run(result.instance, result.settings)
    document = object_of(
        format=format,
        method=result.method,
        objectives=result.objectives,
        **{name: getattr(result, name) for name in PLAIN_FIELDS},
        settings=asdict(result.settings),
        front=_front(result, format),
        instance=arguments_of(result.instance),
        warm_start=[as_point(each) if format > 1 else each.starts for each in result.warm_start],
        trace=[vars(phase) for phase in result.trace],
        # Beside the instance and not in it, where every release passes over an unknown key.
        **({"labels": labels} if (labels := result.instance.labels) else {}),
        **({"changes": result.changes} if result.changes else {}),
        **({"chosen": result.chosen} if result.chosen else {}),
    )
    return str(document)


def file(result: Findings) -> bytes:
    return (to_json(result) + "\n").encode()


def _front(result: Findings, format: int) -> Json:
    flat = flat_of(result.instance)
    by_job = b"[" + b",".join(map(blank_list, np.diff(flat.first).tolist())) + b"]"

    def point(each: Schedule) -> Json:
        arrays = arrays_of(each)
        choices: dict[str, object] = {}
        if format > 2:
            choices = {"options": numbers_in(by_job, arrays.choices), "resources": each.resources}
        return object_of(
            values=each.values,
            starts=numbers_in(by_job, arrays.starts, flat.time_scale),
            machines=numbers_in(by_job, arrays.machines),
            **choices,
            **({} if arrays.turns is None else {"turns": numbers_in(by_job, arrays.turns)}),
        )

    return list_of(map(point, result.front))
