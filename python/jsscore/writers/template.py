"""The workbook of `jsscore template`: a small joinery, with every table filled in."""

from datetime import date, datetime, time
from typing import Any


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
        ["product", "step", "machine", "time (min/piece)", "set-up (min)", "wait (min)", "family"],
        ["Table top", 10, "Sawing", 12, 15, None, None],
        ["Table top", 20, "Sander", 10, 10, None, None],
        ["Table top", 30, "Paint booth", 8, None, 240, "clear"],
        ["Leg", 10, "Sawing", 2, 15, None, None],
        ["Leg", 20, "Lathe", 5, 30, None, None],
        ["Leg", 20, "Router", 7, 20, None, None],
        ["Leg", 30, "Paint booth", 2, None, 240, "black"],
        ["Table", 10, "Bench", 20, None, None, None],
        ["Chair", 10, "Sawing", 8, 15, None, None],
        ["Chair", 20, "Router", 9, 20, None, None],
        ["Chair", 30, "Bench", 12, None, 60, None],
        ["Chair", 40, "Paint booth", 5, None, 240, "white"],
        ["Shelf", 10, "Sawing", 4, 15, None, None],
        ["Shelf", 20, "Sander | Router", 5, 10, None, None],
        ["Shelf", 30, "Paint booth", 3, None, 240, "white"],
    ],
    "Machines": [
        ["machine", "work centre", "count", "may pause"],
        ["Panel saw", "Sawing", 1, "yes"],
        ["Band saw", "Sawing", 1, "yes"],
        ["Lathe", None, 1, "yes"],
        ["Router", None, 1, "yes"],
        ["Sander", None, 1, "yes"],
        ["Bench", None, 2, "yes"],
        ["Paint booth", None, 1, "no"],
    ],
    "Set-ups": [
        ["machine", "from", "to", "time (min)"],
        ["Paint booth", "start", "any", 10],
        ["Paint booth", "any", "any", 20],
        ["Paint booth", "black", "white", 60],
        ["Paint booth", "black", "clear", 45],
    ],
    "Shifts": [
        ["machine", "days", "from", "to"],
        [None, "Mon-Fri", time(7), time(12)],
        [None, "Mon-Fri", time(12, 30), time(16)],
    ],
    "Downtime": [["machine", "from", "to"], ["Router", _at(5, 7), _at(5, 10)]],
    "Holidays": [["date"], [date(2027, 1, 6)]],
    "Settings": [["setting", "value"], ["origin", _at(4, 7)], ["unit", "minute"]],
}
