"""Written against 02233a7. It must run as it is for good.

It uses all that is public there: first what c29b7a8 had, through that release's program, and then
what 02233a7 added. Run it in a folder with the other files of this one.
"""

import runpy
from datetime import date, datetime
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import jsscore

runpy.run_path(str(Path(__file__).parents[1] / "c29b7a8" / "program.py"))

QUICK = {"seed": 1, "evaluations": 5000}
ROUTES = [[(0, 3), {"options": [(1, 4), (2, 5)], "family": "red", "wait": 2}], [(1, 6)]]
shop = jsscore.Instance(
    ROUTES,
    job_names=["leg", "table"],
    machine_names=["saw", "booth", "brush"],
    after=[[], [0]],
    setups=[{"machines": [1, 2], "times": [(None, "red", 2), ("red", "", 5)]}],
    calendars=[
        {"machines": [0], "open": [(8, 16)], "period": 24, "closed": [(32, 36)], "pausing": False}
    ],
    origin=date(2027, 1, 4),
    unit="hour",
)
assert shop.jobs == (
    ((0, 3), {"options": ((1, 4), (2, 5)), "family": "red", "wait": 2}),
    ((1, 6),),
)
assert shop.after == ((), (0,))
assert shop.setups == ({"machines": (1, 2), "times": ((None, "red", 2), ("red", "", 5))},)
assert shop.calendars == (
    {"machines": (0,), "open": ((8, 16),), "period": 24, "closed": ((32, 36),), "pausing": False},
)
assert (shop.origin, shop.unit, shop.now, shop.kept) == ("2027-01-04T00:00", "hour", 0, ())
assert (shop.account, shop.date(25.5)) == (None, datetime(2027, 1, 5, 1, 30))
assert shop.with_due_factor(2).due_dates == (14, 12)

plan = jsscore.solve(shop, objectives="makespan", **QUICK)
[best] = plan.front
assert (best.starts, best.ends) == ([[8, 11], [18]], [[11, 16], [24]])
assert (best.machines, best.completions, best.values) == ([[0, 2], [1]], [18, 24], (24,))
assert plan.changes == ()
assert jsscore.check(shop, best.starts, machines=best.machines) == []
assert jsscore.check(shop, {"starts": best.starts, "machines": [[0, 1], [1]]}) != []
proof = jsscore.solve(shop, method="exact", objectives=("makespan", "total_setup_time"))
assert (proof.proven, proof.values.tolist()) == (True, [[24, 2]])
plan.write("general", point=1)
assert jsscore.Result.load("general/result.json").front == plan.front
assert jsscore.plots.gantt(best, ax=Figure().add_subplot()).get_ylabel() == "machine"

for old, now in ((plan, 9), (best, "2027-01-04T09:00"), (plan, datetime(2027, 1, 4, 9))):
    again = jsscore.replan(shop, old, now=now, **QUICK)
    assert (again.instance.now, again.instance.kept[0]) == (9, (0, 0, 0, 8))
    assert again.changes[0].startswith("kept 2 of 3 operations")
assert jsscore.replan(shop, plan, now=9, point=1, **QUICK).front[0].makespan == 24
floor = [{"job": "leg", "step": 1, "machine": "saw", "start": 9, "end": 13}]
late = jsscore.replan(shop, None, now=14, begun=floor, objectives="makespan", **QUICK)
assert (late.instance.kept, late.front[0].ends[0][0]) == (((0, 0, 0, 9),), 13)
begun = jsscore.Instance([[(0, 3)], [(0, 1)]], now=2, kept=[(0, 0, 0, 1)])
assert jsscore.solve(begun, **QUICK).front[0].starts == [[1], [4]]

with pytest.warns(UserWarning, match='not used: column "customer"'):
    table = jsscore.read(
        "orders.csv",
        columns={"job": "Ticket"},
        origin="2027-01-04T06:00",
        unit="hour",
        date_order="dmy",
    )
assert (table.job_names, table.due_dates) == (("A", "B"), (30, 12))
account = table.account
assert isinstance(account, jsscore.Account)
assert (account.source, account.jobs, account.operations) == ("orders.csv", 2, 4)
assert (account.machines, account.features) == (3, ("alternative machines",))
assert (account.unit, account.origin) == ("hour", "2027-01-04T06:00")
assert ("", "Ticket", "job") in account.columns
assert (account.unused_columns, account.unused_sheets) == ((("", "customer"),), ())
assert all(f"note: {note}" in str(account) for note in account.notes)
assert str(account).startswith("read orders.csv: 2 jobs")
tables = {
    "Orders": [{"order": "X", "product": "peg", "quantity": 4}],
    "Routings": [{"product": "peg", "machine": "lathe", "unit time": 2}],
}
assert jsscore.read(tables).jobs == (((0, 8),),)

assert jsscore.batch(shop, runs=2, store="warm.db", warm_start=plan, evaluations=100).done == 2
assert [run.warm_start[0].starts for run in jsscore.stored_results("warm.db")] == [best.starts] * 2
