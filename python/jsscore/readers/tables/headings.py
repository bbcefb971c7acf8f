"""What a table's headings mean."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple, TypeAlias

from jsscore.readers.vocabulary import (
    MAX_HEADING_LENGTH,
    languages,
    plain_words,
    spellings,
    units,
    words,
)

MAX_TITLE_ROWS = 50
MAX_HEADINGS = 1000  # that are looked at in a row
_TIMES = {"setup", "wait", "release", "due", "start", "end", "from", "to", "earliest_start"}
_BARE_UNIT_RANK = 3

Ranks: TypeAlias = dict[str, int]  # by role; the lower, the plainer


class Heading(NamedTuple):
    ranks: Ranks
    unit: str | None = None
    per: str | None = None  # "piece" or "lot", where it says so


def heading_of(cell: Any, user_roles: Mapping[str, str]) -> Heading:
    """`user_roles` is by heading, and overrides what the words mean."""
    heading = _understood(cell) if isinstance(cell, str) else Heading({})
    role = user_roles.get(plain_words(cell) or str(cell)) if user_roles else None
    if role is None:
        return heading
    return Heading({role: -1}, heading.unit, "lot" if role == "duration" else None)


def candidates(headings: Iterable[Heading]) -> dict[str, list[list[int]]]:
    """For each role that these name, its columns by rank, the plainest first."""
    ranked: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for column, heading in enumerate(headings):
        for role, rank in heading.ranks.items():
            ranked[role][rank].append(column)
    return {role: [ranks[rank] for rank in sorted(ranks)] for role, ranks in ranked.items()}


def roles_named(cells: Sequence[Any], user_roles: Mapping[str, str]) -> set[str]:
    return {role for cell in cells[:MAX_HEADINGS] for role in heading_of(cell, user_roles).ranks}


def is_unit(cell: Any) -> bool:
    """Such as "min" or "[h/piece]", in a row of units below the headings."""
    known = units().keys() | words("per") | words("piece") | words("lot")
    return isinstance(cell, str) and set(plain_words(cell).split()) <= known


def gist(text: str) -> str:
    """Equal for headings that differ only in fillers, units, plurals, or words such as "time"."""
    return _key(
        word for word in _essential(plain_words(text).split()) if word not in words("times")
    )


@lru_cache(maxsize=4096)
def _understood(text: str) -> Heading:
    text = unicodedata.normalize("NFKC", text[:MAX_HEADING_LENGTH])
    everything, per = _without_per(text)
    if words("mass") & set(everything):  # a weight in kilograms
        return Heading({})
    named = [units()[word] for word in everything if word in units()]
    outside = _without_per(re.sub(r"\(.*?\)|\[.*?\]", " ", text))[0]
    essential = _essential(outside)
    ranks = _meanings().get(_key(outside)) or _meanings().get(_key(essential))
    if not ranks:
        times = {word.rstrip("s") for word in words("times")}
        timeless = _meanings().get(_key(w for w in essential if w.rstrip("s") not in times), {})
        ranks = {role: rank for role, rank in timeless.items() if role in _TIMES}
    if not essential and any(
        word in units() and not (word.isascii() and len(word) < 3) for word in outside
    ):
        ranks = {"duration": _BARE_UNIT_RANK} | ranks
    if "cost_per_hour" in ranks or ("cost" in ranks and (named or per == "time")):
        period = next((units()[w] for w in plain_words(text).split() if w in units()), "hour")
        return Heading({"cost_per_hour": min(ranks.values())}, period)
    if per == "time" or (per == "piece" and "attended" in ranks):  # a rate, or many short visits
        return Heading({})
    if per == "piece" and "duration" in ranks:
        ranks = {"unit_time": ranks["duration"]}
    return Heading(ranks, named[-1] if named else None, per)


def _without_per(text: str) -> tuple[list[str], str | None]:
    """Its words but for "per piece" and the like, and what that was per."""
    found = plain_words(text.replace("/", " per ")).split()
    for at, word in enumerate(found[1:]):
        kinds = [kind for kind in ("piece", "lot") if word in words(kind)]
        if found[at] in words("per") and (kinds or word in units()):
            return found[:at] + found[at + 2 :], kinds[0] if kinds else "time"
    return found, None


def _essential(found: list[str]) -> list[str]:
    ending = f"({'|'.join(sorted(words('endings')))})$"
    idle = words("fillers") | words("currencies") | units().keys()
    essential = [word for word in found if word not in idle]
    return [re.sub(ending, "", word) for word in essential]


def _key(found: Iterable[str]) -> str:
    return "".join(re.sub(r"(?<=..)(es|e|s|id)$", "", word) for word in found)


@cache
def _meanings() -> dict[str, Ranks]:
    whole: dict[str, Ranks] = defaultdict(dict)
    shortened: dict[str, Ranks] = defaultdict(dict)
    for language in languages():
        for role, listings in language["headings"].items():
            for rank, listing in enumerate(listings.split("|")):
                for heading in map(str.split, spellings(listing)):
                    keys = _key(heading), _key(["".join(heading)]), _key(_essential(heading))
                    for table, key in zip((whole, whole, shortened), keys, strict=True):
                        table[key][role] = min(table[key].get(role, rank), rank)
    return {key: ranks for key, ranks in (shortened | whole).items() if key}
