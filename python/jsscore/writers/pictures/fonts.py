"""Fonts for names in any script. Matplotlib's own has no Chinese, for one."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from matplotlib import font_manager
from matplotlib.font_manager import FontProperties
from matplotlib.ft2font import FT2Font

BOX, BOX_FAMILY = "□", "DejaVu Sans"  # which comes with Matplotlib
MAX_NAMED = 12  # characters in the warning
# What FreeType and Matplotlib raise for a file that is gone, damaged or only a set of bitmaps.
_UNUSABLE = OSError, RuntimeError, ValueError


class Lettering:
    """How one picture writes the user's names: in fonts that have them, or else with a warning.

    Each text is given its fonts, so the user's rcParams stay as they are.
    """

    def __init__(self, names: Iterable[str]) -> None:
        self.families = list(FontProperties().get_family())
        lacking = frozenset(char for name in names if not name.isascii() for char in name)
        for family in self.families if lacking else ():
            lacking -= _in_family(family, lacking)
        fallbacks, missing = _fallbacks(lacking)
        self.families += fallbacks
        # Matplotlib would warn of each missing character in turn, whenever it draws.
        self._boxes = dict.fromkeys(map(ord, missing), BOX)
        if missing:
            self.families.append(BOX_FAMILY)
            warnings.warn(_advice(sorted(missing)), stacklevel=3)

    def text(self, name: str) -> str:
        return str(name).translate(self._boxes)

    @property
    def style(self) -> dict[str, Any]:
        """Matplotlib would also typeset a name with "$" in it."""
        return {"fontfamily": self.families, "parse_math": False}


def _advice(missing: list[str]) -> str:
    named = ", ".join(f"{char} (U+{ord(char):04X})" for char in missing[:MAX_NAMED])
    more = f" and {len(missing) - MAX_NAMED} more" if len(missing) > MAX_NAMED else ""
    return (
        f"no installed font has {named}{more}, so pictures show {BOX} instead; install a font "
        "for that script, such as one of Noto (on Debian and Ubuntu, fonts-noto-cjk for Chinese, "
        "Japanese and Korean, and fonts-noto-core for most others), and run again"
    )


def _fallbacks(chars: frozenset[str]) -> tuple[list[str], frozenset[str]]:
    """A few families that have these characters between them, and the characters that none has."""
    families = []
    for family in _candidates(chars) if chars else ():
        if found := _in_family(family, chars):
            families.append(family)
            if not (chars := chars - found):
                break
    return families, chars


def _candidates(chars: frozenset[str]) -> Iterator[str]:
    """The families that have any of these, the most useful first."""
    fonts = font_manager.fontManager
    known = {entry.fname for entry in fonts.ttflist}
    installed = known.union(font_manager.findSystemFonts())
    counts = {path: len(_in_file(path, chars)) for path in sorted(installed)}
    # Matplotlib lists the fonts once, in a cache on disk that misses all that are installed later.
    for path, count in counts.items():
        if count and path not in known:
            with suppress(*_UNUSABLE):
                fonts.addfont(path)
    # A font of last resort claims every character, and draws a box for each.
    useful = {
        entry.name: counts[entry.fname]
        for entry in fonts.ttflist
        if counts.get(entry.fname) and "lastresort" not in entry.name.replace(" ", "").lower()
    }
    yield from sorted(useful, key=lambda name: (-useful[name], *_oddness(name), name))


def _oddness(family: str) -> tuple[bool, ...]:
    """Plain faces go best with the rest. Of regional ones, SC has the simplified Chinese forms."""
    words = family.split()
    return "Serif" in words, "Mono" in words, "SC" not in words


def _in_family(family: str, chars: frozenset[str]) -> frozenset[str]:
    """In the face that Matplotlib will take for it, which need not be the first of its file."""
    try:
        path = font_manager.findfont(FontProperties(family=[family]), fallback_to_default=False)
        return _in_face(font_manager.get_font(path), chars)
    except _UNUSABLE:
        return frozenset()


def _in_file(path: str, chars: frozenset[str]) -> frozenset[str]:
    try:
        return _in_face(FT2Font(path), chars)
    except _UNUSABLE:
        return frozenset()


def _in_face(face: FT2Font, chars: frozenset[str]) -> frozenset[str]:
    return frozenset(char for char in chars if face.scalable and face.get_char_index(ord(char)))
