"""The lists that go to the floor and come back from it."""

import csv

import pytest

import jsscore

from .sheets import columns, plan_of

QUICK = {"objectives": "makespan", "seed": 1, "evaluations": 2000}
LABELS = ["20", "010", "=1+1", "1.50", "123456789012", "20"]


@pytest.fixture(scope="module")
def labelled():
    labels = {"steps": [LABELS], "products": ["Leg"], "quantities": [4]}
    return jsscore.solve(jsscore.Instance([[(0, 2)] * 6], labels=labels), **QUICK)


def test_a_step_is_its_label_and_a_number_only_where_that_changes_nothing(labelled):
    sheet = plan_of(labelled.front[0])["Work lists"]
    assert columns(sheet, "step", "product", "quantity", "pieces done") == [
        (step, "Leg", 4, None) for step in (20, *LABELS[1:5], "20 #2")
    ]
    assert [cell.data_type for cell in sheet["C"][1:]] == ["n", *"sssss"]
    assert not {"label", "state", "per cent done"} & set(next(sheet.values))


def test_schedule_files_count_steps_and_carry_their_labels(labelled, tmp_path):
    labelled.write(tmp_path)
    path = tmp_path / "schedules/point-001.csv"
    rows = list(csv.DictReader(path.read_text().splitlines()))
    assert [row["step"] for row in rows] == list("123456")
    assert [row["label"] for row in rows] == ["20", "010", "'=1+1", *LABELS[3:5], "20 #2"]
    assert jsscore.read(path).jobs == labelled.instance.jobs


@pytest.mark.parametrize("name", ["plan.xlsx", "schedules/point-001.csv"])
def test_labelled_lists_say_what_has_begun(labelled, tmp_path, name):
    labelled.write(tmp_path)
    again = jsscore.replan(labelled.instance, None, now=9, begun=tmp_path / name, **QUICK)
    assert [(kept[1], kept[3]) for kept in again.instance.kept] == [(n, 2 * n) for n in range(5)]


def test_in_a_replan_finished_work_comes_last_and_is_not_printed():
    setter = {"needs": [{"any": [0], "for": 1}]}
    shop = jsscore.Instance(
        [[{"options": [(machine, 5)], **setter} for machine in (0, 1, 0, 1)]],
        machine_names=["saw", "drill"],
        resource_names=["Ann"],
        now=7,
        kept=[(0, step, step % 2, 5 * step, 0, [0]) for step in range(3)],
    )
    book = plan_of(jsscore.solve(shop, **QUICK).front[0])
    work, workers = book["Work lists"], book["Worker lists"]
    assert columns(work, "machine", "step", "state", "per cent done") == [
        ("saw", 3, "frozen", None),
        ("drill", 2, "running", None),
        ("drill", 4, None, None),
        ("saw", 1, "finished", None),
    ]
    # Ann has left the running step.
    assert columns(workers, "step", "state") == [
        (3, "frozen"),
        (4, None),
        (1, "finished"),
        (2, "finished"),
    ]
    assert [sheet.print_area.rpartition("$")[2] for sheet in (work, workers)] == ["4", "3"]
    assert [each.id for each in work.row_breaks.brk] == [2]
    assert work.oddHeader.left.text.endswith("from time 7")
