from collections.abc import Iterable

from jsscore.methods.paper import Anneal, Annealed

def anneal_each(anneals: Iterable[Anneal]) -> list[Annealed]: ...
