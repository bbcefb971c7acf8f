"""How the fast method shares its time among the kinds of anneal."""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias


class Share(NamedTuple):
    """The weight of one kind of anneal in the time spent."""

    early: float  # at the start of the search
    late: float  # at its end
    saturated: float  # where only a few odd points can still be missing
    length: float  # of one anneal, relative to the usual

    def weight(self, progress: float, saturation: float) -> float:
        usual = self.early + (self.late - self.early) * progress
        return usual + (self.saturated - usual) * saturation


Mix: TypeAlias = Mapping[str, Share]


class Mixes(NamedTuple):
    for_a_pair: Mix
    for_a_maximum: Mix  # alone
    for_a_sum: Mix  # alone


def without(mix: Mix, *kinds: str) -> dict[str, Share]:
    return {kind: share for kind, share in mix.items() if kind not in kinds}


FOR_THE_MAXIMUM = ("critical_path", "pressed")  # the kinds that serve nothing else

_TEXTBOOK = {
    "lagrangian": Share(early=2.2, late=0.2, saturated=1.0, length=5.0),
    "partial_lagrangian": Share(early=0.4, late=1.6, saturated=0.0, length=2.0),
    "priorities": Share(early=0.15, late=0.03, saturated=0.8, length=0.8),
    "critical_path": Share(early=0.07, late=0.3, saturated=0.3, length=1.0),
    "pressed": Share(early=0.5, late=0.2, saturated=0.1, length=4.0),
    "cut_and_repair": Share(early=0.15, late=1.7, saturated=1.0, length=0.35),
    "intensify": Share(early=0.0, late=0.06, saturated=2.4, length=0.35),
}
_CRITICAL_PATH = {"critical_path": Share(early=1, late=1, saturated=1, length=1.0)}
TEXTBOOK_MIXES = Mixes(
    for_a_pair=_TEXTBOOK,
    for_a_maximum=_CRITICAL_PATH
    | {"pressed": Share(early=1.5, late=0.1, saturated=0.3, length=3.0)},
    for_a_sum=without(_TEXTBOOK, *FOR_THE_MAXIMUM)
    | {
        "lagrangian": Share(early=2.2, late=1.3, saturated=1.5, length=5.0),
        "intensify": Share(early=0.0, late=0.4, saturated=2.4, length=0.35),
    },
)
SMALL_MIXES = TEXTBOOK_MIXES._replace(
    for_a_pair=_TEXTBOOK
    | {
        "lagrangian": _TEXTBOOK["lagrangian"]._replace(length=3.5),
        "partial_lagrangian": _TEXTBOOK["partial_lagrangian"]._replace(length=1.1),
        "priorities": _TEXTBOOK["priorities"]._replace(early=0.1, late=0.02),
    }
)
LARGE_MIXES = TEXTBOOK_MIXES._replace(
    for_a_pair=_TEXTBOOK | {"new_rules": Share(early=3.0, late=1.0, saturated=0.0, length=0.3)}
)

_RESTART = {"restart": Share(early=0, late=0, saturated=0.7, length=0.5)}
_FLEXIBLE = (
    _TEXTBOOK | _RESTART | {"reinsertion": Share(early=0.1, late=0.1, saturated=0.5, length=1.0)}
)
FLEXIBLE_MIXES = Mixes(
    for_a_pair=_FLEXIBLE,
    for_a_maximum=_CRITICAL_PATH
    | {"pressed": Share(early=2.5, late=0.7, saturated=0.5, length=2.5)},
    for_a_sum=without(_FLEXIBLE, *FOR_THE_MAXIMUM),
)

_TIMED = _RESTART | {
    "priorities": Share(early=3, late=1.1, saturated=0.5, length=3.0),
    "reinsertion": Share(early=0.2, late=1.8, saturated=1.5, length=20.0),
    "improve": Share(early=0.05, late=1.6, saturated=1, length=0.5),
}
_INTENSIFY = {"intensify": Share(early=0, late=0.2, saturated=1, length=0.35)}
TIMED_MIXES = Mixes(
    for_a_pair=_TIMED | _INTENSIFY,
    for_a_maximum=_TIMED | {"relinked": Share(early=1, late=3, saturated=16, length=1.0)},
    for_a_sum=_TIMED | _INTENSIFY,
)
