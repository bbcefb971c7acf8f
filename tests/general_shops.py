"""Random shops with the five features, and the model's rules applied one tick at a time.

A shop here is the arguments of `Instance`, so that none of this goes through the package.
"""

import random
import warnings
from functools import cache
from itertools import combinations

from jsscore import Instance
from oracles import OBJECTIVES

FEATURES = ("alternatives", "setups", "calendars", "waits", "assembly")
MIXES = [*combinations(FEATURES, 1), *combinations(FEATURES, 2), FEATURES]
NAMES = [*OBJECTIVES, "total_setup_time"]
PAIRS = list(combinations(NAMES, 2))
FAMILIES = ("", "red", "blue")


class GeneralShop:
    """Zero durations are common, and set-ups keep no triangle inequality. `scale` stretches time."""

    def __init__(self, seed, features, jobs=3, machines=3, steps=2, scale=1):
        self.random, self.features, self.scale = random.Random(f"{seed}{features}"), features, scale
        self.n_machines = machines
        self.calendars = {
            m: self._calendar() for m in range(machines) if self._has("calendars", 0.8)
        }
        changes = [(one, other) for one in (None, *FAMILIES) for other in FAMILIES]
        self.setups = {
            machine: {change: self.random.choice((0, 0, 1, 2, 7)) for change in changes}
            for machine in range(machines)
            if self._has("setups", 0.8)
        }
        lengths = [self.random.randint(1, steps) for _ in range(jobs)]
        self.jobs = [[self._operation() for _ in range(length)] for length in lengths]
        rank = self.random.sample(range(jobs), jobs)
        self.after = [
            [
                part
                for part in range(jobs)
                if rank[part] < rank[job] and self._has("assembly", 1.3 / jobs)
            ]
            for job in range(jobs)
        ]
        self.release = [self.random.randint(0, 6) for _ in lengths]
        self.due = [self.random.randint(0, 6 * steps + 2 * jobs) for _ in lengths]
        self.weights = [self.random.randint(0, 4) for _ in lengths]
        self.timing = cache(self._timing)
        with warnings.catch_warnings(action="ignore"):  # of options that never fit
            self.instance = Instance(**self.arguments())

    def arguments(self):
        def scaled(times):
            return [time * self.scale for time in times]

        return {
            "jobs": [
                [
                    {"options": [[m, time * self.scale] for m, time in options], "family": family, "wait": wait * self.scale}
                    for options, family, wait in route
                ]
                for route in self.jobs
            ],
            "machine_names": [f"M{machine}" for machine in range(self.n_machines)],
            "release_dates": scaled(self.release),
            "due_dates": scaled(self.due),
            "weights": self.weights,
            "after": self.after,
            "setups": [
                {"machines": [machine], "times": [[*change, time * self.scale] for change, time in times.items()]}
                for machine, times in self.setups.items()
            ],
            "calendars": [
                {"machines": [machine], "closed": list(map(scaled, closed)), "pausing": pausing}
                | ({"open": list(map(scaled, shifts)), "period": period * self.scale} if period else {})
                for machine, (period, shifts, closed, pausing) in self.calendars.items()
            ],
        }  # fmt: skip

    def _has(self, feature, chance):
        return feature in self.features and self.random.random() < chance

    def _calendar(self):
        """Stretches may touch, overlap, and reach into the next period."""
        random, period = self.random, self.random.choice((0, 7, 12, 12))
        shifts = [(at := random.randrange(12), at + random.randint(1, 5)) for _ in range(2)]
        closed = [(at := random.randrange(30), at + random.randint(1, 9)) for _ in range(2)]
        return (
            period,
            shifts[: random.randint(1, 2)],
            closed[: random.randint(0, 2)],
            random.random() < 0.5,
        )

    def _operation(self):
        random = self.random
        count = random.randint(2, min(self.n_machines, 3)) if self._has("alternatives", 0.6) else 1
        while True:
            machines = random.sample(range(self.n_machines), count)
            options = [(m, 0 if random.random() < 0.2 else random.randint(1, 6)) for m in machines]
            if any(self._fits(*option) for option in options):
                family = random.choice(FAMILIES) if "setups" in self.features else ""
                return options, family, random.randint(1, 5) * self._has("waits", 0.6)

    def is_open(self, machine, time):
        period, shifts, closed, _ = self.calendars.get(machine, (0, (), (), True))
        on_shift = not period or any((time - begin) % period < end - begin for begin, end in shifts)
        return on_shift and not any(begin <= time < end for begin, end in closed)

    def _pauses(self, machine):
        return machine not in self.calendars or self.calendars[machine][3]

    def _is_open_for(self, machine, start, length):
        return all(self.is_open(machine, time) for time in range(start, start + length))

    def _fits(self, machine, duration):
        return self._pauses(machine) or any(
            self._is_open_for(machine, t, duration) for t in range(50, 62)
        )

    def _work(self, machine, time, work):
        while work:
            work -= self.is_open(machine, time)
            time += 1
        return time

    def _timing(self, machine, free, setup, ready, duration):
        start = max(self._work(machine, free, setup), ready)
        while not self._is_open_for(
            machine, start, min(duration, 1) if self._pauses(machine) else duration
        ):
            start += 1
        return start, self._work(machine, start, duration)

    def options(self, job, step):
        return [option for option in self.jobs[job][step][0] if self._fits(*option)]

    def _first_state(self):
        """Steps done and readiness by job; free time and family by machine; set-up time."""
        jobs, machines = len(self.jobs), self.n_machines
        return (0,) * jobs, tuple(self.release), (0,) * machines, (None,) * machines, 0

    def _can_go(self, done, job):
        parts_done = all(done[part] == len(self.jobs[part]) for part in self.after[job])
        return parts_done and done[job] < len(self.jobs[job])

    def _advance(self, state, job, option):
        done, ready, free, last = map(list, state[:4])
        (machine, duration), (_, family, wait) = option, self.jobs[job][done[job]]
        setup = self.setups.get(machine, {}).get((last[machine], family), 0)
        arrival = max([ready[job], *(ready[part] for part in self.after[job])])
        start, free[machine] = self.timing(machine, free[machine], setup, arrival, duration)
        done[job], ready[job], last[machine] = done[job] + 1, free[machine] + wait, family
        return (tuple(done), tuple(ready), tuple(free), tuple(last), state[4] + setup), start

    def _totals(self, state, objectives):
        ends, release, due = (
            [t * self.scale for t in row] for row in (state[1], self.release, self.due)
        )
        return tuple(
            state[4] * self.scale if name == "total_setup_time" else OBJECTIVES[name](ends, release, due, self.weights)
            for name in objectives
        )  # fmt: skip

    def decode(self, sequence, objectives):
        """The totals, and the starts by job."""
        state, starts = self._first_state(), [[] for _ in self.jobs]
        for entry in sequence:
            choice, job = divmod(int(entry), len(self.jobs))
            assert self._can_go(state[0], job)
            state, start = self._advance(state, job, self.options(job, state[0][job])[choice])
            starts[job].append(start * self.scale)
        return self._totals(state, objectives), starts

    def random_sequence(self, seed):
        rng, done, sequence = random.Random(seed), [0] * len(self.jobs), []
        while jobs := [job for job in range(len(done)) if self._can_go(done, job)]:
            job = rng.choice(jobs)
            sequence.append(job + len(done) * rng.randrange(len(self.options(job, done[job]))))
            done[job] += 1
        return sequence

    def brute_force(self, objectives):
        """The front over every earliest-start schedule."""
        states = {self._first_state()}
        for _ in range(sum(map(len, self.jobs))):
            states = {
                self._advance(state, job, option)[0]
                for state in states
                for job in range(len(self.jobs))
                if self._can_go(state[0], job)
                for option in self.options(job, state[0][job])
            }
        front = []
        for point in sorted({self._totals(state, objectives) for state in states}):
            if not front or point[-1] < front[-1][-1]:
                front.append(point)
        return front


def front_totals(result):
    """From the values, which the checker has to confirm."""
    factors = [
        result.instance.n_jobs if name.startswith("mean") else 1 for name in result.objectives
    ]
    return [
        tuple(round(value * factor) for value, factor in zip(each.values, factors, strict=True))
        for each in result.front
    ]
