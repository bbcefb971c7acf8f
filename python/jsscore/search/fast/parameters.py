"""The fast method's tunable numbers. One set serves every shop, and none of them is public.

Temperatures and times are in mean durations, and a pair is a range to draw from. To try others:

>>> with tuned(Parameters(critical_path=CriticalPathParameters(temperature=0.2))):
...     current_parameters().critical_path.temperature  # as `solve` has it
0.2
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

Range: TypeAlias = tuple[float, float]


class Share(NamedTuple):
    """What one kind of anneal gets of the time, before its gains are known."""

    early: float  # its weight at the start of the search
    late: float  # and at the end
    length: float  # of one anneal, relative to the usual
    surplus: float = 0


@dataclass(frozen=True)
class MixParameters:
    even_choice: float = 1.6
    least_fit: float = 0.02
    alone: float = 40
    lagrangian: Share = Share(early=2.6, late=1.8, length=4.0)
    compression: Share = Share(early=0.5, late=0.2, length=4.0)
    critical_path: Share = Share(early=0.07, late=0.3, length=1.0)
    cut_and_repair: Share = Share(early=0.15, late=1.7, length=0.35)
    dispatching: Share = Share(early=3, late=1.1, length=2.0, surplus=0.8)
    reinsertion: Share = Share(early=0.2, late=1.8, length=14.0)
    neighbourhood: Share = Share(early=0.05, late=1.8, length=0.4, surplus=3)


@dataclass(frozen=True)
class BudgetParameters:
    seconds_per_operation: float = 0.011  # the default budget, in nominal seconds
    most_default_seconds: float = 16.0  # its cap
    most_planned_seconds: float = 2000.0  # beyond this, anneals get more numerous but no longer
    ample_seconds: float = 1e-4  # times operations squared: the budget at which the surplus is 1/2
    anneal_scale: float = 2.4e-4  # an anneal's seconds over the root of budget times operations
    usual_size: float = 400  # operations; above it, anneals also grow with the cube root of them
    shortest: float = 8e-3  # seconds of any anneal, or planning in Python takes too large a share


@dataclass(frozen=True)
class PopulationParameters:
    n_pools: tuple[int, int] = (6, 3)
    weight_power: float = 1.7
    pool_divisor: float = 4  # a pool's size is the root of the number of anneals over this
    largest_pool: int = 24
    apart: float = 0.35  # least distance in a pool, as a share of its first; shrinks to 0
    own_pool: float = 0.6  # the chance that a parent comes from the anneal's own pool
    from_front: float = 0.4  # the chance that it is a point of the front instead
    tie_break: float = 0.02  # the weight on an objective that is under its cap


@dataclass(frozen=True)
class NeighbourhoodParameters:
    hot: float = 0.06  # the first temperature
    cold: float = 0.012  # the last
    full_heat_jobs: int = 18  # above this, cooler: a move changes a sum of many jobs less
    reach: int = 2  # a move that passes more operations is scored only if it is promising
    far: int = 16  # the most operations that any move passes
    stretch: int = 12  # critical operations, which about yield a step's moves
    tenure: tuple[int, int] = (3, 14)  # steps for which a move stands
    stay_cost: float = 6  # what staying put costs in a sweep, in temperatures
    penalty: float = 1.5  # for each tick above a cap


@dataclass(frozen=True)
class CriticalPathParameters:
    temperature: float = 0.06
    tenure: tuple[int, int] = (3, 7)  # steps for which a move stands
    work_weight: float = 0.2  # of the work that a change of machine adds, beside its estimate
    relinked: Range = (0.18, 0.35)  # how far the start lies from one parent towards the other
    free_delay: float = 2.0  # by which a cut may hold up a job that ends early, typically
    firmness: float = 0.8  # of such a job's tighter date: at 1, each is as urgent as the last


@dataclass(frozen=True)
class LagrangianParameters:
    cells_a_duration: float = 5  # the grid's fineness
    least_evaluations: int = 30  # for prices to settle
    most_share: float = 0.06  # of the budget, up to which an anneal is lengthened for that
    rounds: int = 4  # over all jobs, for each schedule that is evaluated
    leak: int = 6  # a price loses 2 to the minus this of itself in a round
    reach: float = 2.7  # cells that a job looks around its delays; in one turn of n, n times as many
    first_overlap: float = 0.09  # the share of bookings that may overlap, in the first round
    last_overlap: float = 0.027  # and in the last
    first_step: float = 0.85  # of a price for each surplus booking, in the first round
    last_step: float = 0.25  # and in the last
    urgency: float = 0.85  # the factor on a job's own cost, until it is steered
    crowded: float = 2.5  # jobs for each machine, above which that falls in proportion
    steering: float = 0.04  # the most that a round changes the urgency by
    settling: float = 0.42  # the share of the rounds that may be too near the start to keep
    duration_weight: float = 0.25  # how much later a long operation counts in list scheduling
    setup_weight: float = 1.0
    shake: float = 1.7  # the most by which a replica's first prices are raised, in bookings
    reshake: float = 0.18  # and those of a copy
    turnover: float = 70  # copies in one anneal
    finalists: int = 4  # replicas whose best schedules go on to be cut and repaired
    penalty: float = 10  # for a job's tick beyond the cap, against a tick of its part of the sum
    cut: Range = (0.035, 0.14)  # the share of the parent's makespan to cut
    partial_cut: Range = (-0.04, 0.06)
    fixed: Range = (0.15, 0.5)  # the share of the parent that a partial anneal leaves as it is
    partial_length: float = 0.35
    relief: float = 0.14  # is taken off a cut, times the other objective's weight to the sixth
    room: float = 1.05  # where the grid ends, relative to a capped makespan
    shift: float = 0.4  # the most by which two jobs of a parent are first shifted in time
    shift_chance: float = 0.4
    grid_share: float = 0.65  # of the anneal; the rest goes to the finalists
    own_weight: float = 1.0  # a factor on a job's own cost but for the penalty


@dataclass(frozen=True)
class DispatchingParameters:
    temperature: float = 0.05  # the first, which falls to 0
    view: int = 24  # the most urgent options in a machine's queue, among which it chooses
    most_changes: int = 6  # to the rule or the jobs' biases in one trial
    even_size: int = 120  # operations, at which half the trials change the rule
    free_share: float = 0.5  # of the steps, after which the schedule is fixed from the left,
    most_fixed: float = 0.85  # up to this share
    rule_stride: float = 1.5  # the most by which a change scales a factor, less 1
    bias_stride: float = 1.0  # and shifts a bias
    # A new rule's factors, in the order of core/anneals/dispatching.pyx and of rules.py:
    factors: tuple[float, ...] = (1.9, 3.2, 4, 0.43, 0.23, 0.26, 1.2, 0.3)
    for_a_sum: tuple[float, ...] = (0.17, 1.15, -0.1, 0)
    for_a_maximum: tuple[float, ...] = (0.29, -0.13, -0.48, -0.39)
    scatter: float = 1.5  # each is up to this many times more or less
    new_rule: float = 0.2  # the chance of a new rule, in place of the pool's best
    new_order: float = 0.35  # the chance of the textbook's order of jobs, in place of a parent's
    improving: float = 0.15  # of the anneal goes to scored moves afterwards


@dataclass(frozen=True)
class ReinsertionParameters:
    hot: float = 0.3  # the first temperature
    cold: float = 0.02  # the last
    most_jobs: int = 3  # taken out in one step
    reach: int = 4  # the first so many places on each machine are always scored
    noise: float = 0.3  # on the choice among the places, in temperatures


@dataclass(frozen=True)
class Parameters:
    mix: MixParameters = MixParameters()
    budget: BudgetParameters = BudgetParameters()
    population: PopulationParameters = PopulationParameters()
    neighbourhood: NeighbourhoodParameters = NeighbourhoodParameters()
    critical_path: CriticalPathParameters = CriticalPathParameters()
    lagrangian: LagrangianParameters = LagrangianParameters()
    single: LagrangianParameters = LagrangianParameters(
        cells_a_duration=4, least_evaluations=20, rounds=3, leak=7, reach=8, first_step=0.45, urgency=0.5, steering=0.07, settling=0.3, duration_weight=0.16, finalists=1, first_overlap=0.08,
    )
    compression: LagrangianParameters = LagrangianParameters(
        cells_a_duration=5.5, least_evaluations=20, leak=8, settling=0.27, duration_weight=0.16, first_step=1.0, last_step=0.35,
        own_weight=0.05, penalty=2.7, cut=(0.04, 0.09), grid_share=0.4, finalists=1, shift_chance=0,
    )
    dispatching: DispatchingParameters = DispatchingParameters()
    reinsertion: ReinsertionParameters = ReinsertionParameters()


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
