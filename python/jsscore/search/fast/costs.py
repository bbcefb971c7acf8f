"""What one evaluation costs in each of the core's anneals.

Costs are in nominal seconds: estimates from the shop's size for one core of a modest server. They
never depend on the clock, so a seed and a work budget fix every anneal.
"""

import numpy as np

from jsscore.search.problem import Problem

NANOSECOND = 1e-9


class Costs:
    def __init__(self, problem: Problem) -> None:
        flat, jobs = problem.flat, problem.n_jobs
        size = self.size = len(flat.job)
        self.n_machines = problem.n_working_machines
        options = len(flat.machine) / size
        # Placing an operation takes longer where more than its two predecessors has a say.
        with_breaks = sum(len(each.owners) for each in flat.calendars) / self.n_machines
        self.placing = placing = 1 + 0.6 * (not problem.shop.is_plain) + 2 * min(with_breaks, 1)
        # So do an operation's needs, the more so the larger their banks are.
        staffing = _staffing(problem)
        self.placing = placing = placing * (1 + staffing)
        operations = size * (1 + min(size / 30_000, 2)) * NANOSECOND  # for misses of the cache
        self.move = (90 + jobs) * NANOSECOND + 0.3 * operations * placing * (
            1 + 0.5 * bool(staffing)
        )
        self.critical_path = (700 * NANOSECOND + 5 * operations * placing) * (0.8 + 0.2 * options)
        self.dispatch = 1e-6 + operations * (50 + 150 * options) * (1 + staffing)
        self.overtaking = 1e-6 + operations * (25 + 10 * options) * placing
        self.reinsertion = 32 * self.move * (1 + size / jobs)

    def timetable(self, rounds: int, cells: float, free_share: float) -> float:
        """For one timetable with so many cells on each machine, which replans this share."""
        each_step = 45 + 15 * self.placing
        each_round = self.size * free_share * each_step + 0.7 * self.n_machines * cells
        return (rounds * each_round + 25 * self.size) * NANOSECOND

    def replicas(self, rounds: int, cells: float, free_share: float, delays: float) -> float:
        """The same for all replicas, where a job can be delayed by so many cells."""
        each_step = 100 + 1.2 * min(delays, 250) * free_share
        each_round = self.size * free_share * each_step + 4 * self.n_machines * cells
        return (rounds * each_round + 300 * self.size) * (0.85 + 0.15 * self.placing) * NANOSECOND


def _staffing(problem: Problem) -> float:
    """By how many times its usual cost the placing of an operation rises in a coupled shop."""
    if not (needs := problem.arrays.needs):
        return 0.5 * bool(problem.flat.overlap)
    size_of = {member: len(bank) for bank in needs.banks for member in bank}
    each = [1.2 + 0.25 * size_of[listed[0]] for listed in needs.lists]
    by_set = np.array([sum(each[listed] for listed, _ in own.needs) for own in needs.sets])
    return 0.5 + float(by_set[needs.set_of_option].mean())
