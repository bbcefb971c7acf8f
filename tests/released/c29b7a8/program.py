"""Written against c29b7a8, and uses all that is public there. It must run as it is for good.

Run it in a folder with that commit's result.json, instance.json and store.db.
"""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import jsscore


def axes():
    return Figure().add_subplot()


assert jsscore.__version__.count(".") == 2
assert tuple(jsscore.instances()["ft06"]) == (6, 6, 55, 55)
assert jsscore.instances()["ft06"].best_known == jsscore.instances()["ft06"].lower_bound

shop = jsscore.Instance(
    [[(0, 3), (1, 2)], [(1, 4), (0, 1.5)]],
    name="pair",
    job_names=["table", "chair"],
    machine_names=["saw", "drill"],
    release_dates=[0, 1],
    due_dates=[5, 6],
    weights=[2, 1],
)
assert (shop.name, shop.n_jobs, shop.n_machines, shop.n_operations) == ("pair", 2, 2, 4)
assert (shop.job_names, shop.machine_names) == (("table", "chair"), ("saw", "drill"))
assert shop.jobs == (((0, 3), (1, 2)), ((1, 4), (0, 1.5)))
assert (shop.release_dates, shop.due_dates, shop.weights) == ((0, 1), (5, 6), (2, 1))
assert shop.with_due_factor(2).due_dates == (10, 12)
assert jsscore.check(shop, [[0, 5], [1, 5]]) == []
assert len(jsscore.check(instance=shop, schedule=[[0, 3], [1, 5]])) == 1
assert jsscore.read([{"job": "a", "machine": "saw", "duration": 2}]).jobs == (((0, 2),),)
Path("one.txt").write_text("1 2\n0 3 1 4\n")
assert jsscore.read("one.txt", format="standard", instance=1, encoding="ascii").n_operations == 2

ft06, seen = jsscore.load("ft06"), []
result = jsscore.solve(
    ft06,
    method="fast",
    objectives=("makespan", "mean_flow_time"),
    seed=1,
    time_limit=600,
    evaluations=300_000,
    threads=2,
    callback=seen.append,
)
assert isinstance(result, jsscore.Result)
assert isinstance(seen[-1], jsscore.Progress)
assert (seen[-1].evaluations, seen[-1].fraction) == (result.evaluations, 1.0)
assert seen[-1].seconds > 0
assert seen[-1].values.tolist() == result.values.tolist()
assert result.values[:, 0].tolist() == [55, 57, 58, 60, 64]
assert (result.instance, result.method, result.seed, result.threads) == (ft06, "fast", 1, 2)
assert result.objectives == result.settings.objectives == ("makespan", "mean_flow_time")
assert (result.proven, result.interrupted, result.warm_start, result.trace) == (0, 0, (), ())
assert (result.version, result.seconds > 0) == (jsscore.__version__, True)
assert result.simd in ("scalar", "portable", "avx2", "avx512")
assert result.by_weights(first=1, second=2).values == (60, 45)
assert result.best_under(makespan=57).values == (57, 49.5)
schedule = result.balanced()
assert isinstance(schedule, jsscore.Schedule)
assert schedule in result.front
assert schedule.instance == ft06
assert schedule.makespan == max(schedule.completions) == max(map(max, schedule.ends)) == 58
assert jsscore.check(ft06, schedule) == jsscore.check(ft06, schedule.starts) == []

result.save("saved.json")
result.write("written")
assert Path("saved.json").read_text().strip() == result.to_json()
assert jsscore.Result.load("written/result.json").front == result.front
for start in (result, schedule, [schedule.starts]):
    warm = jsscore.solve(ft06, warm_start=start, evaluations=1)
    assert schedule.values in [each.values for each in warm.front]

assert jsscore.solve(shop, method="exact", objectives="tardy_jobs,weighted_flow_time").proven
paper = jsscore.solve(ft06, method="paper", backend="python", beta=0.1, seed=1, trace=True)
for phase in paper.trace:
    columns = phase.move, phase.temperature, phase.current, phase.best, phase.accepted, phase.points
    assert phase.objective in paper.objectives
    assert len({len(column) for column in columns}) == 1

with ThreadPoolExecutor(2) as executor:
    end = jsscore.batch(
        [ft06, shop],
        runs=3,
        store="new.db",
        seed=5,
        vary={"beta": [0.1, 0.2]},
        threads=2,
        executor=executor,
        callback=seen.append,
        method="paper",
    )
assert isinstance(end, jsscore.BatchProgress)
assert (end.total, end.skipped, end.done, end.failed, end.errors) == (12, 0, 12, 0, {})
assert (end.seconds > 0, end.interrupted) == (True, False)
assert [run.seed for run in jsscore.stored_results("new.db")] == [5, 6, 7] * 4
summary = jsscore.summary("new.db")
assert isinstance(summary, jsscore.Summary)
assert "Hypervolume" in summary.reference
assert len(summary.rows()) == len(summary.to_dataframe()) == 4
assert len(summary.rows(per_run=True)) == len(summary.to_dataframe(per_run=True)) == 12
group = summary.groups[0]
assert (group.instance, group.settings.beta, group.version) == (ft06, 0.1, jsscore.__version__)
assert (group.label, group.runs, len(group.fronts)) == ("method=paper beta=0.1", 3, 3)
assert group.statistics()["merged_points"] == len(group.merged_front) == len(group.attainment(0))

assert jsscore.plots.front(result, paper, labels=["a", "b"], ax=axes()).get_xlabel() == "makespan"
assert jsscore.plots.gantt(schedule, ax=axes()).get_ylabel() == "machine"
assert jsscore.plots.trace(paper, ax=axes()).get_xlabel() == "move"
assert len(jsscore.plots.attainment(*summary.groups[:2], ax=axes()).lines) == 2

for error, builtin, fail in [
    (jsscore.InstanceError, ValueError, lambda: jsscore.Instance([])),
    (jsscore.ReadError, jsscore.InstanceError, lambda: jsscore.read("missing.csv")),
    (jsscore.SettingsError, ValueError, lambda: jsscore.solve(ft06, method="best")),
    (jsscore.OutputError, OSError, lambda: result.write("one.txt")),
    (jsscore.StoreError, OSError, lambda: jsscore.summary("one.txt")),
]:
    with pytest.raises(error) as raised:
        fail()
    assert isinstance(raised.value, builtin)
    assert isinstance(raised.value, jsscore.JsscoreError)
assert issubclass(jsscore.MissingExtraError, ImportError)
