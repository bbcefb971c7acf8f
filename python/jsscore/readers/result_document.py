"""Reads the result's JSON document. docs/output.md describes it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from jsscore.errors import ReadError, quoted
from jsscore.model.checker import check, check_front
from jsscore.model.findings import FACTS, FORMAT, Findings
from jsscore.model.instance import Instance
from jsscore.model.objectives import OBJECTIVES
from jsscore.model.schedule import Schedule
from jsscore.model.settings import Settings, settings_from
from jsscore.model.trace import Trace
from jsscore.model.units import exact
from jsscore.paths import AnyPath
from jsscore.readers.json_forms import parse_json
from jsscore.readers.text import decode, read_bytes


class Claims(NamedTuple):
    """A document that is well formed, but whose front is not checked yet."""

    instance: Instance
    settings: Settings
    front: list[tuple[Any, Any]]  # values, starts
    document: dict[str, Any]

    def faults(self) -> list[str]:
        return check_front(self.instance, self.settings.objectives, self.front)


def read_claims(path: AnyPath) -> Claims:
    document = parse_json(decode(read_bytes(path), str(path)).text, str(path))
    if not isinstance(document, dict) or type(document.get("format")) is not int:
        raise ReadError(f'{path}: not a jsscore result, which has a "format" number')
    if document["format"] != FORMAT:
        raise ReadError(
            f"{path}: result format {quoted(document['format'])} is not known to this version, "
            f"which reads format {FORMAT}; upgrade jsscore"
        )
    with _malformed(path):
        instance = Instance(**document["instance"])
        headline = {"method": document["method"], "objectives": document["objectives"]}
        settings = settings_from({**document["settings"], **headline})
        for name in settings.objectives:
            OBJECTIVES[name].dates(instance._flat)  # raises if due dates are missing
        front = [(point["values"], point["starts"]) for point in document["front"]]
        if not all(isinstance(values, list) and len(values) == 2 for values, _ in front):
            raise ValueError("every point needs two values")
    return Claims(instance, settings, front, document)


def read_findings(path: AnyPath) -> Findings:
    claims = read_claims(path)
    instance, settings, front, document = claims
    with _malformed(path):
        given = document["warm_start"]
        if faults := claims.faults() + [fault for each in given for fault in check(instance, each)]:
            raise ValueError(faults[0])
        schedules = [_schedule(instance, settings, starts) for _, starts in front]
        return Findings(
            instance=instance,
            settings=settings,
            front=tuple(sorted(schedules, key=lambda schedule: schedule.values[0])),
            warm_start=tuple(_schedule(instance, settings, starts) for starts in given),
            trace=tuple(_trace(**phase) for phase in document["trace"]),
            **{name: kind(document[name]) for name, kind in FACTS.items()},
        )


@contextmanager
def _malformed(path: AnyPath) -> Iterator[None]:
    try:
        yield
    except KeyError as key:
        raise ReadError(f"{path}: the result lacks the key {key}") from None
    except (TypeError, ValueError, OverflowError) as cause:
        raise ReadError(f"{path}: not a valid result: {cause}") from None


def _schedule(instance: Instance, settings: Settings, starts: list[list[Any]]) -> Schedule:
    flat = instance._flat
    ticks = [exact(start) * flat.time_scale for job in starts for start in job]
    if any(tick.denominator != 1 for tick in ticks):
        raise ValueError("a start time has more decimals than the instance's times")
    array = np.array([int(tick) for tick in ticks], np.int64)
    ends = (array + flat.duration)[flat.last].tolist()
    first, second = (OBJECTIVES[name] for name in settings.objectives)
    values = tuple(each.value(each.measure(flat)(ends), flat) for each in (first, second))
    return Schedule(instance, array, (values[0], values[1]))


def _trace(objective: str, **columns: list[Any]) -> Trace:
    arrays: dict[str, Any] = {
        name: np.array(column, np.int64 if name in ("move", "accepted") else np.float64)
        for name, column in columns.items()
    }
    return Trace(objective, **arrays | {"points": arrays["points"].reshape(-1, 2)})
