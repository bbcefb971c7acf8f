"""When machines are closed, for the pictures."""

from jsscore.model.instance import Instance, flat_of

MAX_DRAWN = 200_000  # closed stretches on all machines; more would be a grey blur


def closed_stretches(shop: Instance, until: int) -> list[tuple[list[int], list[tuple[int, int]]]]:
    """For each calendar, its machines and the closed stretches that begin before then, in ticks."""
    calendars = flat_of(shop).calendars
    most = MAX_DRAWN // max(sum(len(calendar.owners) for calendar in calendars), 1)
    return [(calendar.owners, calendar.breaks(until, most) or []) for calendar in calendars]
