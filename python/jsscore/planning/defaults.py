"""What the routine assumes where the planner says nothing."""

import warnings
from datetime import datetime

from jsscore.errors import SettingsError
from jsscore.model.change_price import CHANGES
from jsscore.model.dates import minute_text
from jsscore.model.instance import Instance, is_dated


def default_objectives(shop: Instance, *, counting_changes: bool) -> tuple[str, str]:
    first = "weighted_tardiness" if shop.due_dates else "makespan"
    return first, CHANGES if counting_changes else "mean_flow_time"


def default_now(shop: Instance, what: str) -> datetime:
    """The present, unless that is before the time from which this shop is planned."""
    if not is_dated(shop):
        raise SettingsError(
            f"{what} has no dates, so the present is unknown; give --now in the shop's unit"
        )
    present, start = datetime.now().replace(second=0, microsecond=0), shop.date(shop.now)
    if present < start:
        warnings.warn(
            f"{what} starts at {minute_text(start)}, which is still to come, so that is taken "
            "for now; --now gives another time",
            stacklevel=4,
        )
    return max(present, start)
