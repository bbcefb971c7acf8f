"""Times as dates, for a shop that has an origin and a unit."""

from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from jsscore.model.arrays import Ticks
from jsscore.model.dates import SECONDS
from jsscore.model.instance import Instance, flat_of, is_dated
from jsscore.model.schedule import Schedule, arrays_of


def has_dates(*schedules: Schedule) -> bool:
    """Not where a date would lie beyond what calendars and spreadsheets show."""
    shop = schedules[0].instance
    if not is_dated(shop):
        return False
    flat, seconds = flat_of(shop), SECONDS[str(shop.unit)] / flat_of(shop).time_scale
    ends = [arrays_of(schedule).completions.max() for schedule in schedules]
    ticks = np.concatenate([[0], ends, *([] if flat.due is None else [flat.due])])
    first, last = ((datetime(year, 1, 1) - shop.date(0)).total_seconds() for year in (1901, 9999))
    return bool(first < ticks.min() * seconds and ticks.max() * seconds < last)


def dates_of(shop: Instance, ticks: Ticks) -> NDArray[np.datetime64]:
    """To the second."""
    seconds = np.round(ticks * (SECONDS[str(shop.unit)] / flat_of(shop).time_scale)).astype("m8[s]")
    dates: NDArray[np.datetime64] = np.datetime64(shop.date(0), "s") + seconds
    return dates


def as_texts(shop: Instance, ticks: Ticks) -> list[str]:
    """With seconds only where there are any."""
    texts = np.datetime_as_string(dates_of(shop, ticks)).tolist()
    return [text.replace("T", " ").removesuffix(":00") for text in texts]
