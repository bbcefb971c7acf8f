"""What the sheets of plan.xlsx share: a schedule's times and costs as cells."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from jsscore.model.arrays import Flags, Ticks
from jsscore.model.instance import flat_of
from jsscore.model.schedule import Schedule
from jsscore.model.units import from_ticks, plain
from jsscore.writers.dates import as_texts, dates_of, has_dates
from jsscore.writers.page_layout import Printout, Table

Columns: TypeAlias = dict[str, Sequence[Any]]  # by heading


class Sheet(NamedTuple):
    columns: Columns
    printout: Printout

    def table(self) -> Table:
        return [list(self.columns), *zip(*self.columns.values(), strict=True)]


class Cells:
    def __init__(self, schedule: Schedule) -> None:
        self.shop, self.flat = schedule.instance, flat_of(schedule.instance)
        self.dated = has_dates(schedule)
        self.unit = f" ({self.shop.unit}s)" if self.shop.unit else ""  # for the end of a heading

    def instants(self, ticks: Ticks) -> list[Any]:
        return dates_of(self.shop, ticks).tolist() if self.dated else self.flat.times(ticks)

    def instant(self, time: int | float | None) -> Any:
        """From a time in the user's unit."""
        return self.shop.date(time) if self.dated and time is not None else time

    def costs(self, costs: Ticks) -> list[int | float]:
        return [from_ticks(cost, self.flat.cost_scale) for cost in costs.tolist()]

    def printout(self, subject: str, **options: Any) -> Printout:
        """With a title that tells the sheets of one day's plan from those of the next."""
        now = np.array([self.flat.now])
        if self.dated:
            begin = f"{self.instants(now)[0]:%a} {as_texts(self.shop, now)[0]}"
        else:
            begin = f"{self.shop.unit or 'time'} {plain(self.instants(now)[0])}"
        return Printout(f"{subject} from {begin}", self.shop.name, **options)


def only(shown: Flags, cells: Sequence[Any]) -> list[Any]:
    return [cell if is_shown else None for is_shown, cell in zip(shown, cells, strict=True)]
