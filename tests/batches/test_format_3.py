"""Batches of shops with workers, tools, overlap, branches and costs."""

import csv
import sqlite3
from contextlib import closing

import pytest

import jsscore
from fronts import faults
from general_shops import FEATURES, GeneralShop
from jsscore import batch, stored_results
from jsscore.batches.export import write_summary

OBJECTIVES = ("total_cost", "total_workload")
pytestmark = pytest.mark.filterwarnings("ignore:left out")
QUICK = {"evaluations": 2000}


def format_of(store):
    with closing(sqlite3.connect(store)) as connection:
        return connection.execute("PRAGMA user_version").fetchone()[0]


@pytest.mark.parametrize("seed", range(3))
def test_a_store_gives_back_what_solve_finds(tmp_path, seed):
    shop, store = GeneralShop(seed, FEATURES, jobs=8, steps=4).instance, tmp_path / "runs.db"
    vary = {"objectives": [OBJECTIVES, ("makespan", "total_cost")]}
    assert batch(shop, runs=2, store=store, vary=vary, **QUICK).done == 4
    assert batch(shop, runs=2, store=store, vary=vary, **QUICK).skipped == 4
    assert format_of(store) == 3
    for run in stored_results(store):
        assert faults(shop, run.objectives, run.front) == []
        assert jsscore.solve(shop, seed=run.seed, **vars(run.settings)).front == run.front


def test_a_replanned_shop_and_its_warm_start_are_stored(tmp_path):
    shop, store = GeneralShop(1, FEATURES, jobs=8, steps=4).instance, tmp_path / "runs.db"
    plan = jsscore.solve(shop, objectives=("makespan", "total_cost"), seed=1, **QUICK)
    warm = jsscore.replan(shop, plan, now=9, seed=1, **QUICK)
    settings = {"objectives": plan.objectives, "evaluations": 1}
    assert batch(warm.instance, runs=1, store=store, warm_start=warm, **settings).done == 1
    [run] = stored_results(store)
    assert faults(warm.instance, run.objectives, run.front) == []
    assert [each.values for each in run.warm_start] == [each.values for each in warm.front]
    assert all((run.values <= values).all(axis=1).any() for values in warm.values)


def test_a_summary_gives_cost_and_workload_in_the_users_units(tmp_path):
    fast, slow = (
        {"machine": m, "duration": t, "cost": c} for m, t, c in ((0, 1.5, 9.25), (1, 4, 2))
    )
    shop, store = jsscore.Instance([[{"options": [fast, slow]}]]), tmp_path / "runs.db"
    batch(shop, runs=2, store=store, objectives=OBJECTIVES, **QUICK)
    summed = jsscore.summary(store)
    assert [(row["best_first"], row["best_second"]) for row in summed.rows()] == [(2, 1.5)]
    write_summary(summed, tmp_path / "study")
    fronts = csv.DictReader((tmp_path / "study/fronts.csv").read_text("utf-8-sig").splitlines())
    assert [(row["first"], row["second"]) for row in fronts] == [("2", "4"), ("9.25", "1.5")]


def test_a_new_objective_alone_makes_a_store_format_3(tmp_path):
    batch(jsscore.load("ft06"), runs=1, store=tmp_path / "db", objectives="total_workload", **QUICK)
    assert format_of(tmp_path / "db") == 3


def test_a_classic_shop_with_operators_has_no_best_known_makespan(tmp_path):
    needs = [{"any": [0, 1]}]
    jobs = [
        [{"options": [each], "needs": needs} for each in job] for job in jsscore.load("ft06").jobs
    ]
    batch(jsscore.Instance(jobs), runs=1, store=tmp_path / "db", **QUICK)
    assert jsscore.summary(tmp_path / "db").rows()[0]["best_gap_percent"] is None
