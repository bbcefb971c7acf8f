from decimal import Decimal

import numpy as np
import pytest

from jsscore.core.support.numerals import BLANK, filled


@pytest.mark.parametrize("decimals", [0, 1, 3, 9, 18])
def test_numbers_are_written_as_decimals_are(decimals):
    rng = np.random.default_rng(decimals)
    ticks = rng.integers(2**63 - 1, size=500) >> rng.integers(63, size=500)
    ticks = np.array(
        [0, 1, 10, 10**decimals, 2**63 - 1, -(2**63), *ticks, *-ticks, *(ticks // 1000 * 1000)]
    )
    text = filled("é ".encode().join([BLANK] * len(ticks)), ticks, 10**decimals).decode()
    expected = [f"{Decimal(tick).scaleb(-decimals).normalize():f}" for tick in ticks.tolist()]
    assert text.split("é ") == expected


@pytest.mark.parametrize(
    ("ticks", "scale"), [([1], 1), ([1, 2, 3], 1), ([1, 2], 60), ([1, 2], 10**19)]
)
def test_what_does_not_fit_the_form_is_refused(ticks, scale):
    with pytest.raises(ValueError, match=r"expected 2|power of ten"):
        filled(BLANK * 2, np.array(ticks), scale)
