"""Which point of a replan's front is worth its changes."""

from jsscore.model.findings import Findings

CHANGES = "changed_operations"


def default_price(result: Findings) -> float:
    return 100.0


def worth_its_changes(result: Findings, price: float) -> int:
    """The point, from 1, with the least sum of the other objective and this price for each change.

    Of equal ones, it is that with the fewest changes.
    """
    side = result.objectives.index(CHANGES)
    pairs = [(each.values[side], each.values[side - 1]) for each in result.front]
    costs = [(other + price * changes, changes) for changes, other in pairs]
    return costs.index(min(costs)) + 1
