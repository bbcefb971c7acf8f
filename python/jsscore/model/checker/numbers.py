"""The user's numbers, exactly."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from jsscore.errors import quoted

Time: TypeAlias = int | Fraction


def is_number(value: Any) -> bool:
    if type(value) is int:
        return True
    if isinstance(value, Decimal):
        return value.is_finite() and abs(value.adjusted()) < 400
    if isinstance(value, float | np.floating):
        return math.isfinite(value)
    return isinstance(value, int | np.integer | Fraction) and not isinstance(value, bool)


def is_index(value: Any) -> bool:
    return type(value) is int or isinstance(value, np.integer)


def exactly(number: Any) -> Time:
    if type(number) is int:
        return number
    fraction = Fraction(str(number))
    return fraction.numerator if fraction.denominator == 1 else fraction


def shown(time: Time) -> str:
    return (
        quoted(int(time)) if time.denominator == 1 or not -1e18 < time < 1e18 else str(float(time))
    )


def agrees(claimed: Any, value: Time) -> bool:
    """An integer must be exact, and a float right to its last digits."""
    if not is_number(claimed):
        return False
    error, true = Fraction(exactly(claimed) - value), Fraction(value)
    return abs(error) <= (0 if isinstance(claimed, int) else abs(true) / 10**14)
