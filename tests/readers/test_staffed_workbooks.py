"""Random shops with workers, tools, overlap, branches and costs read back from their workbooks."""

import datetime
import random
from itertools import combinations

import pytest

from jsscore import Instance
from readers.test_tables import xlsx

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
FEATURES = ("skills", "named", "setters", "shifts", "tools", "overlap", "branches", "releases", "undated", "costs")  # fmt: skip
MIXES = [*combinations(FEATURES, 1), *combinations(FEATURES, 2), FEATURES]
MONDAY = datetime.datetime(2027, 1, 4)
MACHINES, WORKERS = ["M1", "M2", "M3"], ["Crew #1", "Crew #2", "Crew #3", "W1", "W2"]
TOOLS = {"Die": ["Die #1", "Die #2"], "Jig": ["Jig"]}
SHIFTS = {"early": (6, 14), "late": (14, 22)}
HEADINGS = ["job", "step", "machine", "time (h/piece)", "set-up (h)", "worker", "number of workers", "attended (h)", "tool", "transfer batch", "after step", "earliest start", "cost"]  # fmt: skip


class StaffedShop:
    """Each choice goes into a planner's row, and also into the arguments of `Instance`."""

    def __init__(self, seed, features):
        self.rng, self.features, self.rows = random.Random(seed), features, []
        self.is_staffed = bool({"skills", "named", "setters", "shifts"} & {*features})
        self.names = WORKERS * self.is_staffed
        self.names += [name for own in TOOLS.values() for name in own if "tools" in features]
        self.skills = {worker: self.rng.sample(MACHINES, 2) for worker in ("W1", "W2")}
        self.rates = [self.rng.randrange(9) * ("costs" in features) for _ in MACHINES]
        self.quantities = [self.rng.randint(2, 9) for _ in range(6)]
        self.due = [None if self.has("undated") and job else 50 + job for job in range(6)]
        self.jobs = [self.route(job, quantity) for job, quantity in enumerate(self.quantities)]

    def has(self, feature):
        return feature in self.features and self.rng.random() < 0.5

    def need(self, names, held=None):
        return {"any": [self.names.index(name) for name in names], "for": held}

    def route(self, job, quantity):
        rng, steps, times = self.rng, [], []
        for step in range(n_steps := rng.randint(2, 4)):
            after = rng.sample(range(step), rng.randint(0, step)) if self.has("branches") else None
            release = rng.randint(1, 30) if step and self.has("releases") else None
            batch = rng.randint(1, 9) if step + 1 < n_steps and self.has("overlap") else None
            tools = rng.sample(list(TOOLS), rng.randint(1, 2)) if self.has("tools") else []
            links = after is not None and ("; ".join(f"{10 * (e + 1)}" for e in after) or "none")
            options, rows = zip(
                *(self.option(m, quantity) for m in rng.sample(range(3), rng.randint(1, 2))),
                strict=True,
            )
            self.rows += [
                [
                    f"J{job}",
                    10 * (step + 1),
                    *row[:-1],
                    " + ".join(tools),
                    batch,
                    links or None,
                    release,
                    row[-1],
                ]
                for row in rows
            ]
            workers, tools = (
                [each["needs"] for each in options],
                [self.need(TOOLS[t]) for t in tools],
            )
            is_common = workers.count(workers[0]) == len(workers)
            options = [each | {"needs": []} if is_common else each for each in options]
            steps.append(
                {
                    "options": options,
                    "needs": workers[0] * is_common + tools,
                    "after": after,
                    "release": release,
                }
            )
            times.append((batch, [row[1:3] for row in rows]))
        for step, (batch, own) in enumerate(times):
            later = [
                s
                for s, each in enumerate(steps)
                if step in ([s - 1] if each["after"] is None else each["after"])
            ]
            if batch and batch < quantity and later:
                head = max(setup + batch * time for time, setup in own)
                steps[step]["overlap"] = (
                    head,
                    max(batch * time for s in later for time, _ in times[s][1]),
                )
        return steps  # fmt: skip

    def option(self, machine, quantity):
        rng, name = self.rng, MACHINES[machine]
        time, setup = rng.randint(1, 3), rng.randrange(3)
        cost = rng.randint(1, 9) if self.has("costs") else 0
        worker = rng.choice(["W1", "W2"]) if self.has("named") else None
        count = 2 if not worker and self.has("skills") else 1
        attended = rng.choice(["set-up", 2]) if self.has("setters") else None
        held = attended and setup + (0 if attended == "set-up" else attended)
        able = (
            [worker]
            if worker
            else WORKERS[:3] + [w for w, own in self.skills.items() if name in own]
        )
        duration = setup + time * quantity
        option = {
            "machine": machine,
            "duration": duration,
            "cost": cost + self.rates[machine] * duration,
            "needs": [self.need(able, held)] * count if self.is_staffed else [],
        }
        return option, [name, time, setup, worker, count, attended, cost]

    def workbook(self):
        early, late = SHIFTS if "shifts" in self.features else (None, None)
        crew = [["Crew", 3, "all", early]] + [["Crew", 2, "all", late]] * bool(late)
        people = [
            [w, None, "|".join(own), s]
            for (w, own), s in zip(self.skills.items(), (early, late), strict=True)
        ]
        orders = [
            [f"J{job}", *each]
            for job, each in enumerate(zip(self.quantities, self.due, strict=True))
        ]
        sheets = {
            "Operations": [
                HEADINGS,
                *sorted(self.rows, key=lambda row: -row[1]),
            ],
            "Orders": [["job", "quantity", "due"], *orders],
            "Machines": [["machine", "cost per hour"], *zip(MACHINES, self.rates, strict=True)],
        }
        if self.is_staffed:
            sheets["Workers"] = [["worker", "count", "skills", "shift"], *people, *crew]
        if late:
            sheets["Shifts"] = [
                ["shift", "from", "to"],
                *([name, *own] for name, own in SHIFTS.items()),
            ]
            sheets["Downtime"] = [["worker", "from", "to"], ["W1", 30, 40]]
        if "tools" in self.features:
            sheets["Tools"] = [
                ["tool", "count"],
                *([name, len(own)] for name, own in TOOLS.items()),
            ]
        return xlsx(**sheets)  # fmt: skip

    def instance(self):
        def daily(begin, end):
            return {"open": [(24 * d + begin, 24 * d + end) for d in range(7)], "period": 168}

        calendars = [
            {"machines": range(3), "resources": [0, 1]} | daily(6, 22),
            {"resources": [2, 3]} | daily(6, 14),
            {"resources": [4]} | daily(14, 22),
            {"resources": [3], "closed": [(30, 40)]},
        ]
        return Instance(
            self.jobs,
            job_names=[f"J{job}" for job in range(6)],
            machine_names=MACHINES,
            resource_names=self.names,
            due_dates=self.due,
            calendars=calendars * ("shifts" in self.features),
            origin=MONDAY,
            unit="hour",
        )


@pytest.mark.parametrize("features", MIXES, ids="+".join)
def test_a_random_shop_written_as_a_workbook_reads_back(read, features):
    for seed in range(20 if features == FEATURES else 3):
        shop = StaffedShop(seed, features)
        assert read(shop.workbook(), origin=MONDAY, unit="hour") == shop.instance(), seed
