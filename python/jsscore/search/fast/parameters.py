"""The fast method's tunable numbers, at their values for the textbook shop. They are not public.

Temperatures and times are in mean durations, and a pair is a range to draw from.
"""

from dataclasses import dataclass
from typing import TypeAlias

from jsscore.search.fast.mixes import TEXTBOOK_MIXES, Mixes

Range: TypeAlias = tuple[float, float]


@dataclass(frozen=True)
class BudgetParameters:
    seconds_per_operation: float = 0.011  # the default budget, in nominal seconds
    most_default_seconds: float = 16.0  # its cap
    most_planned_seconds: float = 2000.0  # beyond this, anneals get more numerous but no longer
    obvious_seconds: float = 1e-4  # times operations squared: the budget at which slack is 1/2
    saturation_power: int = 6  # saturation is slack to this power
    anneal_scale: float = 2e-4  # an anneal's seconds over the root of budget times operations
    usual_size: float = 400  # operations; above it, anneals also grow with the cube root of them
    tight_length: float = 1.2  # a factor on that, with no slack
    slack_discount: float = 0.9  # what full slack takes off that factor
    short_anneal: float = 4e-3  # the least seconds of the usual anneal, where the budget allows
    shortest: float = 8e-3  # and of any one, or planning in Python takes too large a share
    shortest_a_thread: float = 1.5e-3  # under a time limit, or many threads queue for the GIL
    opening_length: float = 0.35  # of the anneals in the first two phases, relative to the usual
    move_share: float = 0.4  # of the time that scores moves, which makes nearly all evaluations


@dataclass(frozen=True)
class PopulationParameters:
    # A pool for each of these weights on the capped objective, where that is a sum or a maximum.
    weights: tuple[float, ...] = (0.02, 0.2, 0.4, 0.6, 0.8, 0.98)
    weights_of_a_maximum: tuple[float, ...] = (0.02, 0.1, 0.22, 0.38, 0.58, 0.82)
    pool_divisor: float = 4  # a pool's size is the root of the number of anneals over this
    largest_pool: int = 16
    maximum_pool_divisor: float = 3.5  # the same for the pool of the least maximum
    largest_maximum_pool: int = 30
    apart: float = 0.3  # least distance in a pool, as a share of its first; shrinks to 0
    maximum_pool_apart: float = 0.5
    own_pool: float = 0.6  # the chance that a parent comes from the anneal's own pool
    tie_break: float = 0.02  # the weight on an objective that is under its cap


@dataclass(frozen=True)
class NeighbourhoodParameters:
    hot: float = 0.065  # the first temperature
    cold: float = 0.02  # the last
    saturated_heat: float = 3  # at saturation, the first is up to this many times higher
    full_heat_jobs: int = 18  # above this, cooler: a move changes a sum of many jobs less
    moves: int = 32  # scored in a step: more cost more than they find
    reach: int = 3  # the most operations that a move passes
    stretch: int = 18  # waiting operations, which about yield a step's moves
    sweep_above: int = 48  # waiting operations, above which steps sweep from left to right
    tenure: int = 3  # steps for which a move stands
    tenure_spread: int = 7  # plus up to so many
    machine_tenure: int = 1  # times that, for which an operation stays off a machine it left
    far: int = 16  # the most operations that a move passes to join its family or fill a gap
    long_shots: int = 12  # one in so many other moves up to that length is scored too
    restlessness: float = 6  # what staying put costs in a sweep, in temperatures
    capped: float = 0.4  # the chance that `intensify` takes a cap and not a weighting
    deep_cap: float = 0.5  # the chance that this cap lies anywhere down to the next point
    penalty: float = 1.5  # for each tick above that cap, typically
    from_pool: float = 0.5  # times slack: the chance that it starts from a pool, not the front
    most_restarts: int = 12  # in one `restart`, each of at least operations squared evaluations


@dataclass(frozen=True)
class CriticalPathParameters:
    heat: float = 0.07  # the constant temperature
    reach: int = 24  # the most operations that a move passes
    tenure: int = 3  # steps for which a move stands
    tenure_spread: int = 4  # plus up to so many
    machine_tenure: int = 2  # times that, for which an operation stays off a machine it left
    work_weight: float = 0.0  # of the work that a change of machine adds, beside its estimate
    firmness: float = 0.8  # of the early jobs' tighter dates: at 1, each is as urgent as the last
    relinked: Range = (0.2, 0.37)  # how far the start lies from one parent towards the other
    towards_front: float = 0.3  # the chance that the other parent is a point of the front
    most_relinked: int = 5000  # operations; relinking takes time quadratic in them


@dataclass(frozen=True)
class RepairParameters:
    cut_share: float = 0.62  # of `cut_and_repair` goes to the cut, at most
    cut_spread: float = 3  # and at least this many times less
    from_pool: float = 0.6  # the chance that it starts from a pool, not the front
    unguarded: float = 0.4  # the chance that the cut does not protect the jobs that end early
    free_delay: float = 2.0  # by which such a job may be held up, typically
    free_delay_spread: float = 4  # or this many times more or less
    keeps_cut: float = 0.45  # the chance that the repair is capped at what the cut reached
    penalty: float = 1.5  # for each tick above that cap


@dataclass(frozen=True)
class PriorityParameters:
    heat: float = 0.1  # the first temperature, which falls to 0
    improving: float = 0.2  # of the anneal goes to scored moves afterwards
    improving_with_slack: float = 0.4  # and this much more at full slack
    kept: Range = (0.3, 0.8)  # of the parent in `partial_priorities`; less with slack
    least_rollouts: float = 0.5  # that must fit in the anneal, or else it only dispatches
    most_changes: int = 8  # to the jobs' biases in one trial
    free_percent: int = 50  # of the steps, after which the schedule is fixed from the left,
    most_fixed: float = 0.9  # up to this share, so that early luck is kept
    even_size: int = 2000  # operations, at which half the trials change the rule too
    rule_stride: float = 3.0  # the most by which such a trial scales a factor, less 1
    remaining_stride: float = 0.005  # lets the factor on remaining work change its sign
    duration: Range = (0.15, 0.4)  # a new rule's factor on an operation's duration
    remaining: float = 0.005  # on the work left in its job, under a sum
    remaining_for_a_maximum: Range = (0, 0.08)  # what a maximum takes off that
    spread: Range = (0.35, 0.7)  # on its job's bias
    slack_spread: float = 16  # at full slack, up to this many times more
    new_rule: float = 0.2  # the chance of a new rule, in place of the pool's best
    new_rule_with_slack: float = 0.6  # and this much more at full slack
    random_order: float = 0.6  # times slack squared: the chance of a random order of jobs
    textbook_order: float = 0.05  # the chance of the textbook's order, not a parent's
    textbook_order_if_large: float = 0.4  # and this much more on a shop far above
    large_size: int = 4000  # this many operations
    crowded: float = 3  # jobs for each machine, from which that order also balances their loads
    softness: float = 2  # typically: the difference in load that matters for that
    fairness: float = 1.0  # times the other objective's weight; see core/schedule/balance.pyx
    by_due_date: float = 0.7  # the chance that this order is by due date, not by work


@dataclass(frozen=True)
class LagrangianParameters:
    cells_a_duration: float = 4  # the grid's fineness
    cell_spread: float = 1.0  # up to this many times more or less, so that rounding errors vary
    most_cells: int = 200  # on all machines together, for each operation
    least_evaluations: int = 20  # for prices to settle
    enough_evaluations: int = 60  # an anneal is lengthened up to so many,
    most_share: float = 0.06  # and up to this share of the budget
    rounds: int = 3  # over all jobs, for each schedule that is evaluated
    leak: int = 7  # a price loses 2 to the minus this of itself in a round
    reach: float = 8  # cells that a job looks around its delays; in one turn of n, n times as many
    margin: int = 4  # cells by which an operation may move into the part that is kept
    first_overlap: float = 0.08  # the share of bookings that may overlap, in the first round
    last_overlap: float = 0.025  # and in the last
    first_step: float = 0.45  # of a price for each surplus booking, in the first round
    last_step: float = 0.3  # and in the last
    first_urgency: float = 0.5  # the factor on a job's own cost, until it is steered
    crowded: float = 2.5  # jobs for each machine, above which that falls in proportion
    haste: float = 1.0  # a factor on a job's own cost but for the penalty
    steering: float = 0.07  # the most that a round changes the urgency by
    settling: float = 0.3  # the share of the rounds that may be too near the start to keep
    handicap: float = 0.16  # times its duration: how much later an operation counts in decoding
    finalists: int = 1  # schedules that go on to the stages after the grid
    penalty: float = 10  # for a job's tick beyond the cap, against a tick of its part of the sum
    cut: Range = (0.02, 0.12)  # the share of the parent's makespan to cut
    partial_cut: Range = (-0.04, 0.06)  # the same in `partial_lagrangian`
    kept: Range = (0.15, 0.5)  # the share of the makespan that this keeps
    relief: float = 0.14  # is taken off a cut, times the other objective's weight
    relief_power: float = 6  # to this power
    deepest_cut: float = 0.1  # below the front's end, as a share of the makespan
    past_cap: float = 1.05  # where the grid ends, relative to a capped makespan
    past_makespan: float = 1.15  # and relative to the parent's otherwise
    from_pool: float = 0.65  # the chance that it starts from a pool, not the front
    reshuffled: float = 0  # the chance that some jobs of a parent are first shifted in time:
    shifted_jobs: int = 2  # so many,
    shift: float = 0.4  # by up to this share of the makespan
    overlapping: float = 0.65  # of the anneal goes to the grid,
    cutting: float = 0.14  # to the critical path,
    repairing: float = 0.21  # and to scored moves
    stand_in_length: float = 0.5  # of the anneal that takes its place where the grid does not suit


@dataclass(frozen=True)
class ReplicaParameters(LagrangianParameters):
    """For the Lagrangian anneal in many replicas. The fields after the first four are as above."""

    shake: float = 1.7  # the most by which a replica's first prices are raised, in bookings
    reshake: float = 0.18  # and those of a copy
    turnover: float = 85  # copies in one anneal
    memory: float = 0.35  # the weight of a replica's earlier costs in its standing

    cells_a_duration: float = 5
    cell_spread: float = 1.3
    rounds: int = 4
    leak: int = 6
    reach: float = 2.7
    last_overlap: float = 0.03
    first_overlap: float = 0.09
    first_step: float = 0.85
    last_step: float = 0.25
    first_urgency: float = 0.85
    steering: float = 0.04
    settling: float = 0.42
    least_evaluations: int = 35
    enough_evaluations: int = 25
    handicap: float = 0.25
    finalists: int = 3
    cut: Range = (0.035, 0.14)
    overlapping: float = 0.7
    cutting: float = 0.1
    repairing: float = 0.2


@dataclass(frozen=True)
class DispatchingParameters:
    """The general shop's counterpart of `PriorityParameters`, whose chances it shares."""

    heat: float = 0.05  # the first temperature, which falls to 0
    view: int = 24  # the most urgent options in a machine's queue, among which it chooses
    most_changes: int = 6  # to the rule or the jobs' biases in one trial
    even_size: int = 120  # operations, at which half the trials change the rule
    free_share: float = 0.5  # of the steps, after which the schedule is fixed from the left,
    most_fixed: float = 0.85  # up to this share
    rule_stride: float = 1.5  # the most by which a change scales a factor, less 1
    bias_stride: float = 1.0  # and shifts a bias
    # A new rule's factors, in the order of core/anneals/dispatching.pyx and of traits.py:
    factors: tuple[float, ...] = (1, 3, 3, 3, 2.5, 0.4, 0.3, 0.2, 0.5, 0.5, 0.3)
    for_a_sum: tuple[float, ...] = (0.3, 1.15, 0.15, 0.2, -0.05)
    for_a_maximum: tuple[float, ...] = (0.07, 0, -0.4, 0, -0.07)
    scatter: float = 1.5  # each is up to this many times more or less


@dataclass(frozen=True)
class ReinsertionParameters:
    hot: float = 0.3  # the first temperature
    cold: float = 0.02  # the last
    most_jobs: int = 3  # taken out in one step
    in_a_row: float = 0.5  # the chance that they follow each other on one machine
    whole: float = 0.6  # the chance that they go out whole, and not from one operation on
    landings: int = 32  # scored for each operation
    reach: int = 4  # the first so many places on each machine are among them
    long_shots: int = 4  # and one in so many of the others
    noise: float = 0.3  # on the choice among them, in temperatures
    of_the_rest: float = 0.7  # the most of the budget that is left that one anneal may take


@dataclass(frozen=True)
class Parameters:
    mixes: Mixes = TEXTBOOK_MIXES
    budget: BudgetParameters = BudgetParameters()
    population: PopulationParameters = PopulationParameters()
    neighbourhood: NeighbourhoodParameters = NeighbourhoodParameters()
    relinked: NeighbourhoodParameters = NeighbourhoodParameters(
        hot=0.12, cold=0.09, moves=64, reach=4, stretch=20
    )
    critical_path: CriticalPathParameters = CriticalPathParameters()
    repair: RepairParameters = RepairParameters()
    priorities: PriorityParameters = PriorityParameters()
    lagrangian: LagrangianParameters = LagrangianParameters()
    replicas: ReplicaParameters = ReplicaParameters()
    pressing: ReplicaParameters = ReplicaParameters(
        cells_a_duration=5.5,
        least_evaluations=20,
        leak=8,
        settling=0.27,
        handicap=0.16,
        turnover=55,
        first_step=1.0,
        last_step=0.35,
        first_urgency=0.85,
        haste=0.05,
        penalty=2.7,
        cut=(0.04, 0.08),
        past_cap=1.04,
        overlapping=0.4,
        finalists=1,
        stand_in_length=0.3,
    )
    dispatching: DispatchingParameters = DispatchingParameters()
    reinsertion: ReinsertionParameters = ReinsertionParameters()
