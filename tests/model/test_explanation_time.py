"""Where a late order's time goes, against a walk through its life one tick at a time."""

from collections import Counter

import pytest

from jsscore.model.explanation import explain

from .random_plans import random_plans

PLAIN = ("material", "parts", "closed", "work", "setups", "resting", "past", "idle")


class Walk:
    """Looks at the floor in each tick of an order's life."""

    def __init__(self, plan):
        self.plan, self.rules = plan, plan.rules
        self.ticks, self.ends, self.setups, self.machine_queues, self.holders = {}, {}, {}, {}, {}
        state, self.before_it = self.rules._first_state(), {}
        for job, step, *choice in plan.plan:
            op, own = (job, step), plan.choices[job, step]
            state = self.before_it[op] = state if op in plan.begun else plan.from_now(state)
            family = self.rules.ops[op].get("family", "")
            self.setups[op] = self.rules.setups.get((own.machine, state.family[own.machine], family), 0)  # fmt: skip
            state, start = self.rules._place(state, op, *choice)
            self.ticks[op], self.ends[op] = self.rules._ticks(own, start), state.free[own.machine]
            self.machine_queues.setdefault(own.machine, []).append(op)
            for resource in self.held(op):
                self.holders.setdefault(resource, []).append((state.resource_free[resource], job))
        self.handed = dict(zip(self.rules.ops, state.handed, strict=True))

    def held(self, op):
        return tuple(each for each, work in self.plan.choices[op].held if work + self.setups[op])

    def wait(self, op):
        return self.rules.ops[op].get("wait", 0)

    def handed_by(self, earlier, op):
        head, whole = self.handed[earlier]
        if earlier[0] != op[0] or not (overlap := self.rules.ops[earlier].get("overlap")):
            return whole
        while not self.rules._tails_wait(self.plan.choices[op], head, [(overlap[1], whole)]):
            head += 1
        return head

    def source(self, op):
        times = [(self.handed_by(earlier, op), earlier) for earlier in self.rules.before[op]]
        return max(times, default=(0, None))

    def release(self, op):
        return max(self.plan.shop.release[op[0]], self.rules.ops[op].get("release", 0))

    def ready(self, op):
        return max(self.source(op)[0], self.release(op))

    def causes(self, job):
        until, op = max((self.handed[op][1], op) for op in self.rules.ops if op[0] == job)
        while op:
            handed, source = self.source(op)
            source = source if source and source[0] == job else None
            since = handed if source else 0
            yield from (self.cause(op, tick, until) for tick in range(since, until))
            op, until = source, since

    def cause(self, op, tick, until):
        if tick >= until - self.wait(op):
            return "resting"
        if tick >= self.plan.starts[op]:
            return "work" if tick in self.ticks[op] else "closed"
        if tick < self.ready(op):
            return "material" if tick < self.release(op) else "parts"
        return "past" if tick < self.plan.now else self.in_the_queue(op, tick)

    def in_the_queue(self, op, tick):
        machine = self.plan.choices[op].machine
        turn = next(each for each in self.machine_queues[machine] if self.ends[each] > tick)
        behind_it = f"M{machine}", str(turn[0])
        if tick >= self.plan.starts[turn]:
            return behind_it if tick in self.ticks[turn] else "closed"
        if not self.rules.is_open(machine, self.held(turn), tick):
            return "closed"
        free = self.before_it[turn].resource_free
        last = max(sorted(self.held(turn)), key=free.__getitem__, default=None)
        if last is not None and self.ready(turn) <= tick < free[last]:
            return f"R{last}", str(next(job for end, job in self.holders[last] if end > tick))
        if turn != op:
            return behind_it
        return "setups" if tick in self.setup_ticks(op) else "closed"

    def setup_ticks(self, op):
        choice, length = self.plan.choices[op], self.setups[op]
        gap = range(self.before_it[op].free[choice.machine], self.plan.starts[op])
        ticks = [at for at in gap if self.rules.is_open(choice.machine, choice.resources, at)]
        return ticks[len(ticks) - length :] if choice.held else ticks[:length]


@pytest.mark.parametrize("replanned", [False, True])
def test_every_tick_has_the_cause_that_the_floor_shows(replanned):
    seen = Counter()
    for plan in random_plans(0, replanned, jobs=5, steps=3):
        walk = Walk(plan)
        for job, order in enumerate(explain(plan.schedule).orders):
            due = plan.shop.due[job]
            assert (order.completion, order.due) == (plan.completions[job], due)
            assert order.lateness == (0 if due is None else max(order.completion - due, 0))
            if not order.lateness:
                assert order.time is None
                continue
            stated = Counter({name: getattr(order.time, name) for name in PLAIN})
            for wait in order.time.waits:
                assert wait.time == sum(time for _, time in wait.behind) > 0
                assert wait.kind == ("machine" if wait.name[0] == "M" else "worker")
                stated.update({(wait.name, other): time for other, time in wait.behind})
            assert stated == Counter(walk.causes(job)), (plan.shop.features, job)
            assert sum(order.time.shares.values()) == order.completion
            seen.update(cause if cause in PLAIN else cause[0][0] for cause in +stated)
    assert set(seen) == {*PLAIN, "M", "R"} - {"idle"} - (set() if replanned else {"past"})
