"""The fast method: the published frame, filled with many short anneals that inform each other.

docs/architecture.md describes the four kinds of anneal, and docs/performance.md what each is worth.
"""

from collections.abc import Callable

from jsscore.methods.anneals import Anneal, Anneals
from jsscore.methods.effort import Effort
from jsscore.methods.knobs import K
from jsscore.methods.pipeline import Plan, execute
from jsscore.run import UNLIMITED, Run
from jsscore.simd import PATHS, chosen_path


def search(run: Run) -> None:
    _search(run, Effort(run, run.settings.time_limit, open_ended=True))


def warm_up(run: Run, time_share: float) -> None:
    """Spend the work budget, or the default one, but at most this share of a time limit."""
    deadline, limit = run.deadline, run.settings.time_limit
    if limit:
        run.deadline -= (1 - time_share) * limit
    _search(run, Effort(run, limit and time_share * limit, open_ended=False))
    run.deadline, run.budget = deadline, UNLIMITED


def _search(run: Run, effort: Effort) -> None:
    run.simd = chosen_path()
    anneals = Anneals(run, effort, PATHS.index(run.simd))
    anneals.start_from_classic_rules()
    execute(_plan(run, effort, anneals), run, effort.lag)


def _plan(run: Run, effort: Effort, anneals: Anneals) -> Plan:
    """The second objective's end, then the first's, then the whole front between them."""
    opening = anneals.opening()
    credit: dict[Callable[[float], Anneal], float] = {}
    while not run.should_stop() and (effort.left or anneals.pending):
        if not effort.left:
            yield None  # an anneal that ends early gives evaluations back
        elif job := next(opening, None):
            yield job
        else:
            mix = _mix(anneals, effort.progress)
            rates = {kind: share / length for kind, (share, length) in mix.items()}
            for kind, rate in rates.items():
                credit[kind] = credit.get(kind, 0) + rate / sum(rates.values())
            kind = max(mix, key=credit.__getitem__)
            credit[kind] -= 1
            yield kind(effort.anneal * mix[kind][1])


def _mix(anneals: Anneals, progress: float) -> dict[Callable[[float], Anneal], tuple[float, float]]:
    """For each kind of anneal, its share of the time and its relative length."""
    mix = {
        anneals.explore: (K.se * max(1 + K.early * (1 - 2 * progress), 0.1), K.fe),
        anneals.blend: (K.sb * 2 * progress, K.fb),
        anneals.polish: (K.sp * 2 * progress, K.fp),
    }
    if anneals.makespan_can_fall:
        mix[anneals.shorten] = (K.sm, K.fm)
    return mix
