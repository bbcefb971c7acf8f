"""The method that some settings ask for."""

from collections.abc import Callable
from typing import NamedTuple

from jsscore.errors import SettingsError
from jsscore.model.instance import Instance, flat_of
from jsscore.model.objectives import OBJECTIVES
from jsscore.model.settings import Settings
from jsscore.search.fast import phases as fast
from jsscore.search.paper import phases as paper
from jsscore.search.problem import Problem
from jsscore.search.run import Run


class Method(NamedTuple):
    search: Callable[[Run], None]
    # Where it is quicker than one by one: runs that differ only in their seeds.
    search_together: Callable[[list[Run]], None] | None = None


def problem_for(shop: Instance, settings: Settings) -> Problem:
    if settings.method == "paper" and (features := flat_of(shop).features):
        raise SettingsError(
            f"the published method is not defined for a shop with {', '.join(features)}; "
            "use method fast or exact"
        )
    if settings.method == "paper":
        for name in settings.objectives:
            if OBJECTIVES[name].form.of_options:
                raise SettingsError(
                    f"the published method is not defined for {name}, since it chooses no options; "
                    "use method fast or exact"
                )
    return Problem(shop, settings.objectives)


def method_for(settings: Settings, *, warm: bool) -> Method:
    if settings.start == "given" and not warm:
        raise SettingsError("start given needs a warm start")
    if warm and settings.start not in ("given", "lpt"):
        raise SettingsError(f"start {settings.start} would have no effect beside a warm start")
    if settings.method == "exact":
        from jsscore.search.exact.proof import search  # only now, since it needs an extra

        return Method(search)
    if settings.method == "paper":
        return Method(paper.search, paper.search_together if paper.is_one_pass(settings) else None)
    return Method(fast.search)
