"""Which anneal comes when. docs/architecture.md describes the kinds of anneal."""

from collections.abc import Iterator
from functools import partial

from jsscore.search.fast.budget import Budget
from jsscore.search.fast.kinds import KINDS
from jsscore.search.fast.kinds.critical_path import CriticalPath
from jsscore.search.fast.kinds.dispatching import Dispatching
from jsscore.search.fast.kinds.kind import Anneal
from jsscore.search.fast.mix import Mix
from jsscore.search.fast.old_staff import with_old_staff
from jsscore.search.fast.parameters import current_parameters
from jsscore.search.fast.planner import Planner
from jsscore.search.pipeline import Plan, Ticket, execute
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
    run.simd, parameters = chosen_path(), current_parameters()
    budget = Budget(run, parameters.budget, time_limit, open_ended)
    planner = Planner(budget, parameters, PATHS.index(run.simd))
    dispatching = Dispatching(planner)
    first = dispatching.first_point()
    budget.settle(budget.grant(0, budget.costs.dispatch), 1)
    run.add([first])
    for point in (*run.warm_start, first):
        planner.population.seed(point)
    plan = _within_budget(_phases(planner, dispatching), planner)
    execute(plan, run, budget.lag, in_order=not budget.clock_limit)
    if run.problem.side_of_changes is not None and run.problem.flat.n_slots and run.warm_start:
        run.front = with_old_staff(run.problem, run.front, run.warm_start[0])


def _phases(planner: Planner, dispatching: Dispatching) -> Iterator[Anneal | None]:
    """Anneal one end of the front, then the other objective from there, then all between."""
    weights, seconds = list(planner.population.pools), planner.budget.anneal / 3
    # Give each pool its own dispatching rule, so that they start far apart.
    yield from (dispatching.plan_first(weight) for weight in weights)
    yield from (dispatching.plan(seconds, weight) for weight in weights[:2])
    while planner.budget.outstanding:
        yield None
    critical_path = CriticalPath(planner)
    if critical_path.supports() and planner.population.maximum_can_fall:
        yield critical_path.plan_from(seconds, planner.run.front[-1])
    else:
        yield dispatching.plan(seconds, weights[-1])
    kinds = [dispatching if kind is Dispatching else kind(planner) for kind in KINDS]
    mix = Mix(planner, kinds)
    while True:
        yield mix.next()


def _within_budget(phases: Iterator[Anneal | None], planner: Planner) -> Plan:
    """An anneal that ends early gives evaluations back."""
    budget = planner.budget
    while not planner.run.should_stop() and (budget.left or budget.outstanding):
        before = budget.outstanding
        work = next(phases) if budget.left else None
        yield work and Ticket(work, partial(planner.population.merge, budget.outstanding - before))
