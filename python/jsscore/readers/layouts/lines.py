"""Text as numbered lines of words, without comments."""

import re
from typing import NamedTuple

import numpy as np

from jsscore.errors import ReadError
from jsscore.model.limits import MAX_OPERATIONS, MAX_WORDS
from jsscore.readers.sheets.cells import is_numeric

_POINT_ZERO = re.compile(r"(?<=\d)\.00?(?![^\s;])")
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
    if _count_words(text) > MAX_WORDS:
        raise ReadError(
            f"{place}: more than the limit of {MAX_WORDS:,} numbers, "
            f"for {MAX_OPERATIONS:,} operations"
        )
    lines = []
    for number, raw in enumerate(text.split("\n"), 1):
        content, *comment = _COMMENT.split(raw, maxsplit=1)
        # A comma parts numbers only where nothing else does; otherwise it is a decimal mark.
        bare = content.strip()
        if "," in bare and ";" not in bare and not re.search(r"[^,\s]\s+[^,\s]", bare):
            bare = bare.replace(",", " ")
        if ".0" in bare:  # as a table of floats is saved
            bare = _POINT_ZERO.sub("", bare)
        words = bare.replace(";", " ").replace('"', " ").split()
        if words or any(comment):
            lines.append(Line(number, words, "".join(comment)))
    return lines


def _count_words(text: str) -> int:
    codes = np.frombuffer(text.encode(errors="replace"), np.uint8)
    gaps = (codes <= ord(" ")) | (codes == ord(",")) | (codes == ord(";"))
    return 1 + int(np.count_nonzero(gaps[:-1] > gaps[1:]))
