"""The user's own words for steps and orders. Outputs show them, and no schedule depends on them."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import chain
from numbers import Integral
from operator import eq
from typing import Any

from jsscore.errors import quoted
from jsscore.model.arguments import at, index, keyed, listed, text
from jsscore.model.entities import Cell
from jsscore.model.limits import MAX_ORDER_COLUMNS
from jsscore.model.routes import Routes
from jsscore.model.units import Number


@dataclass(frozen=True)
class Labels:
    """Each part is empty where it has nothing to say."""

    steps: tuple[str | None, ...] = ()  # by operation
    products: tuple[Cell, ...] = ()  # by job
    quantities: tuple[Cell, ...] = ()
    columns: Mapping[str, tuple[Cell, ...]] = field(default_factory=dict)  # by heading and job
    tools: tuple[int, ...] = ()  # the resources that are no workers
    unnamed: bool = False  # the jobs are only called after their products

    def of_orders(self) -> dict[str, tuple[Cell, ...]]:
        """The products and quantities under their headings, where there are any."""
        both = {"product": self.products, "quantity": self.quantities}
        return {heading: cells for heading, cells in both.items() if cells}


def distinct_steps(labels: Iterable[str | None]) -> list[str]:
    """For one job. A step without a label gets its place, from 1.

    >>> distinct_steps(["Drill", None, "Drill"])
    ['Drill', '2', 'Drill #2']
    """
    distinct: dict[str, None] = {}
    repeats: Counter[str] = Counter()
    for place, label in enumerate(labels, 1):
        name = label = label or str(place)
        while name in distinct:
            repeats[label] += 1
            name = f"{label} #{repeats[label] + 1}"
        distinct[name] = None
    return list(distinct)


def read_labels(labels: Any, routes: Routes, n_resources: int) -> Labels:
    n_jobs = len(routes.lengths)
    with at("labels"):
        keys = ("steps", "products", "quantities", "columns", "tools", "unnamed")
        parts = keyed({} if labels is None else labels, keys)
        tools = {
            index("tool", tool, n_resources) for tool in listed("tools", parts.get("tools", ()))
        }
        columns = {
            heading: _by_job(f"column {quoted(heading)}", cells, n_jobs)
            for heading, cells in read_headings(parts.get("columns", {})).items()
        }
        return Labels(
            _steps(parts.get("steps"), routes),
            _by_job("products", parts.get("products"), n_jobs),
            _by_job("quantities", parts.get("quantities"), n_jobs),
            {heading: cells for heading, cells in columns.items() if cells},
            tuple(sorted(tools)),
            parts.get("unnamed") is True,
        )


def read_headings(columns: Any) -> dict[str, Any]:
    if not isinstance(columns, Mapping):
        raise ValueError(f"columns must be a dictionary by heading, not {quoted(columns)}")
    if len(columns) > MAX_ORDER_COLUMNS:
        raise ValueError(f"more than {MAX_ORDER_COLUMNS} columns, which is the limit")
    return {text("heading", heading): cells for heading, cells in columns.items()}


def read_cell(what: str, value: Any) -> Cell:
    if value is None or isinstance(value, str):
        return (value and text(what, value)) or None
    is_number = isinstance(value, Number | Integral) and not isinstance(value, bool)
    if not is_number or value != value or not abs(value) < 10**300:
        raise ValueError(f"{what} {quoted(value)} is neither text nor a finite number")
    return int(value) if value == math.floor(value) else float(value)


def _by_job(what: str, values: Any, n_jobs: int) -> tuple[Cell, ...]:
    if values is None:
        return ()
    if len(values := listed(what, values)) != n_jobs:
        raise ValueError(f"{what} has {len(values)} values for {n_jobs} jobs")
    cells = tuple(read_cell(f"{what}[{job}]:", value) for job, value in enumerate(values))
    return cells if cells.count(None) < n_jobs else ()


def _steps(by_job: Any, routes: Routes) -> tuple[str | None, ...]:
    if by_job is None and not routes.labels:
        return ()
    steps: list[Any] = []
    if by_job is None:
        steps += map(routes.labels.get, range(len(routes.n_options)))
    else:
        if len(rows := listed("steps", by_job)) != len(routes.lengths):
            raise ValueError(f"steps has {len(rows)} lists for {len(routes.lengths)} jobs")
        for job, (row, length) in enumerate(zip(rows, routes.lengths, strict=True)):
            if len(own := listed(f"steps[{job}]", row)) != length:
                raise ValueError(f"steps[{job}] has {len(own)} labels for {length} operations")
            steps += own
    # A large shop repeats few labels, so plain text is checked once for each.
    if {*map(type, steps)} != {str} or not all(text("step", step) for step in set(steps)):
        steps = [None if step is None else text("step", step) or None for step in steps]
    places = chain.from_iterable(range(1, length + 1) for length in routes.lengths)
    return () if not any(steps) or all(map(eq, steps, map(str, places))) else tuple(steps)
