"""Reads the result's JSON document. docs/output.md describes it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from jsscore.errors import ReadError, quoted
from jsscore.model.arrays import Ticks
from jsscore.model.checker import check, check_front
from jsscore.model.findings import PLAIN_FIELDS, Findings
from jsscore.model.instance import Instance, flat_of
from jsscore.model.objectives import OBJECTIVES
from jsscore.model.schedule import Schedule, as_point
from jsscore.model.schedule_arrays import Placement
from jsscore.model.settings import Settings, settings_from, whole_number
from jsscore.model.trace import Trace
from jsscore.model.units import exact
from jsscore.paths import AnyPath
from jsscore.readers.layouts.json_forms import parse_json
from jsscore.readers.text import decode, read_bytes

RESULT_FORMATS = (1, 2, 3)


class Claims(NamedTuple):
    """A document that is well formed, but whose front is not checked yet."""

    instance: Instance
    settings: Settings
    front: list[tuple[Any, Any]]  # values, and the point itself
    chosen: int | None
    document: dict[str, Any]

    def faults(self) -> list[str]:
        return check_front(self.instance, self.settings.objectives, self.front)


def read_claims(path: AnyPath) -> Claims:
    document = parse_json(decode(read_bytes(path), str(path)).text, str(path))
    if not isinstance(document, dict) or type(document.get("format")) is not int:
        raise ReadError(f'{path}: not a jsscore result, which has a "format" number')
    if document["format"] not in RESULT_FORMATS:
        raise ReadError(
            f"{path}: result format {quoted(document['format'])} is not known to this version, "
            f"which reads up to format {max(RESULT_FORMATS)}; upgrade jsscore"
        )
    with _malformed(path):
        instance = Instance(**document["instance"], labels=document.get("labels"))
        headline = {"method": document["method"], "objectives": document["objectives"]}
        settings = settings_from({**document["settings"], **headline})
        for name in settings.objectives:
            OBJECTIVES[name].dates(flat_of(instance))  # raises if due dates are missing
        front = [(point["values"], point) for point in document["front"]]
        for values, point in front:
            if not isinstance(values, list) or len(values) != len(settings.objectives):
                raise ValueError("every point needs a value for each objective")
            if "starts" not in point:
                raise KeyError("starts")
        if (chosen := document.get("chosen")) is not None and front:  # the check refuses no front
            chosen = whole_number("chosen", chosen, 1, len(front))
    return Claims(instance, settings, front, chosen, document)


def read_findings(path: AnyPath, *, only_chosen: bool = False) -> Findings:
    """A replan needs only the chosen point, and checking the others takes long in a large shop."""
    claims = read_claims(path)
    if only_chosen and claims.chosen:
        own, document = [claims.front[claims.chosen - 1]], claims.document | {"warm_start": ()}
        claims = claims._replace(front=own, chosen=1, document=document)
    instance, settings, front, chosen, document = claims
    with _malformed(path):
        warm_start = document["warm_start"]
        if faults := claims.faults() + [
            fault for each in warm_start for fault in check(instance, each)
        ]:
            raise ValueError(faults[0])
        schedules = [_schedule(instance, settings, point) for _, point in front]
        rising = sorted(schedules, key=lambda schedule: schedule.values[0])
        return Findings(
            instance=instance,
            settings=settings,
            front=tuple(rising),
            chosen=chosen and rising.index(schedules[chosen - 1]) + 1,
            warm_start=tuple(_schedule(instance, settings, as_point(each)) for each in warm_start),
            trace=tuple(_trace(len(settings.objectives), **phase) for phase in document["trace"]),
            changes=tuple(map(str, document.get("changes", ()))),
            **{name: kind(document[name]) for name, kind in PLAIN_FIELDS.items()},
        )


@contextmanager
def _malformed(path: AnyPath) -> Iterator[None]:
    try:
        yield
    except KeyError as key:
        raise ReadError(f"{path}: the result lacks the key {key}") from None
    except (TypeError, ValueError, OverflowError) as cause:
        raise ReadError(f"{path}: not a valid result: {cause}") from None


def _schedule(instance: Instance, settings: Settings, point: dict[str, Any]) -> Schedule:
    flat = flat_of(instance)

    def in_ticks(starts: list[Any]) -> Ticks:
        ticks = [exact(start) * flat.time_scale for start in starts]
        if any(tick.denominator != 1 for tick in ticks):
            raise ValueError("a start time has more decimals than the instance's times")
        return np.array([int(tick) for tick in ticks], np.int64)

    schedule = Schedule(instance, Placement.of(flat, point, in_ticks), ())
    schedule.values = tuple(OBJECTIVES[name].of(schedule) for name in settings.objectives)
    return schedule


def _trace(width: int, /, objective: str, **columns: list[Any]) -> Trace:
    arrays: dict[str, Any] = {
        name: np.array(column, np.int64 if name in ("move", "accepted") else np.float64)
        for name, column in columns.items()
    }
    return Trace(objective, **arrays | {"points": arrays["points"].reshape(-1, width)})
