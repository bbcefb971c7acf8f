"""What a change from the old plan must buy, and the point of a front that is best at a price."""

from jsscore.model.findings import Findings
from jsscore.model.flat import Flat
from jsscore.model.instance import flat_of
from jsscore.model.objectives import OBJECTIVES, Objective

CHANGES = "changed_operations"


def usual_price(objective: Objective, flat: Flat, total: int) -> float:
    """In the units of this total, which is that of a good plan. `flat` is the whole shop."""
    coming = ~flat.begun
    duration = float(flat.shortest[coming].mean()) if coming.any() else 0.0
    if objective.form.is_maximum:
        return max(duration, 1) / len(set(flat.machine.tolist()))
    if objective.form.is_of_jobs and not objective.form.counts_jobs:
        weights = objective.weights(flat)
        least = max(duration, 1) * float(weights.sum() / max(weights.astype(bool).sum(), 1))
    else:
        least = 0
    # In a large shop a change reaches many orders. Without this second bound, any slightly better
    # plan would be worth its upheaval there.
    return max(least, max(total, 1) / max(int(coming.sum()), 1))


def default_price(result: Findings) -> float:
    """In the units of the result's other objective, to two digits."""
    side, flat = result.objectives.index(CHANGES) - 1, flat_of(result.instance)
    objective = OBJECTIVES[result.objectives[side]]
    divisor = objective.divisor(flat)
    best = round(min(each.values[side] for each in result.front) * divisor)
    return float(f"{usual_price(objective, flat, best) / divisor:.2g}")


def worth_its_changes(result: Findings, price: float) -> int:
    """The point, from 1, with the least sum of the other objective and this price for each change.

    Of equal ones, it is that with the fewest changes.
    """
    side = result.objectives.index(CHANGES)
    pairs = [(each.values[side], each.values[side - 1]) for each in result.front]
    costs = [(other + price * changes, changes) for changes, other in pairs]
    return costs.index(min(costs)) + 1
