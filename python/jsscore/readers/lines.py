"""Text as numbered lines of words, without comments."""

import re
from typing import NamedTuple

from jsscore.errors import ReadError
from jsscore.limits import MAX_OPERATIONS
from jsscore.readers.cells import is_numeric

MAX_WORDS = 3 * MAX_OPERATIONS + 1_000_000
_COMMENT = re.compile(r"#|//|%")


class Line(NamedTuple):
    number: int
    words: list[str]
    comment: str

    @property
    def is_numbers(self) -> bool:
        return bool(self.words) and all(w.isdigit() or is_numeric(w) for w in self.words)

    @property
    def is_prose(self) -> bool:
        """Unlike a row of numbers with a slip in it."""
        numbers = sum(map(is_numeric, self.words[:20]))
        return not self.words or (
            not is_numeric(self.words[0]) and 2 * numbers <= len(self.words[:20])
        )


def split_lines(text: str, place: str) -> list[Line]:
    lines, budget = [], MAX_WORDS
    for number, raw in enumerate(text.split("\n"), 1):
        content, *comment = _COMMENT.split(raw, maxsplit=1)
        # A comma parts numbers only where nothing else does; otherwise it is a decimal mark.
        bare = content.strip()
        if "," in bare and ";" not in bare and not re.search(r"[^,\s]\s+[^,\s]", bare):
            bare = bare.replace(",", " ")
        words = bare.replace(";", " ").replace('"', " ").split(maxsplit=budget)
        budget -= len(words)
        if budget < 0:
            raise ReadError(f"{place}: more than the limit of {MAX_OPERATIONS:,} operations")
        if words or comment:
            lines.append(Line(number, words, "".join(comment)))
    return lines
