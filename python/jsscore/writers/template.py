"""The workbook of `jsscore template`: a small joinery, with every table filled in."""

from datetime import date, datetime, time
from typing import Any

# The columns that most steps leave empty.
_FURTHER = {
    "wait": "wait (min)",
    "family": "family",
    "worker": "worker",
    "skill": "skill",
    "workers": "number of workers",
    "attended": "attended (min)",
    "tool": "tool",
    "transfer_batch": "transfer batch",
    "after_step": "after step",
    "earliest_start": "earliest start",
    "cost": "cost",
}


def _step(
    product: str, step: int, machine: str, minutes: int, setup: int | None = None, **further: Any
) -> list[Any]:
    return [product, step, machine, minutes, setup, *map(further.get, _FURTHER)]


def _at(day: int, hour: int) -> datetime:
    return datetime(2027, 1, day, hour)


TEMPLATE: dict[str, list[list[Any]]] = {
    "Orders": [
        ["order", "product", "quantity", "release", "due", "weight", "predecessors"],
        ["A-101", "Table top", 12, None, _at(6, 12), 1, None],
        ["A-102", "Leg", 48, None, _at(6, 12), 1, None],
        ["A-103", "Table", 12, None, _at(7, 16), 3, "A-101; A-102"],
        ["B-201", "Chair", 24, None, _at(5, 16), 2, None],
        ["C-301", "Shelf", 30, _at(4, 12), _at(5, 12), 1, None],
        ["C-302", "Shelf", 10, _at(5, 7), _at(7, 12), 1, None],
    ],
    "Routings": [
        ["product", "step", "machine", "time (min/piece)", "set-up (min)", *_FURTHER.values()],
        _step("Table top", 10, "Sawing", 12, 15, workers=2),
        _step("Table top", 20, "Sander", 10, 10),
        _step("Table top", 30, "Paint booth", 8, wait=240, family="clear", cost=45),
        _step("Leg", 10, "Sawing", 2, 15, transfer_batch=12),
        _step("Leg", 20, "Lathe", 5, 30, worker="Ann"),
        _step("Leg", 20, "Router", 7, 20, tool="Jig"),
        _step("Leg", 30, "Paint booth", 2, wait=240, family="black"),
        _step("Table", 10, "Bench", 20, skill="joinery"),
        _step("Chair", 10, "Sawing", 8, 15),
        _step("Chair", 20, "Router", 9, 20, attended=30, tool="Jig", after_step="none"),
        _step(
            "Chair", 30, "Bench", 12, wait=60, skill="joinery", tool="Clamps", after_step="10; 20"
        ),
        _step("Chair", 40, "Paint booth", 5, wait=240, family="white", earliest_start=_at(5, 7)),
        _step("Shelf", 10, "Sawing", 4, 15),
        _step("Shelf", 20, "Sander | Router", 5, 10),
        _step("Shelf", 30, "Paint booth", 3, wait=240, family="white"),
    ],
    "Machines": [
        ["machine", "work centre", "count", "may pause", "attended", "cost per hour"],
        ["Panel saw", "Sawing", 1, "yes", "yes", 45],
        ["Band saw", "Sawing", 1, "yes", "yes", 30],
        ["Lathe", None, 1, "yes", "yes", 30],
        ["Router", None, 1, "yes", "set-up", 60],
        ["Sander", None, 1, "yes", "yes", 15],
        ["Bench", None, 2, "yes", "yes", None],
        ["Paint booth", None, 1, "no", "yes", 75],
    ],
    "Workers": [
        ["worker", "count", "skills", "shift"],
        ["Ann", 1, "Lathe | Router | joinery", "morning | afternoon"],
        ["Ben", 1, "Paint booth | joinery", "morning | afternoon"],
        ["Machinists", 3, "Sawing | Sander | Router", "morning"],
        ["Machinists", 2, "Sawing | Sander | Router", "afternoon"],
    ],
    "Tools": [["tool", "count"], ["Jig", 1], ["Clamps", 2]],
    "Set-ups": [
        ["machine", "from", "to", "time (min)"],
        ["Paint booth", "start", "any", 10],
        ["Paint booth", "any", "any", 20],
        ["Paint booth", "black", "white", 60],
        ["Paint booth", "black", "clear", 45],
    ],
    "Shifts": [
        ["machine", "days", "from", "to", "shift"],
        [None, "Mon-Fri", time(7), time(12), "morning"],
        [None, "Mon-Fri", time(12, 30), time(16), "afternoon"],
    ],
    "Downtime": [
        ["machine", "from", "to", "worker", "tool"],
        ["Router", _at(5, 7), _at(5, 10), None, None],
        [None, _at(5, 14), _at(5, 16), "Ann", None],
    ],
    "Holidays": [["date"], [date(2027, 1, 6)]],
    "Settings": [["setting", "value"], ["origin", _at(4, 7)], ["unit", "minute"]],
}
