"""The fast method's tunable numbers. One set serves every shop, and none of them is public.

Temperatures and delays are in mean durations, and a `Range` is drawn from. To try others:

>>> with tuned(Parameters(critical_path=CriticalPathParameters(temperature=0.2))):
...     current_parameters().critical_path.temperature  # as `solve` has it
0.2
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

Range: TypeAlias = tuple[float, float]


class Share(NamedTuple):
    """What one kind of anneal gets of the time, on a shop that suits it."""

    early: float  # its weight at the start of the search
    late: float  # and at the end
    length: float  # of one anneal, relative to the usual


SHARES = {
    "lagrangian": Share(early=2.6, late=1.8, length=3.3),
    "compression": Share(early=0.6, late=0.25, length=4.0),
    "critical_path": Share(early=0.08, late=0.35, length=1.0),
    "cut_and_repair": Share(early=0.1, late=1.7, length=0.35),
    "dispatching": Share(early=3, late=1.1, length=2.2),
    "reinsertion": Share(early=0.2, late=1.8, length=16.0),
    "neighbourhood": Share(early=0.05, late=1.6, length=0.4),
    "overtaking": Share(early=10, late=10, length=1.0),
}


@dataclass(frozen=True)
class MixParameters:
    even_choice: float = 1.6  # the choice in queues (shape.py) at which a shop is half loose
    least_fit: float = 0.01  # the factor on a kind's weight where the shop suits it least
    alone: float = 40  # the factor on the kinds for a maximum, if that is the only objective
    shares: Mapping[str, Share] = field(default_factory=SHARES.copy)  # by the kind's name


@dataclass(frozen=True)
class BudgetParameters:
    seconds_per_operation: float = 0.011  # the default budget, in nominal seconds
    most_default_seconds: float = 16.0  # its cap
    replan_seconds: float = 1.6  # where changes count, the cap for each 1,200 operations or fewer
    most_planned_seconds: float = 2000.0  # beyond this, anneals get more numerous but no longer
    ample_seconds: float = 1e-4  # times operations squared: the budget at which the surplus is 1/2
    anneal_scale: float = 2.4e-4  # an anneal's seconds over the root of budget times operations
    usual_size: float = 400  # operations; above it, anneals also grow with the cube root of them
    shortest: float = 8e-3  # seconds of any anneal, or planning in Python takes too large a share


@dataclass(frozen=True)
class PopulationParameters:
    n_pools: tuple[int, int] = (6, 3)  # in a tight shop and in a loose one
    most_on_a_maximum: float = 0.93  # the weight of the pool that leans most to it
    weight_power: float = 1.7  # above 1, more pools lean to a sum than to a maximum
    pool_divisor: float = 6  # a pool's size is the root of the number of anneals over this
    largest_pool: int = 24
    apart: float = 0.35  # least distance in a pool, as a share of its first; shrinks to 0
    from_front: float = 0.5  # the chance that a parent is a point of the front, and no member
    tie_break: float = 0.02  # the weight on an objective that is under its cap


@dataclass(frozen=True)
class NeighbourhoodParameters:
    hot: float = 0.04  # the first temperature
    cold: float = 0.005  # the last
    full_heat_jobs: int = 18  # above this, cooler: a move changes a sum of many jobs less
    reach: int = 2  # a move that passes more operations is scored only if it is promising
    far: int = 16  # the most operations that any move passes
    stretch: int = 10  # the number of critical operations that a step takes its moves from
    tenure: tuple[int, int] = (3, 11)  # steps for which a move stands
    stay_cost: float = 6  # what staying put costs in a sweep, in temperatures
    penalty: float = 1.5  # for each tick above a cap
    saturated_weight: float = 3  # is added to its weight in the mix, times the saturation


@dataclass(frozen=True)
class CriticalPathParameters:
    temperature: float = 0.06
    tenure: tuple[int, int] = (3, 7)  # steps for which a move stands
    work_weight: float = 0.2  # of the work that a change of machine adds, beside its estimate
    relinked: float = 0.27  # how far the start lies from one parent towards the other
    free_delay: float = 1.0  # by which a cut may hold up a job that ends early, typically


@dataclass(frozen=True)
class LagrangianParameters:
    cells_a_duration: float = 5  # the grid's fineness
    least_evaluations: int = 30  # for prices to settle
    most_share: float = 0.06  # of the budget, up to which an anneal is lengthened for that
    rounds: int = 4  # over all jobs, for each schedule that is evaluated
    leak: int = 6  # a price loses 2 to the minus this of itself in a round
    # Cells that a job looks around its delays. In one turn of n, it looks n times as far.
    replica_reach: float = 2.7
    single_reach: float = 8  # on a single timetable, whose lanes hold neighbouring delays
    first_overlap: float = 0.09  # the share of bookings that may overlap, in the first round
    last_overlap: float = 0.024  # and in the last
    first_step: float = 0.85  # of a price for each booking too many, in the first round
    last_step: float = 0.25  # and in the last
    urgency: float = 0.85  # the factor on a job's own cost, until it is steered
    steering: float = 0.04  # the most that a round changes the urgency by
    settling: float = 0.42  # the share of the rounds that may be too near the start to keep
    duration_weight: float = 0.25  # how much later a long operation counts in list scheduling
    shake: float = 1.7  # the most by which a replica's first prices are raised, in bookings
    reshake: float = 0.18  # and those of a copy
    turnover: float = 70  # copies in one anneal
    finalists: int = 5  # replicas whose best schedules go on to be cut and repaired
    penalty: float = 10  # for a job's tick beyond the cap, against a tick of its part of the sum
    depth: Range = (0.035, 0.14)  # the share by which the parent's makespan is compressed
    fixed: Range = (0.15, 0.5)  # the share of the parent that a partial anneal leaves as it is
    partial_relief: float = 0.08  # is taken off the depth of such an anneal
    relief: float = 0.14  # is taken off any depth, times the other objective's weight ** 6
    room: float = 1.05  # where the grid ends, relative to a capped makespan
    grid_share: float = 0.6  # of the anneal; the rest goes to the finalists
    own_weight: float = 0.1  # in a compression, the factor on a job's cost but for the penalty


@dataclass(frozen=True)
class DispatchingParameters:
    view: int = 24  # the most urgent options in a machine's queue, among which it chooses
    most_changes: int = 6  # to the rule or the jobs' biases in one trial
    even_size: int = 120  # operations, at which half the trials change the rule
    # A new rule's factors, which core/schedule/dispatcher.pxd explains: on set-up, priced set-up,
    # idleness, slack and the next queue; then the look-ahead and the patience.
    factors: tuple[float, ...] = (5.5, 5.9, 13, 1.5, 0.6, 1, 1.8)
    # Its other factors lie between these two sets, as its pool's weighting does: on the job's bias
    # and on extra work; then on the four traits of rules.py.
    for_a_sum: tuple[float, ...] = (2, 0.5, 0.2, 1.05, -0.34, 0.16)
    for_a_maximum: tuple[float, ...] = (1, 60, 0.5, 0.06, -1.2, -0.48)
    scatter: float = 1.5  # each is up to this many times more or less
    improving: float = 0.25  # the share of an anneal that improves its schedule by scored moves
    afresh: float = 0.25  # the chance of a new rule and order of jobs, in place of the pool's
    saturated_weight: float = 0.8  # is added to its weight in the mix, times the saturation


@dataclass(frozen=True)
class ReinsertionParameters:
    temperature: float = 0.17  # the first, which falls to 0
    most_jobs: int = 3  # taken out in one step
    reach: int = 4  # the first so many places on each machine are always scored


@dataclass(frozen=True)
class OvertakingParameters:
    patience: Range = (0.3, 15)  # how long a machine waits for its next operation


@dataclass(frozen=True)
class Parameters:
    mix: MixParameters = MixParameters()
    budget: BudgetParameters = BudgetParameters()
    population: PopulationParameters = PopulationParameters()
    neighbourhood: NeighbourhoodParameters = NeighbourhoodParameters()
    critical_path: CriticalPathParameters = CriticalPathParameters()
    lagrangian: LagrangianParameters = LagrangianParameters()
    dispatching: DispatchingParameters = DispatchingParameters()
    reinsertion: ReinsertionParameters = ReinsertionParameters()
    overtaking: OvertakingParameters = OvertakingParameters()


_CURRENT = ContextVar("parameters", default=Parameters())  # noqa: B039 (it is frozen)


def current_parameters() -> Parameters:
    return _CURRENT.get()


@contextmanager
def tuned(parameters: Parameters) -> Iterator[None]:
    """Searches that this thread starts meanwhile use these parameters."""
    before = _CURRENT.set(parameters)
    try:
        yield
    finally:
        _CURRENT.reset(before)
