"""report.html: one file that needs no network."""

import base64
import hashlib
from datetime import datetime
from html import escape
from pathlib import Path
from string import Template

import numpy as np

from jsscore.model.arrays import Indices, Ticks
from jsscore.model.calendars import Stretch
from jsscore.model.dates import SECONDS
from jsscore.model.findings import Findings, chosen_point
from jsscore.model.instance import Instance, flat_of, labels_of
from jsscore.model.schedule import Schedule, arrays_of
from jsscore.model.schedule_arrays import ScheduleArrays
from jsscore.writers import display
from jsscore.writers.closed_time import closed_stretches, pauses
from jsscore.writers.dates import has_dates
from jsscore.writers.json_text import Json, blank_list, list_of, numbers_in, object_of
from jsscore.writers.overdue import overdue_from
from jsscore.writers.rows import Rows, all_rows
from jsscore.writers.tables import as_text_cell

_PARTS = Path(__file__).with_name("page")


def page(result: Findings, point: int | None = None) -> str:
    script = "\n".join(
        _part(name)
        for name in ("model.js", "times.js", "download.js", "front.js", "gantt.js", "panels.js")
    )
    return Template(_part("report.html")).substitute(
        title=escape(display.title(result.instance)),
        footer=escape(display.footer(result)),
        style=_part("report.css"),
        # Escaped so that no name can close the element that holds it.
        data=object_of(**_data(result, point)).replace("<", "\\u003c"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _part(name: str) -> str:
    return (_PARTS / name).read_text(encoding="utf-8")


def _clock(shop: Instance) -> dict[str, float]:
    """In seconds. The page shows them in UTC, which is then the wall clock."""
    origin = (shop.date(0) - datetime(1970, 1, 1)).total_seconds()
    return {"origin": origin, "unit": SECONDS[str(shop.unit)]}


def _data(result: Findings, point: int | None) -> dict[str, object]:
    shop, flat = result.instance, flat_of(result.instance)

    def columns(schedule: Schedule) -> dict[str, Ticks | Indices]:
        """By operation."""
        arrays = arrays_of(schedule)
        times = {"starts": arrays.starts, "duration": arrays.durations}
        if flat.calendars or flat.resource_calendars:
            times["ends"] = arrays.ends
        if flat.setups:
            starts, ends = arrays.setup_spans
            times |= {"setupStarts": starts, "setupEnds": ends, "setups": arrays.setups}
        costs = {"cost": flat.cost[arrays.options]} if flat.cost.any() else {}
        return {"machine": arrays.machines, **times, **costs}

    shared = () if flat.has_alternatives else ("machine", "duration")
    horizon = max(int(arrays_of(each).completions.max()) for each in result.front)
    views, overdue = all_rows(shop), overdue_from(flat, horizon)
    return {
        "objectives": display.labels(result),
        "jobs": shop.job_names,
        "jobCells": [as_text_cell(name) for name in shop.job_names],
        "views": [_view(rows, horizon) for rows in views],
        "steps": labels_of(shop).steps,
        "orders": labels_of(shop).of_orders(),
        "scale": flat.time_scale,
        "costScale": flat.cost_scale,
        "first": flat.first.tolist(),
        **{name: _listed(columns(result.front[0])[name]) for name in shared},
        "release": _listed(flat.release),
        "due": None if flat.due is None else _listed(flat.due),
        "undated": [] if flat.undated is None else np.flatnonzero(flat.undated),
        "overdue": None if overdue is None else _listed(overdue),
        "chosen": result.front.index(chosen_point(result, point)),
        "now": float(flat.now),
        "clock": _clock(result.instance) if has_dates(*result.front) else None,
        "points": list_of(
            object_of(
                values=each.values,
                texts=row[1:-1],
                mark=row[-1],
                completions=_listed(arrays_of(each).completions),
                held=list_of(_held(rows, arrays_of(each)) for rows in views[1:]),
                pauses={op: _drawn(own) for op, own in pauses(arrays_of(each)).items()},
                **{name: _listed(own) for name, own in columns(each).items() if name not in shared},
            )
            for each, row in zip(result.front, display.rows(result)[1:], strict=True)
        ),
    }


def _view(rows: Rows, horizon: int) -> dict[str, object]:
    closed = closed_stretches(rows, horizon)
    return {
        "kind": rows.kind,
        "names": rows.names,
        "cells": [as_text_cell(name) for name in rows.names],
        "closed": [{"rows": own, "stretches": _drawn(stretches)} for own, stretches in closed],
    }


def _held(rows: Rows, arrays: ScheduleArrays) -> Json:
    booked, loads = rows.bookings(arrays), rows.loads(arrays)
    return object_of(
        ops=_listed(booked.ops),
        rows=_listed(booked.rows),
        ends=_listed(booked.ends),
        work=_listed(loads.work),
        setups=_listed(loads.setups),
        open=_listed(loads.open_time),
        percent=loads.percent,
    )


def _drawn(stretches: list[Stretch]) -> list[list[float]]:
    return [[float(begin), float(end)] for begin, end in stretches]


def _listed(ticks: Ticks | Indices) -> Json | list[str]:
    """As text where a JavaScript number would round."""
    if np.abs(ticks).max(initial=0) >= 2**53:
        return list(map(str, ticks.tolist()))
    return numbers_in(blank_list(len(ticks)), ticks)
