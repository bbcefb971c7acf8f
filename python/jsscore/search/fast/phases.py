"""Which anneal comes when. docs/architecture.md describes the kinds of anneal."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import islice

from jsscore.search.fast.anneals import Anneals, Work
from jsscore.search.fast.budget import Budget
from jsscore.search.fast.defaults import parameters_for
from jsscore.search.fast.general import GeneralAnneals
from jsscore.search.fast.mixes import FOR_THE_MAXIMUM, Mix, without
from jsscore.search.pipeline import Job, Plan, execute
from jsscore.search.run import UNLIMITED, Run
from jsscore.search.simd import PATHS, chosen_path


def search(run: Run) -> None:
    _search(run, run.settings.time_limit, open_ended=True)


def warm_up(run: Run, time_share: float) -> None:
    """Spend the work budget, or the default one, but at most this share of a time limit."""
    deadline, limit = run.deadline, run.settings.time_limit
    if limit:
        run.deadline -= (1 - time_share) * limit
    _search(run, limit and time_share * limit, open_ended=False)
    run.deadline, run.budget = deadline, UNLIMITED


def _search(run: Run, time_limit: float | None, *, open_ended: bool) -> None:
    run.simd, flat = chosen_path(), run.problem.flat
    given = parameters_for(flat)
    budget = Budget(run, given.budget, time_limit, open_ended)
    anneals = (GeneralAnneals if flat.features else Anneals)(
        run, budget, given, PATHS.index(run.simd)
    )
    for point in run.given:
        anneals.population.seed(point)
    for point in islice(anneals.first_points(), run.budget):
        run.add([point])
        anneals.population.seed(point)
        budget.settle(budget.grant(0, budget.dispatch), 1)
        if run.should_stop():
            break
    execute(_jobs(anneals), run, budget.lag, in_order=not budget.timed)


def _phases(anneals: Anneals) -> Iterator[Work | None]:
    """Anneal the second objective, then the first from there, then the front between them."""
    weights = list(anneals.population.pools)
    # Or else every pool would inherit the rule made for the first weight.
    yield from (anneals.new_rules(0, weight) for weight in weights)
    seconds = anneals.budget.anneal * anneals.parameters.budget.opening_length
    yield from (anneals.priorities(seconds, weight) for weight in weights[:2])
    while anneals.budget.outstanding:
        yield None
    if "critical_path" in _mix(anneals):
        yield anneals.critical_path(seconds, start=anneals.run.front[-1])
    else:
        yield anneals.priorities(seconds, weights[-1])
    yield from _mixed(anneals)


def _mix(anneals: Anneals) -> Mix:
    """The kinds of anneal that can still help."""
    mixes, can_fall = anneals.parameters.mixes, anneals.population.maximum_can_fall
    if anneals.problem.has_one_objective:
        return mixes.for_a_maximum if can_fall else mixes.for_a_sum
    return mixes.for_a_pair if can_fall else without(mixes.for_a_pair, *FOR_THE_MAXIMUM)


def _mixed(anneals: Anneals) -> Iterator[Work]:
    """Each kind of anneal in turn, as often as gives it its share of the time."""
    budget = anneals.budget
    credit: dict[str, float] = defaultdict(float)
    while True:
        progress, mix = budget.progress, _mix(anneals)
        weights = [share.weight(progress, budget.saturation) for share in mix.values()]
        kind = max(mix, key=credit.__getitem__)
        before = budget.spent
        work = getattr(anneals, kind)(min(budget.length(mix[kind].length), budget.room))
        seconds = budget.spent - before
        credit[kind] -= seconds
        for each, weight in zip(mix, weights, strict=True):
            credit[each] += seconds * weight / sum(weights)
        yield work


def _jobs(anneals: Anneals) -> Plan:
    """The phases as far as the budget goes. An anneal that ends early gives evaluations back."""
    phases, budget = _phases(anneals), anneals.budget
    while not anneals.run.should_stop() and (budget.left or budget.outstanding):
        before = budget.outstanding
        work = next(phases) if budget.left else None
        yield work and Job(work, partial(anneals.population.merge, budget.outstanding - before))
