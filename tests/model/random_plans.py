"""Random plans and replans of random shops, timed by the rules alone, to be explained."""

import random
import warnings
from itertools import count

import numpy as np

from general_shops import FEATURES, MEETINGS, MIXES, GeneralShop
from jsscore import Instance, check
from jsscore.model.instance import flat_of
from jsscore.model.schedule import Schedule
from jsscore.model.schedule_arrays import Placement

# The richest mixes come up again and again, each time with another seed.
ALL_MIXES = [*MIXES, *MEETINGS * 8, *[FEATURES] * 16]


def schedule_of(instance, starts, **rest):
    point = {"starts": starts, **rest}
    assert check(instance, point) == []
    flat = flat_of(instance)

    def ticks(times):
        return np.array([round(time * flat.time_scale) for time in times], np.int64)

    placement = Placement.of(flat, point, ticks)
    if "turns" in point:  # so that operations of no length queue in the plan's order
        placement = placement._replace(turns=np.concatenate(point["turns"]))
    return Schedule(instance, placement, ())


class RandomPlan:
    """With `replanned`, some of a first plan has begun, and the rest is planned anew."""

    def __init__(self, seed, features, replanned=False, **size):
        self.shop = shop = GeneralShop(seed, features, **size)
        self.rules, self.now, self.begun = shop.rules, 0, {}
        self.plan = shop.random_plan(seed)
        if replanned:
            first = self.timed(self.plan)[0]
            self.now = random.Random(seed).randint(1, max(first.values()) + 1)
            self.begun = {op: start for op, start in first.items() if start < self.now}
            rest = [entry for entry in shop.random_plan(seed + 1) if entry[:2] not in self.begun]
            self.plan = [entry for entry in self.plan if entry[:2] in self.begun] + rest
        self.choices = {entry[:2]: self.rules.choice(entry[:2], *entry[2:]) for entry in self.plan}
        self.starts, self.completions = self.timed(self.plan)
        self.schedule = self._schedule()

    def timed(self, plan, not_before=()):
        """The starts and completions. `not_before` has later releases for some jobs."""
        rules, state, starts = self.rules, self.rules._first_state(), {}
        releases = rules.shop["release_dates"]
        rules.shop["release_dates"] = [dict(not_before).get(job) or own for job, own in enumerate(releases)]  # fmt: skip
        for job, step, *choice in plan:
            if (job, step) not in self.begun:
                state = self.from_now(state)
            state, starts[job, step] = rules._place(state, (job, step), *choice)
        rules.shop["release_dates"] = releases
        return starts, rules._outcome(state)[0]

    def from_now(self, state):
        return state._replace(free=tuple(max(time, self.now) for time in state.free))

    def _schedule(self):
        instance, point = self.shop.instance, self.shop.point(self.plan)
        for (job, step), start in self.starts.items():
            point["starts"][job][step] = start
        if self.now:
            is_of_format_3 = self.shop._is_of_format_3()
            kept = [
                (job, step, self.choices[job, step].machine, self.begun[job, step], *(choice if is_of_format_3 else ()))
                for job, step, *choice in self.plan[: len(self.begun)]
            ]  # fmt: skip
            with warnings.catch_warnings(action="ignore"):  # of options that never fit
                instance = Instance(**self.shop.arguments(), now=self.now, kept=kept)
        return schedule_of(instance, **point)

    @property
    def deadlines(self):
        pairs = zip(self.shop.due, self.completions, strict=True)
        return [max(due or 0, completion) for due, completion in pairs]


def random_plans(first_seed, replanned, **size):
    """One for each mix of features."""
    for seed, features in zip(count(first_seed), ALL_MIXES):
        plan = RandomPlan(seed, features, replanned, **size)
        if not (replanned and has_ties(plan)):
            yield plan


def has_ties(plan):
    """Begun work does not store the order of operations of no length at one instant."""
    instants = [(plan.choices[op].machine, at) for op, at in plan.begun.items() if not plan.choices[op].duration]  # fmt: skip
    return bool(plan.shop.setups) and len(set(instants)) < len(instants)
