"""The model's rules, applied one tick at a time to the arguments of `Instance`.

A plan is a list of (job, step, option number, resources) in the order of placing.
"""

import math
import random
from functools import cache
from itertools import combinations, pairwise, product
from typing import NamedTuple

SUMS = ("total_setup_time", "total_cost", "total_workload")
ALWAYS = {"closed": (), "pausing": True}


class Choice(NamedTuple):
    """An option with a resource for each need."""

    machine: int
    duration: int
    cost: int
    held: tuple  # (resource, ticks of the work that hold it)

    def holding(self, done):
        """The resources that the tick after so much work holds."""
        return tuple(resource for resource, ticks in self.held if ticks > done)

    @property
    def resources(self):
        return self.holding(-1)


class State(NamedTuple):
    """All that the rest of a plan depends on."""

    handed: tuple  # by operation: None, or when its head and all of it are through their wait
    free: tuple  # by machine
    family: tuple  # by machine
    resource_free: tuple
    sums: tuple


class ShopRules:
    """Each operation must be a dictionary, and each machine or resource in one entry at most."""

    def __init__(self, arguments):
        self.shop = arguments
        self.ops = {
            (job, step): operation
            for job, route in enumerate(arguments["jobs"])
            for step, operation in enumerate(route)
        }
        self.number = {op: number for number, op in enumerate(self.ops)}
        self.calendars = {
            (kind, owner): entry
            for entry in arguments["calendars"]
            for kind in ("machines", "resources")
            for owner in entry.get(kind, ())
        }
        self.setups = {
            (machine, before, after): time
            for entry in arguments["setups"]
            for machine in entry["machines"]
            for before, after, time in entry["times"]
        }
        self.before = {op: self._predecessors(*op) for op in self.ops}
        self.later = {op: [one for one in self.ops if op in self.before[one]] for op in self.ops}
        for name in ("choice", "choices", "is_open", "_ticks", "_earliest"):
            setattr(self, name, cache(getattr(self, name)))

    def _predecessors(self, job, step):
        own = self.ops[job, step].get("after", [step - 1] if step else [])
        of_parts = [op for op in self.ops if op[0] in self.shop["after"][job]]
        return [(job, earlier) for earlier in own] or of_parts

    def option(self, op, number):
        """As a dictionary, with the needs of its operation first."""
        option = self.ops[op]["options"][number]
        if not isinstance(option, dict):
            option = {"machine": option[0], "duration": option[1]}
        return option | {"needs": [*self.ops[op].get("needs", ()), *option.get("needs", ())]}

    def choice(self, op, number, resources):
        """None if these resources do not meet the needs, or can never work with the machine."""
        option = self.option(op, number)
        needs, duration = option["needs"], option["duration"]
        pairs = list(zip(resources, needs, strict=False))
        if not len({r for r, need in pairs if r in need["any"]}) == len(needs) == len(resources):
            return None
        held = tuple((r, min(need.get("for", duration), duration)) for r, need in pairs)
        choice = Choice(option["machine"], duration, option.get("cost", 0), held)
        return choice if self._ever_fits(choice) else None

    def choices(self, op):
        """Each valid (option number, resources)."""
        return [
            (number, resources)
            for number in range(len(self.ops[op]["options"]))
            for resources in product(*(need["any"] for need in self.option(op, number)["needs"]))
            if self.choice(op, number, resources)
        ]

    def _calendars(self, machine, resources):
        owners = [("machines", machine), *(("resources", each) for each in resources)]
        return [self.calendars.get(owner, ALWAYS) for owner in owners]

    def is_open(self, machine, resources, time):
        return all(
            not any(begin <= time < end for begin, end in each["closed"])
            and (
                "period" not in each
                or any((time - begin) % each["period"] < end - begin for begin, end in each["open"])
            )
            for each in self._calendars(machine, resources)
        )

    def _ever_fits(self, choice):
        calendars = self._calendars(choice.machine, choice.resources)
        first = max((end for each in calendars for _, end in each["closed"]), default=0)
        times = range(first, first + math.lcm(*(each.get("period", 1) for each in calendars)))
        together = any(self.is_open(choice.machine, choice.resources, time) for time in times)
        return together and any(self._can_start(choice, time) for time in times)

    def _can_start(self, choice, start):
        pauses = self._calendars(choice.machine, ())[0]["pausing"]
        unbroken = range(min(choice.duration, 1) if pauses else choice.duration)
        return all(self.is_open(choice.machine, choice.holding(at), start + at) for at in unbroken)

    def _ticks(self, choice, time):
        """Those in which the work is done, if it starts then."""
        ticks = []
        while len(ticks) < choice.duration:
            if self.is_open(choice.machine, choice.holding(len(ticks)), time):
                ticks.append(time)
            time += 1
        return ticks

    def _reached(self, choice, start, work):
        ticks = self._ticks(choice, start)[:work]
        return ticks[-1] + 1 if ticks else start

    def _tails_wait(self, choice, start, tails):
        return all((self._ticks(choice, start)[-tail:] or [start])[0] >= at for tail, at in tails)

    def _earliest(self, choice, time, setup, ready, tails):
        while setup:
            setup -= self.is_open(choice.machine, choice.resources, time)
            time += 1
        start = max(time, ready)
        while not (self._can_start(choice, start) and self._tails_wait(choice, start, tails)):
            start += 1
        return start

    def _handed(self, op, choice, start):
        head = self.ops[op].get("overlap", [choice.duration])[0]
        wait = self.ops[op].get("wait", 0)
        return tuple(self._reached(choice, start, work) + wait for work in (head, choice.duration))

    def _arrival(self, op, handed):
        """The least start, and the least beginning of each tail."""
        times, tails = [self.shop["release_dates"][op[0]], self.ops[op].get("release", 0)], []
        for earlier in self.before[op]:
            head, end = handed[self.number[earlier]]
            overlap = earlier[0] == op[0] and self.ops[earlier].get("overlap")
            times.append(head if overlap else end)
            tails += [(overlap[1], end)] if overlap else []
        return max(times), tuple(tails)

    def _first_state(self):
        machines, resources = self.shop["machine_names"], self.shop.get("resource_names", ())
        idle = (0,) * len(machines), (None,) * len(machines), (0,) * len(resources)
        return State((None,) * len(self.ops), *idle, (0,) * len(SUMS))

    def _next_ops(self, handed):
        return [
            op
            for op, number in self.number.items()
            if handed[number] is None and all(handed[self.number[one]] for one in self.before[op])
        ]

    def _place(self, state, op, number, resources):
        handed, free, family, resource_free = map(list, state[:4])
        choice, own = self.choice(op, number, tuple(resources)), self.ops[op].get("family", "")
        setup = self.setups.get((choice.machine, family[choice.machine], own), 0)
        held = [(resource, ticks) for resource, ticks in choice.held if setup + ticks]
        all_free = max([free[choice.machine], *(resource_free[resource] for resource, _ in held)])
        start = self._earliest(choice, all_free, setup, *self._arrival(op, handed))
        for resource, ticks in held:
            resource_free[resource] = self._reached(choice, start, ticks)
        free[choice.machine] = self._reached(choice, start, choice.duration)
        handed[self.number[op]], family[choice.machine] = self._handed(op, choice, start), own
        sums = map(sum, zip(state.sums, (setup, choice.cost, choice.duration), strict=True))
        return State(*map(tuple, (handed, free, family, resource_free, sums))), start

    def _outcome(self, state):
        completions = [0] * len(self.shop["jobs"])
        for (job, _), (_, end) in zip(self.ops, state.handed, strict=True):
            completions[job] = max(completions[job], end)
        return tuple(completions), state.sums

    def decode(self, plan):
        """The completions and `SUMS`, and then the starts by job."""
        state, starts = self._first_state(), [[0] * len(route) for route in self.shop["jobs"]]
        for job, step, *choice in plan:
            assert state.handed[self.number[job, step]] is None
            state, starts[job][step] = self._place(state, (job, step), *choice)
        return self._outcome(state), starts

    def random_plan(self, seed):
        rng, placed, plan = random.Random(seed), [None] * len(self.ops), []
        while ops := self._next_ops(placed):
            op = rng.choice(ops)
            plan.append((*op, *rng.choice(self.choices(op))))
            placed[self.number[op]] = True
        return plan

    def outcomes(self):
        """The completions and `SUMS` of every earliest-start schedule."""
        states = {self._first_state()}
        for _ in self.ops:
            states = {
                self._without_past(self._place(state, op, *choice)[0], op)
                for state in states
                for op in self._next_ops(state.handed)
                for choice in self.choices(op)
            }
        return set(map(self._outcome, states))

    def _without_past(self, state, op):
        """Forgets times that nothing depends on any more, so that more states are equal."""
        handed = list(state.handed)
        for earlier in self.before[op]:
            if earlier[0] == op[0] and all(handed[self.number[one]] for one in self.later[earlier]):
                handed[self.number[earlier]] = (0, 0)
        return state._replace(handed=tuple(handed))

    def allows(self, plan, starts):
        """Whether any starts keep all rules. The plan's order only settles ties on a machine."""
        choices = {(job, step): self.choice((job, step), *rest) for job, step, *rest in plan}
        if None in choices.values():
            return False
        start = {op: starts[op[0]][op[1]] for op in choices}
        handed = [self._handed(op, choices[op], start[op]) for op in self.ops]
        for op, choice in choices.items():
            ready, tails = self._arrival(op, handed)
            if start[op] < ready or not self._can_start(choice, start[op]):
                return False
            if not self._tails_wait(choice, start[op], tails):
                return False
        holds, in_order = [], sorted(choices, key=lambda op: (start[op], choices[op].duration > 0))
        for machine in range(len(self.shop["machine_names"])):
            queue = [op for op in in_order if choices[op].machine == machine]
            for last, op in pairwise([None, *queue]):
                families = last and self.ops[last].get("family", ""), self.ops[op].get("family", "")
                choice, begin, setup = choices[op], start[op], self.setups.get((machine, *families))
                while setup:
                    begin -= 1
                    setup -= self.is_open(machine, choice.resources, begin)
                free = last and self._reached(choices[last], start[last], choices[last].duration)
                if begin < (free or 0):
                    return False
                for resource, ticks in choice.held:
                    end = self._reached(choice, start[op], ticks)
                    holds.append({(resource, time) for time in range(begin, end)})
        return all(one.isdisjoint(other) for one, other in combinations(holds, 2))
