"""The checker, applied to the fronts that the search returns."""

from jsscore.model.checker import check_front


def faults(shop, objectives, front):
    return check_front(shop, objectives, [(each.values, each) for each in front])
