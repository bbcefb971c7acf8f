"""The user's words for steps and orders, from a table to every output."""

import json
import pickle
from pathlib import Path

import openpyxl
import pytest

import jsscore
from jsscore.model.retiming import retimed

QUICK = {"seed": 1, "evaluations": 500}
TABLES = {
    "Orders": [
        {"order": "A", "product": "Leg", "quantity": 4, "customer": "=1+1", "stage": "007"},
        {"order": "B", "product": "Top", "quantity": 2, "customer": None, "stage": 3},
    ],
    "Routings": [
        {"product": "Leg", "step": 20, "machine": "drill", "unit time": 1},
        {"product": "Leg", "step": 10, "machine": "saw", "unit time": 1},
        {"product": "Leg", "step": 20, "machine": "mill", "unit time": 2},
        {"product": "Top", "step": 5, "machine": "mill", "unit time": 1},
    ],
}
LABELS = {
    "steps": (("10", "20"), ("5",)),
    "products": ("Leg", "Top"),
    "quantities": (4, 2),
    "columns": {"customer": ("=1+1", None), "stage": ("007", 3)},
}


def test_they_survive_every_copy_and_file_and_have_no_part_in_equality(cli):
    shop = jsscore.read(TABLES, unit="hour")
    plan = jsscore.solve(shop, **QUICK)
    plan.save("result.json")
    Path("shop.json").write_text(cli("convert", "result.json", "--to", "json").out)
    jsscore.batch(shop, runs=1, store="store.db", **QUICK)
    copies = [
        shop,
        shop.with_due_factor(2),
        retimed(shop, None, "minute"),
        pickle.loads(pickle.dumps(shop)),
        jsscore.replan(shop, plan, now=1, **QUICK).instance,
        jsscore.Result.load("result.json").instance,
        jsscore.read("shop.json"),
        *(result.instance for result in jsscore.stored_results("store.db")),
    ]
    assert [each.labels for each in copies] == [LABELS] * 8
    bare = jsscore.Instance(**json.loads(plan.to_json())["instance"])
    assert (bare, bare.labels) == (shop, {})


def test_the_plan_shows_them_as_text_and_still_says_what_has_begun(tmp_path):
    wide = {"line": "north"} | {f"note {letter}x": 1 for letter in "abcdefghijklmnopqrstuvwxyz"}
    shop = jsscore.read(TABLES | {"Orders": [row | wide for row in TABLES["Orders"]]})
    plan = jsscore.solve(shop, objectives="makespan", **QUICK)
    plan.write(tmp_path)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    orders, work = list(book["Orders"].values), list(book["Work lists"].values)
    assert (orders[1][1:3] + orders[1][7:9], book["Orders"]["H2"].data_type) == (
        ("Leg", 4, "=1+1", "007"),
        "s",
    )
    assert orders[0][-1] == "note zx"
    assert {row[1:5] for row in work[1:]} == {
        ("A", 10, "Leg", 4),
        ("A", 20, "Leg", 4),
        ("B", 5, "Top", 2),
    }
    again = jsscore.replan(shop, None, now=1, begun=tmp_path / "plan.xlsx", **QUICK)
    assert sorted(again.instance.kept) == [(0, 0, 2, 0), (1, 0, 1, 0)]


def test_one_table_gives_only_what_holds_for_a_whole_job_and_the_account_says_so(read):
    text = "job,step,machine,duration,customer,remark,secret\nA,1,M,1,Ames,Al,x\nA,2,N,1,,Bo,x\n"
    shop = read(text, columns={"ignore": "secret"})
    assert shop.labels == {"columns": {"customer": ("Ames",)}}
    assert shop.account.carried_columns == (("", "customer"),)
    assert '"customer" (only shown in the outputs), column "remark",' in str(shop.account)


def test_an_unused_column_may_hold_anything():
    row = {"job": "A", "machine": "M", "duration": 1, "tags": ["a"], "odd": float("inf")}
    assert jsscore.read([row]).labels["columns"] == {"tags": ("a",), "odd": ("inf",)}


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        ({"steps": [["a", "b"]]}, r"labels: steps\[0\] has 2 labels for 1 operations"),
        ({"steps": [[["a"]]]}, "labels: step .* is not text"),
        ({"products": ["a", "b"]}, "labels: products has 2 values for 1 jobs"),
        ({"columns": {"x": [{}]}}, 'labels: column "x".* neither text nor a finite number'),
    ],
)
def test_bad_labels_are_refused(labels, message):
    with pytest.raises(jsscore.InstanceError, match=message):
        jsscore.Instance([[(0, 1)]], labels=labels)
