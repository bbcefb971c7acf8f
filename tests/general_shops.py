"""Random shops with every feature, and what the model's rules make of them.

A shop here is the arguments of `Instance`, so that none of this goes through the package.
"""

import math
import random
import warnings
from functools import cached_property
from itertools import combinations, count

from jsscore import Instance
from oracles import OBJECTIVES
from shop_rules import SUMS, ShopRules

FORMAT_2 = ("alternatives", "setups", "calendars", "waits", "assembly")
FORMAT_3 = ("needs", "overlap", "branches", "releases", "undated", "costs")
FEATURES = FORMAT_2 + FORMAT_3
MIXES = [*combinations(FEATURES, 1), *combinations(FEATURES, 2), FORMAT_2, FEATURES]
# Some rules show only where three features meet, which a shop with all of them seldom brings about.
MEETINGS = [
    ("setups", "calendars", "needs"),
    ("calendars", "needs", "overlap"),
    ("calendars", "waits", "overlap", "branches"),
]
NAMES = [*OBJECTIVES, *SUMS]
PAIRS = list(combinations(NAMES, 2))
FAMILIES = ("", "red", "blue")
# Resources 0 and 1 are alike, unless their calendars differ.
SKILLS = ([0, 1], [0, 1], [0, 1, 2], [2], [2, 3], [3])
N_RESOURCES = 4
MAX_EFFORT = 30_000  # which brute force does in a fraction of a second
TIMES = {"duration", "wait", "for", "overlap", "release", "open", "period", "closed"}


class GeneralShop:
    """Zero durations are common, and set-ups keep no triangle inequality. `scale` stretches time.

    `jobs` has each operation's (options, family, wait), and `routes` all of it as JSON has it.
    """

    def __init__(self, seed, features, jobs=3, machines=3, steps=2, scale=1):
        self.random, self.features, self.scale = random.Random(f"{seed}{features}"), features, scale
        self.n_machines, self.resource_calendars = machines, []
        self.n_resources = N_RESOURCES * ("needs" in features)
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
        self.due = [None if self._has("undated", 0.4) else date for date in self.due]
        if self.n_resources:
            groups = self.random.choice(([[0, 1], [2], [3]], [[0], [1, 2], [3]]))
            self.resource_calendars = [
                (group, self._calendar()) for group in groups if self._has("calendars", 0.7)
            ]
        self.routes = [
            [self._with_format_3(step, *operation) for step, operation in enumerate(route)]
            for route in self.jobs
        ]
        # For its tail, work may start one tick too late to end a worker's part before a break.
        # Such a tick does not stretch, so the rules then need ticks between the shop's times.
        self._fineness = min(scale, 4) if {"needs", "overlap", "calendars"} <= {*features} else 1
        self.rules = ShopRules(self.arguments(self._fineness))
        with warnings.catch_warnings(action="ignore"):  # of options that never fit
            self.instance = Instance(**self.arguments())
        if not self._is_of_format_3():  # which alone keeps the numbers of options that never fit
            self.rules = ShopRules(self.arguments(self._fineness) | {"jobs": self._fitting()})

    def arguments(self, scale=None):
        scale = scale or self.scale
        names = [f"R{resource}" for resource in range(self.n_resources)]
        return {
            "jobs": _scaled(self.routes, scale),
            "machine_names": [f"M{machine}" for machine in range(self.n_machines)],
            "release_dates": [date * scale for date in self.release],
            "due_dates": [date and date * scale for date in self.due],
            "weights": self.weights,
            "after": self.after,
            "setups": [
                {"machines": [machine], "times": [[*change, time * scale] for change, time in times.items()]}
                for machine, times in self.setups.items()
            ],
            "calendars": _scaled(self._calendar_entries(), scale),
        } | ({"resource_names": names} if names else {})  # fmt: skip

    def _calendar_entries(self):
        def hours(period, shifts, closed, _):
            return {"closed": closed} | ({"open": shifts, "period": period} if period else {})

        return [
            *({"machines": [m], **hours(*own), "pausing": own[3]} for m, own in self.calendars.items()),
            *({"resources": group, **hours(*own)} for group, own in self.resource_calendars),
        ]  # fmt: skip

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
            if self._fits({"options": options}):
                family = random.choice(FAMILIES) if "setups" in self.features else ""
                return options, family, random.randint(1, 5) * self._has("waits", 0.6)

    def _with_format_3(self, step, options, family, wait):
        random = self.random
        operation = {"options": list(map(list, options)), "family": family, "wait": wait}
        if self._has("overlap", 0.7):
            operation["overlap"] = [random.randint(1, 4), random.randint(1, 4)]
        if step and self._has("branches", 0.8):
            operation["after"] = sorted(random.sample(range(step), random.randint(0, min(step, 2))))
        if self._has("releases", 0.4):
            operation["release"] = random.randint(1, 14)
        while True:
            varied = [each for option in options for each in self._variants(*option)]
            needs = {"needs": self._needs(random.choice((1, 1, 2)))} if self._has("needs", 0.7) else {}  # fmt: skip
            if self._fits(whole := operation | {"options": varied} | needs):
                return whole

    def _variants(self, machine, duration):
        """The option with a cost and needs, perhaps beside another on its machine."""
        variants = []
        while not variants or (len(variants) == 1 and self._has("needs", 0.15)):
            fields = {"cost": self.random.randint(1, 9)} if self._has("costs", 0.7) else {}
            if variants or self._has("needs", 0.2):
                fields["needs"] = self._needs(1)
            time = self.random.randint(0, 6) if variants else duration
            option = {"machine": machine, "duration": time} | fields
            variants.append(option if fields else [machine, time])
        return variants

    def _needs(self, count):
        random = self.random
        return [
            {"any": random.choice(SKILLS)} | random.choice(({}, {}, {"for": 0}, {"for": random.randint(1, 4)}))
            for _ in range(count)
        ]  # fmt: skip

    def _fits(self, operation):
        alone = {"jobs": [[operation]], "after": [[]], "setups": []}
        return ShopRules(alone | {"calendars": self._calendar_entries()}).choices((0, 0))

    def _is_of_format_3(self):
        return bool(self.n_resources or None in self.due) or any(
            operation.keys() & {"overlap", "release"}
            or operation.get("after", [step - 1]) != [step - 1]
            or any(isinstance(option, dict) for option in operation["options"])
            for (_, step), operation in self.rules.ops.items()
        )

    def _fitting(self):
        rules = self.rules
        return [
            [
                each | {"options": [each["options"][at] for at, _ in rules.choices((job, step))]}
                for step, each in enumerate(route)
            ]
            for job, route in enumerate(rules.shop["jobs"])
        ]

    def _stretched(self, time):
        whole, ticks = divmod(time, self._fineness)
        return whole * self.scale + ticks

    def _totals(self, outcome, objectives):
        completions, (setups, cost, workload) = outcome
        times = self._stretched(setups), cost, self._stretched(workload)
        sums, ends = dict(zip(SUMS, times, strict=True)), list(map(self._stretched, completions))
        release = [date * self.scale for date in self.release]
        # A job without a due date is as one that is complete just in time.
        due = [ends[job] if at is None else at * self.scale for job, at in enumerate(self.due)]
        return tuple(
            sums[name] if name in sums else OBJECTIVES[name](ends, release, due, self.weights)
            for name in objectives
        )

    def decode(self, plan, objectives):
        """The totals, and the starts by job."""
        outcome, starts = self.rules.decode(plan)
        return self._totals(outcome, objectives), [[*map(self._stretched, row)] for row in starts]

    def random_plan(self, seed):
        """(job, step, option number, resources) in the order of placing."""
        return self.rules.random_plan(seed)

    def point(self, plan):
        """Its earliest schedule, as in a result's JSON."""
        point = {"starts": self.decode(plan, ())[1]}
        for key in ("machines", "options", "resources", "turns"):
            point[key] = [[None] * len(route) for route in self.jobs]
        for turn, (job, step, number, resources) in enumerate(plan):
            point["machines"][job][step] = self.rules.option((job, step), number)["machine"]
            point["options"][job][step], point["turns"][job][step] = number, turn
            point["resources"][job][step] = list(resources)
        return point

    @cached_property
    def effort(self):
        """Of brute force: the choices, times the orders if no job had parts."""
        rules, orders = self.rules, math.factorial(len(self.rules.ops))
        chained = (
            step + 1 for job, step in rules.ops if (job, step - 1) in rules.before[job, step]
        )
        return orders // math.prod(chained) * math.prod(len(rules.choices(op)) for op in rules.ops)

    def brute_force(self, objectives):
        """The front over every earliest-start schedule."""
        front = []
        for point in sorted({self._totals(each, objectives) for each in self.rules.outcomes()}):
            if not front or point[-1] < front[-1][-1]:
                front.append(point)
        return front


def tiny_shops(features, first_seed=0):
    for seed in count(first_seed):
        longer = "branches" in features or "overlap" in features
        shop = GeneralShop(seed, features, jobs=3 + seed % 2 - longer, steps=2 + longer)
        if shop.effort <= MAX_EFFORT:
            yield seed, shop


def _scaled(value, scale, is_time=False):
    """Operations or calendars, with their times stretched."""
    if isinstance(value, dict):
        scaled = {key: _scaled(each, scale, key in TIMES) for key, each in value.items()}
        for option in scaled.get("options", ()):
            if isinstance(option, list):
                option[1] *= scale
        return scaled
    if isinstance(value, list | tuple):
        return [_scaled(each, scale, is_time) for each in value]
    return value * scale if is_time else value


def front_totals(result):
    """From the values, which the checker has to confirm."""
    factors = [
        result.instance.n_jobs if name.startswith("mean") else 1 for name in result.objectives
    ]
    return [
        tuple(round(value * factor) for value, factor in zip(each.values, factors, strict=True))
        for each in result.front
    ]
