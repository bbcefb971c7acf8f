"""How much room text takes, estimated without a font. The unit is the width of a digit."""

import re
import unicodedata
from functools import lru_cache

# Those of Arial, rounded up, so that an error leaves room to spare and cuts nothing off.
_WIDTHS = {
    char: width
    for chars, width in {
        " !',./:;I[\\]fijlt|": 0.5,
        '"()*-`r{}': 0.7,
        "0123456789#$?_Labcdeghknopqsuvxyz": 1.0,
        "&+<=>ABEFJKPSTVXYZ": 1.2,
        "%@MWm": 1.8,
    }.items()
    for char in chars
}
_OTHER, _IDEOGRAPH = 1.4, 1.9


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    """On one line."""
    return sum(_WIDTHS.get(char) or _rare_width(char) for char in text)


def _rare_width(char: str) -> float:
    return _IDEOGRAPH if unicodedata.east_asian_width(char) in "WF" else _OTHER


def line_count(text: str, room: float) -> int:
    """When it wraps at spaces, and inside a word that is longer than a line.

    >>> line_count("12 34 56", 4.5), line_count("1 23456789", 4.5), line_count("1\\n2", 4.5)
    (2, 3, 2)
    """
    lines = 0
    for paragraph in text.split("\n"):
        lines, used = lines + 1, 0.0
        for word in re.findall("[^ ]+ *", paragraph):
            if used and used + text_width(word.rstrip()) > room:
                lines, used = lines + 1, 0
            for char in word:
                used += (width := text_width(char))
                if used > room and char != " ":
                    lines, used = lines + 1, width
    return lines
