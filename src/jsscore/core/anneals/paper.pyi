from collections.abc import Iterable

from jsscore.search.paper.phases import Anneal, Annealed

def anneal_each(anneals: Iterable[Anneal]) -> list[Annealed]: ...
