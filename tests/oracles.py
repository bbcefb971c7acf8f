"""Slow, plain and independent of the package: what the tests compare against."""

import random
from fractions import Fraction
from itertools import combinations

from jsscore import Instance

OBJECTIVES = {
    "makespan": lambda c, r, d, w: max(c),
    "mean_flow_time": lambda c, r, d, w: sum(c) - sum(r),
    "weighted_flow_time": lambda c, r, d, w: sum(w[j] * (c[j] - r[j]) for j in range(len(c))),
    "max_tardiness": lambda c, r, d, w: max(max(c[j] - d[j], 0) for j in range(len(c))),
    "mean_tardiness": lambda c, r, d, w: sum(max(c[j] - d[j], 0) for j in range(len(c))),
    "weighted_tardiness": lambda c, r, d, w: sum(w[j] * max(c[j] - d[j], 0) for j in range(len(c))),
    "tardy_jobs": lambda c, r, d, w: sum(c[j] > d[j] for j in range(len(c))),
    "mean_earliness": lambda c, r, d, w: sum(max(d[j] - c[j], 0) for j in range(len(c))),
}
PAIRS = list(combinations(OBJECTIVES, 2))
DEFAULT = ("makespan", "mean_flow_time")
FT06_FRONT = [(55, 301), (57, 297), (58, 280), (60, 270), (64, 265)]


def random_shop(seed, jobs=3, machines=3, steps=3, longest=9, dated=True):
    """Uneven routes, revisited and skipped machines, and zero durations."""
    rng = random.Random(seed)

    def duration():
        return 0 if rng.random() < 0.15 else rng.randint(1, longest)

    routes = [
        [(rng.randrange(machines), duration()) for _ in range(rng.randint(1, steps))]
        for _ in range(jobs)
    ]
    if not dated:
        return Instance(routes)
    return Instance(
        routes,
        release_dates=[rng.randint(0, longest) for _ in routes],
        due_dates=[rng.randint(0, longest * steps) for _ in routes],
        weights=[rng.randint(0, 4) for _ in routes],
    )


def square_shop(seed, jobs, machines):
    rng = random.Random(seed)
    routes = [rng.sample(range(machines), machines) for _ in range(jobs)]
    return Instance([[(machine, rng.randint(1, 99)) for machine in route] for route in routes])


def random_sequence(shop, seed):
    sequence = [job for job, route in enumerate(shop.jobs) for _ in route]
    random.Random(seed).shuffle(sequence)
    return sequence


def completions(shop, sequence):
    ready, free, done = list(shop.release_dates), {}, [0] * shop.n_jobs
    for job in sequence:
        machine, duration = shop.jobs[job][done[job]]
        ready[job] = free[machine] = max(ready[job], free.get(machine, 0)) + duration
        done[job] += 1
    return ready


def totals(shop, objectives, ends):
    data = (ends, shop.release_dates, shop.due_dates, shop.weights)
    return tuple(OBJECTIVES[name](*data) for name in objectives)


def front_totals(result):
    shop = result.instance
    return [
        totals(
            shop,
            result.objectives,
            [times[-1] + route[-1][1] for times, route in zip(each.starts, shop.jobs, strict=True)],
        )
        for each in result.front
    ]


def brute_force(shop, objectives=DEFAULT):
    """The front over every earliest-start schedule."""
    states = {((0,) * shop.n_jobs, shop.release_dates, (0,) * shop.n_machines)}
    for _ in range(shop.n_operations):
        states = {
            _advance(shop, state, job)
            for state in states
            for job in range(shop.n_jobs)
            if state[0][job] < len(shop.jobs[job])
        }
    points = {totals(shop, objectives, ends) for _, ends, _ in states}
    return sorted(
        p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)
    )


def _advance(shop, state, job):
    done, ready, free = map(list, state)
    machine, duration = shop.jobs[job][done[job]]
    ready[job] = free[machine] = max(ready[job], free[machine]) + duration
    done[job] += 1
    return tuple(done), tuple(ready), tuple(free)


def non_delay_starts(shop, urgency):
    """Whatever can start soonest goes next; among those, the least `urgency(job, step)`."""
    ready, free = list(shop.release_dates), [0] * shop.n_machines
    starts = [[] for _ in shop.jobs]
    for _ in range(shop.n_operations):
        start, _, job = min(
            (max(ready[job], free[route[len(done)][0]]), urgency(job, len(done)), job)
            for job, (route, done) in enumerate(zip(shop.jobs, starts, strict=True))
            if len(done) < len(route)
        )
        machine, duration = shop.jobs[job][len(starts[job])]
        starts[job].append(start)
        ready[job] = free[machine] = start + duration
    return starts


def mean(total, shop):
    return float(Fraction(total, shop.n_jobs))
