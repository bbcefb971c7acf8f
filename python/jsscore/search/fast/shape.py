"""The shape of a shop, as far as it decides which kinds of anneal pay."""

import numpy as np

from jsscore.search.problem import Problem


def choice_in_queues(problem: Problem) -> float:
    """How much there is to gain by picking the next job and its machine well.

    A timetable leaves each operation on its machine and knows no families. That costs little where
    queues are short. Where they are long and operations have alternatives or set-ups, the gain lies
    in exactly those choices, and dispatching and reinsertion make them.
    """
    flat = problem.flat
    ahead = flat.shortest > 0
    if not ahead.any():
        return 0.0
    flexibility = 1 - float((1 / np.diff(flat.first_option))[ahead].mean())
    n_machines = len(np.unique(flat.machine[flat.duration > 0]))
    setup = sum(
        len(machines) * float(np.mean([*times.values()])) for machines, times in flat.setups
    )
    setup_share = setup / (setup + n_machines * flat.mean_duration)
    return (flexibility + setup_share) * np.count_nonzero(flat.work) / n_machines
