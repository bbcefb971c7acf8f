"""A plant that lives hour by hour, and an auditor of its plans. Neither uses any of jsscore.

An operation is known by its key, which is (order, label). A plan has a `Booking` for each key.
"""

import itertools
import random
from dataclasses import dataclass, field, replace
from typing import NamedTuple

DAY = 24
FEATURES = (
    *("shifts", "setups", "alternatives", "waits", "workers", "setters"),
    *("overlap", "branches", "assembly"),
)
FAMILIES = ("red", "green", "blue")


class Need(NamedTuple):
    workers: tuple[str, ...]  # any one of them
    attended: int | None  # the hours of work for which a setter stays; None is throughout


@dataclass
class Step:
    label: str
    hours_a_piece: dict[str, int]  # by machine
    family: str = ""
    wait: int = 0
    needs: tuple[Need, ...] = ()
    overlap: tuple[int, int] | None = None
    after: list[str] | None = None  # None is the step before it


@dataclass
class Order:
    quantity: int
    release: int
    due: int
    steps: list[Step]
    parts: list[str]


class Booking(NamedTuple):
    machine: str
    start: int
    end: int | None
    workers: tuple[str, ...]  # one for each need


class Report(NamedTuple):
    """A row from the floor. Without a booking, the operation has not begun."""

    booking: Booking | None
    pieces: int | None = None


class Plant:
    """What the office keeps in its tables, and edits every day."""

    def __init__(self, rng: random.Random, features):
        self.rng, self.features = rng, set(features)
        self.machines = [f"M{n}" for n in range(1, rng.randint(3, 4) + 1)]
        self.operators = ("Ann", "Ben", "Cem") if "workers" in features else ()
        self.setters = ("Sue", "Sam") if "setters" in features else ()
        self.shifts = {}
        if "shifts" in features:
            for name in (*self.machines[1:], *self.operators[1:], *self.setters[1:]):
                self.shifts[name] = rng.randint(2, 8), rng.randint(17, 23)
        self.downtime = {name: [] for name in (*self.machines, *self.operators, *self.setters)}
        pairs = itertools.permutations((None, *FAMILIES), 2) if "setups" in features else ()
        self.setups = {(a, b): rng.randint(1, 4) for a, b in pairs if b}
        self.orders: dict[str, Order] = {}
        self.numbers = itertools.count(1)
        self.labels_used = set()
        for _ in range(5):
            self.add_order(0)

    def is_open(self, name, hour):
        opens, closes = self.shifts.get(name, (0, DAY))
        is_down = any(begin <= hour < end for begin, end in self.downtime[name])
        return opens <= hour % DAY < closes and not is_down

    def steps(self):
        return {(name, s.label): s for name, order in self.orders.items() for s in order.steps}

    def duration(self, key, step, machine):
        return self.orders[key[0]].quantity * step.hours_a_piece[machine]

    def before(self, key):
        """The keys that it directly follows. A first step follows all of its order's parts."""
        order = self.orders[key[0]]
        labels = [step.label for step in order.steps]
        at = labels.index(key[1])
        if (after := order.steps[at].after) is None:
            after = labels[:at][-1:]
        parts = [(part, step.label) for part in order.parts for step in self.orders[part].steps]
        return [(key[0], label) for label in after] or parts

    def add_order(self, now):
        rng, name = self.rng, f"WO-{next(self.numbers)}"
        steps = [self._new_step(name, 100 * n) for n in range(1, rng.randint(2, 4) + 1)]
        for at, step in enumerate(steps):
            if self._has("branches", 0.5):
                step.after = [each.label for each in steps[:at] if rng.random() < 0.5]
        parts = rng.sample(list(self.orders), 1) if self.orders and self._has("assembly") else []
        release = now + rng.choice((0, 0, 5, 30))
        due = release + rng.randint(20, 90)
        self.orders[name] = Order(rng.randint(2, 5), release, due, steps, parts)

    def remove_order(self, name):
        del self.orders[name]
        for order in self.orders.values():
            order.parts = [part for part in order.parts if part != name]

    def edit(self, now, shipped):
        """A morning's work in the office."""
        rng = self.rng
        for _ in range(rng.choice((1, 1, 2))):
            self.add_order(now)
        for name in shipped:
            if rng.random() < 0.6:
                self.remove_order(name)
        if rng.random() < (0.15 if len(self.orders) < 12 else 1) and len(self.orders) > 2:
            self.remove_order(rng.choice(list(self.orders)))
        for edit in (self._insert_step, self._delete_step, self._change_quantity):
            if rng.random() < 0.35:
                edit(rng.choice(list(self.orders)))

    def _insert_step(self, name):
        steps = self.orders[name].steps
        number = self.rng.randrange(1, 500)
        if (name, number) not in self.labels_used:
            steps.append(self._new_step(name, number))
            steps.sort(key=lambda step: int(step.label))

    def _delete_step(self, name):
        steps = self.orders[name].steps
        if len(steps) > 1:
            gone = steps.pop(self.rng.randrange(len(steps)))
            for step in steps:
                step.after = step.after and [each for each in step.after if each != gone.label]

    def _change_quantity(self, name):
        self.orders[name].quantity = self.rng.randint(1, 7)

    def _new_step(self, name, number):
        rng = self.rng
        self.labels_used.add((name, number))
        machines = rng.sample(self.machines, 2 if self._has("alternatives", 0.6) else 1)
        step = Step(str(number), {machine: rng.randint(1, 3) for machine in machines})
        if self.setups:
            step.family = rng.choice(FAMILIES)
        if self._has("waits"):
            step.wait = rng.randint(1, 8)
        if self._has("workers", 0.6):
            step.needs += (Need(tuple(rng.sample(self.operators, rng.randint(1, 3))), None),)
        if self._has("setters", 0.6):
            step.needs += (Need(self.setters, rng.randint(0, 2)),)
        if self._has("overlap"):
            step.overlap = rng.randint(1, 3), rng.randint(1, 2)
        return step

    def _has(self, feature, chance=0.4):
        return feature in self.features and self.rng.random() < chance


def held(step, workers, hours_worked):
    """The workers whom an operation holds after so many hours of work."""
    return [
        worker
        for need, worker in zip(step.needs, workers, strict=True)
        if need.attended is None or hours_worked < need.attended
    ]


@dataclass
class Run:
    """An operation as it really goes."""

    booking: Booking
    pace: float  # true hours for each planned one
    hours_worked: int = 0


class Floor:
    """Follows the plan as well as it can, and now and then breaks its rules."""

    def __init__(self, plant: Plant):
        self.plant, self.rng, self.hour = plant, plant.rng, 0
        self.runs: dict[tuple[str, str], Run] = {}
        self.family = dict.fromkeys(plant.machines)
        self.setting_up_until = dict.fromkeys(plant.machines, 0)

    def work_until(self, now, plan):
        plant, steps = self.plant, self.plant.steps()
        self.runs = {key: run for key, run in self.runs.items() if key in steps}
        for hour in range(self.hour, now):
            if self.rng.random() < 0.012:
                name = self.rng.choice(list(plant.downtime))
                plant.downtime[name].append((hour, hour + self.rng.randint(2, 40)))
            for key in sorted(plan, key=lambda key: plan[key].start):
                if key not in self.runs and plan[key].start <= hour + self.rng.choice((0, 0, 3)):
                    self._try_to_start(key, steps, plan[key], hour)
            for key, run in self._running().items():
                names = (
                    run.booking.machine,
                    *held(steps[key], run.booking.workers, run.hours_worked),
                )
                if run.booking.start == hour or all(plant.is_open(name, hour) for name in names):
                    run.hours_worked += 1
                    if self._hours_left(key, steps[key]) <= 0:
                        run.booking = run.booking._replace(end=hour + 1)
        self.hour = now

    def report_on(self, key, step):
        """Running work may come with an expected end, or with the pieces that are done."""
        if (run := self.runs.get(key)) is None:
            return Report(None)
        # A bare start would leave open whether work is over once its machine has begun other work.
        machine, start = run.booking[:2]
        is_overtaken = any(
            other.booking.machine == machine and other.booking.start > start
            for other in self.runs.values()
        )
        if run.booking.end is not None or (not is_overtaken and self.rng.random() < 0.4):
            return Report(run.booking)
        if self.rng.random() < 0.5:
            end = self.hour + max(1, self._hours_left(key, step)) + self.rng.randint(0, 12)
            return Report(run.booking._replace(end=end))
        pieces = int(run.hours_worked / run.pace / step.hours_a_piece[run.booking.machine])
        return Report(run.booking, min(pieces, self.plant.orders[key[0]].quantity - 1))

    def _running(self):
        return {key: run for key, run in self.runs.items() if run.booking.end is None}

    def _hours_left(self, key, step):
        run = self.runs[key]
        planned = self.plant.duration(key, step, run.booking.machine)
        return round(run.pace * planned) - run.hours_worked

    def _try_to_start(self, key, steps, booking, hour):
        plant, rng, step = self.plant, self.rng, steps[key]
        machine, workers = booking.machine, booking.workers
        if rng.random() < 0.05:
            machine = rng.choice(list(step.hours_a_piece))
            workers = tuple(rng.choice(need.workers) for need in step.needs)
        busy = {
            name
            for other, run in self._running().items()
            for name in (
                run.booking.machine,
                *held(steps[other], run.booking.workers, run.hours_worked),
            )
        }
        names = machine, *held(step, workers, 0)
        by_the_rules = (
            all(plant.is_open(name, hour) and name not in busy for name in names)
            and hour >= max(plant.orders[key[0]].release, self.setting_up_until[machine])
            and all(self._lets_follow(other, steps[other], hour) for other in plant.before(key))
        )
        if by_the_rules and (setup := plant.setups.get((self.family[machine], step.family))):
            self.family[machine], self.setting_up_until[machine] = step.family, hour + setup
        elif by_the_rules or rng.random() < 0.01:
            pace = rng.choice((1, 1, 1, 0.5, 0.8, 1.3, 2, 3))
            self.runs[key] = Run(Booking(machine, hour, None, workers), pace)

    def _lets_follow(self, key, step, hour):
        if (run := self.runs.get(key)) is None:
            return False
        if step.overlap and run.hours_worked >= step.overlap[0] + step.wait:
            return True
        return run.booking.end is not None and run.booking.end + step.wait <= hour


@dataclass(frozen=True)
class Fact:
    booking: Booking  # with an end only if it has finished
    ends_no_earlier: int = 0
    pieces: int | None = None  # that were done this morning
    assumed: bool = False  # from a plan, on a day without a report


@dataclass
class Auditor:
    """Remembers all that the planner was ever told, and holds each plan against it."""

    plant: Plant
    now: int = 0
    facts: dict[tuple[str, str], Fact] = field(default_factory=dict)
    planned_before: set[tuple[str, str]] = field(default_factory=set)
    # By machine: when it last began a set-up or work that the plan may no longer show.
    family_in_doubt: dict[str, int] = field(default_factory=dict)

    def is_news(self, key, report, plan, now):
        """Whether a planner who knows the facts and the plan would be wrong without this row."""
        fact = self.facts.get(key)
        if fact is None or report.booking is None:
            return (fact is None) != (report.booking is None)
        has_overrun = fact.booking.end is None and plan[key].end <= now
        return fact.assumed or has_overrun or report != Report(fact.booking)

    def learn(self, now, plan, reports, new_plan):
        """Without reports, the plan counts as followed.

        `new_plan` tells only how far a breakdown has put that off.
        """
        stretches = (each for own in self.plant.downtime.values() for each in own)
        had_breakdown = any(begin >= self.now for begin, _ in stretches)
        self.now, self.planned_before = now, set(plan)
        self.facts = {key: replace(fact, pieces=None) for key, fact in self.facts.items()}
        if reports is None:
            self._assume(plan, new_plan if had_breakdown else {})
        for key, (booking, pieces) in (reports or {}).items():
            if booking is None:
                self._forget(key)
            elif booking.end is not None and booking.end <= now:
                self.facts[key] = Fact(booking)
            else:
                self.facts[key] = Fact(booking._replace(end=None), booking.end or now, pieces)
        for key in self.facts.keys() - self.plant.steps().keys():
            self._forget(key)

    def _assume(self, plan, delayed):
        for key, booking in plan.items():
            fact = self.facts.get(key)
            if fact and fact.booking.end:
                continue
            if later := delayed.get(key):
                start = booking.start if fact else max(booking.start, later.start)
                end = max(later.end, min(booking.end, self.now))
                booking = booking._replace(start=start, end=end)
            if booking.start < self.now:
                least = fact.ends_no_earlier if fact else 0
                if booking.end > self.now:
                    booking, least = booking._replace(end=None), max(least, self.now)
                self.facts[key] = Fact(booking, least, assumed=True)
        busy = {fact.booking.machine for fact in self.facts.values() if not fact.booking.end}
        for machine in set(self.plant.machines) - busy:  # it may be in the middle of a set-up
            self.family_in_doubt[machine] = self.now - 1

    def _forget(self, key):
        if fact := self.facts.pop(key, None):
            machine, start = fact.booking[:2]
            self.family_in_doubt[machine] = max(start, self.family_in_doubt.get(machine, 0))

    def shipped(self):
        """The orders of which every step is known to have finished."""
        done = {key for key, f in self.facts.items() if f.booking.end and not f.assumed}
        return [
            name
            for name, order in self.plant.orders.items()
            if all((name, step.label) in done for step in order.steps)
        ]

    def faults(self, plan):
        steps = self.plant.steps()
        if plan.keys() != steps.keys():
            return [f"the plan and the tables differ in {plan.keys() ^ steps.keys()}"]
        found, users = [], {}
        for key, step in steps.items():
            rules = self._against_fact if key in self.facts else self._against_rules
            found += [f"{key} at {plan[key]} {cause}" for cause in rules(key, steps, plan)]
            for name, hour in self._hours_taken(key, step, steps, plan):
                other = users.setdefault((name, hour), key)
                if other != key and not (key in self.facts and other in self.facts):
                    found.append(f"{key} at {plan[key]} and {other} at {plan[other]} share {name}")
        return list(dict.fromkeys(found))

    def _against_fact(self, key, steps, plan):
        fact, own = self.facts[key], plan[key]
        if own._replace(end=fact.booking.end and own.end) != fact.booking:
            yield f"contradicts {fact}"
        elif own.end < fact.ends_no_earlier:
            yield f"ends earlier than {fact}"
        elif fact.pieces is not None:
            pieces_left = self.plant.orders[key[0]].quantity - fact.pieces
            hours = sum(self.plant.is_open(own.machine, h) for h in range(self.now, own.end))
            if hours < pieces_left * steps[key].hours_a_piece[own.machine]:
                yield f"leaves {hours} hours for {pieces_left} pieces"

    def _against_rules(self, key, steps, plan):
        own, step = plan[key], steps[key]
        if own.start < max(self.now, self.plant.orders[key[0]].release):
            yield "starts before now or before its release"
            return
        if own.machine not in step.hours_a_piece or any(
            worker not in need.workers for need, worker in zip(step.needs, own.workers, strict=True)
        ):
            yield "has a machine or a worker that cannot do it"
            return
        hours = self._working_hours(key, step, own)
        if (hours[0], hours[-1] + 1) != (own.start, own.end):
            yield f"would really work from {hours[0]} until {hours[-1] + 1}"
        if key not in self.planned_before and self._setup_start(key, steps, plan) < self.now:
            yield "is new, and yet its set-up lies before now"
        for other in self.plant.before(key):
            earlier, overlap = plan[other], other[0] == key[0] and steps[other].overlap
            ready = min(earlier.start + overlap[0], earlier.end) if overlap else earlier.end
            tail = hours[-overlap[1] :][0] if overlap else own.start
            if own.start < ready + steps[other].wait or tail < earlier.end + steps[other].wait:
                yield f"does not wait for {other} at {earlier}"
        for other in self._behind_begun_work(key, steps):
            if own.start < plan[other].end:
                yield f"does not wait for {other} at {plan[other]}, which it follows indirectly"

    def _behind_begun_work(self, key, steps):
        """A step that began out of turn does not free its successors from the steps before it."""
        for between in self.plant.before(key):
            if between in self.facts and not steps[between].overlap:
                yield from (each for each in self.plant.before(between) if not steps[each].overlap)
                yield from self._behind_begun_work(between, steps)

    def _working_hours(self, key, step, booking):
        hours, hour = [], booking.start
        while len(hours) < self.plant.duration(key, step, booking.machine):
            names = booking.machine, *held(step, booking.workers, len(hours))
            if all(self.plant.is_open(name, hour) for name in names):
                hours.append(hour)
            hour += 1
        return hours

    def _setup_start(self, key, steps, plan):
        """The latest that will do. None is counted where the machine's last family is in doubt."""
        own = plan[key]
        queue = [k for k in plan if plan[k].machine == own.machine and plan[k].start < own.start]
        last = max(queue, key=lambda k: plan[k].start, default=None)
        if last is None or last in self.facts:
            since = plan[last].start if last else 0
            crowded = any(plan[k].end > since for k in queue if k != last)
            if crowded or self.family_in_doubt.get(own.machine, -1) >= since:
                return own.start
        left = self.plant.setups.get((last and steps[last].family, steps[key].family), 0)
        hour = own.start
        while left and hour > 0:
            hour -= 1
            left -= all(self.plant.is_open(name, hour) for name in (own.machine, *own.workers))
        return hour

    def _hours_taken(self, key, step, steps, plan):
        """Each machine or worker with each hour, from now on, in which nothing else can have it."""
        own = plan[key]
        if key in self.facts:
            begin, hours = own.start, range(own.start, own.end)
        elif own.machine in step.hours_a_piece:
            begin, hours = self._setup_start(key, steps, plan), self._working_hours(key, step, own)
        else:
            return
        until = {own.machine: own.end}
        for need, worker in zip(step.needs, own.workers, strict=True):
            attended = hours[: need.attended]
            until[worker] = attended[-1] + 1 if attended else own.start
        for name, end in until.items():
            yield from ((name, hour) for hour in range(max(begin, self.now), end))
