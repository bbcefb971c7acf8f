import csv
import json
import os
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import jsscore
from jsscore import OutputError, ReadError, Result, plots
from jsscore.writers.folder import FILES, prepare_folder


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def axes():
    return Figure().add_subplot()


def test_a_result_loads_back_whole(hostile_result, tmp_path):
    result = jsscore.solve(
        hostile_result.instance,
        method="paper",
        objectives=("mean_tardiness", "makespan"),
        beta=0.01,
        trace=True,
        warm_start=hostile_result,
    )
    result.save(tmp_path / "r.json")
    loaded = Result.load(tmp_path / "r.json")
    assert (loaded.front, loaded.settings) == (result.front, result.settings)
    assert loaded.to_json() == result.to_json()
    np.testing.assert_equal(vars(loaded.trace[1]), vars(result.trace[1]))
    repeated = jsscore.solve(
        loaded.instance, seed=loaded.seed, warm_start=loaded.warm_start, **vars(loaded.settings)
    )
    assert repeated.front == result.front


def test_integers_beyond_doubles_stay_exact(tmp_path):
    jsscore.solve(jsscore.Instance([[(0, 2**60 + 1), (0, 2)]])).save(tmp_path / "r.json")
    (schedule,) = Result.load(tmp_path / "r.json").front
    assert (schedule.starts, schedule.values[0]) == ([[0, 2**60 + 1]], 2**60 + 3)


def test_format_1_still_opens(root):
    result = Result.load(root / "tests/released/first/result-1.json")
    assert (result.seed, result.settings.beta, len(result.trace)) == (1, 1.0, 2)
    assert result.instance == jsscore.read(root / "examples/workshop.csv")


@pytest.mark.parametrize(
    ("change", "message"),
    [({"format": 4}, "upgrade"), ({"front": 3}, "not a valid result"), ({"front": []}, "empty")],
)
def test_a_damaged_or_newer_result_is_refused(ft06_result, tmp_path, change, message):
    (tmp_path / "r.json").write_text(json.dumps(json.loads(ft06_result.to_json()) | change))
    with pytest.raises(ReadError, match=message):
        Result.load(tmp_path / "r.json")


def test_the_folder_holds_every_schedule_with_names_as_text(hostile_result, tmp_path):
    (tmp_path / "schedules").mkdir()
    for name in ("point-099.csv", "notes.csv"):
        (tmp_path / "schedules" / name).touch()
    hostile_result.write(tmp_path)
    files = sorted((tmp_path / "schedules").glob("point*"))
    assert len(files) == len(rows(tmp_path / "front.csv")) == len(hostile_result.front)
    assert (tmp_path / "schedules/notes.csv").exists()
    for path, schedule in zip(files, hostile_result.front, strict=True):
        table = rows(path)
        assert [float(row["start"]) for row in table] == np.ravel(schedule.starts).tolist()
        assert not any(cell[0] in "=+-@" for row in table for cell in row.values())
        assert jsscore.read(path).job_names == hostile_result.instance.job_names
    assert (tmp_path / "gantt.png").read_bytes().startswith(b"\x89PNG")


def test_a_failed_write_leaves_the_old_file(ft06_result, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "r.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OutputError, match="No space left"):
        ft06_result.save(tmp_path / "r.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_gantt_draws_each_operation_and_takes_names_literally(hostile_result):
    schedule, ax = hostile_result.front[0], axes()
    assert plots.gantt(schedule, ax=ax) is ax
    ax.figure.draw_without_rendering()  # would raise on "$\\oops$" as mathematics
    boxes = [path.get_extents() for path in ax.collections[0].get_paths()]
    assert [box.x0 for box in boxes] == np.ravel(schedule.starts).tolist()
    assert [box.x1 for box in boxes] == np.ravel(schedule.ends).tolist()
    legend = [text.get_text() for text in ax.get_legend().get_texts()]
    assert [text.split(": ")[0] for text in legend[:3]] == ["<script>", "=1+1", "$x_[red]"]
    assert len(legend) == 6


def test_fronts_overlay_and_the_trace_shows_both_phases(ft06_result):
    paper = jsscore.solve(ft06_result.instance, method="paper", trace=True)
    lines = plots.front(ft06_result, paper, ax=axes()).lines
    assert [line.get_xydata().tolist() for line in lines] == [
        result.values.tolist() for result in (ft06_result, paper)
    ]
    assert (
        plots.trace(paper, ax=axes()).lines[3].get_ydata().tolist() == paper.trace[1].best.tolist()
    )
    with pytest.raises(jsscore.SettingsError, match="no trace"):
        plots.trace(ft06_result)


def test_a_result_shows_as_a_table(hostile_result):
    assert "balanced" in repr(hostile_result)
    assert "\x1b" not in repr(hostile_result)
    assert "&lt;script&gt;" in hostile_result._repr_html_()
    assert "<script>" not in hostile_result._repr_html_()


def test_a_file_that_another_program_holds_does_not_cost_the_others(
    ft06_result, tmp_path, monkeypatch
):
    def as_on_windows(temporary, target, replace=Path.replace):
        if target.name == "front.csv":
            raise PermissionError(13, "Access is denied")
        return replace(temporary, target)

    (tmp_path / "front.csv").write_text("open in Excel")
    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(OutputError, match=r"front\.csv: .* close it.*the other files are written"):
        ft06_result.write(tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {*FILES, "schedules"}


def test_a_folder_without_write_access_is_tried_once(tmp_path, monkeypatch):
    def denied(path, *_, **__):
        tried.append(path)
        raise PermissionError(13, "Access is denied")

    tried = []
    monkeypatch.setattr(Path, "open", denied)
    with pytest.raises(OutputError, match="Access is denied"):
        prepare_folder(tmp_path)
    assert len(tried) == 1


def test_a_carriage_return_in_a_name_stays_inside_its_cell(tmp_path):
    jsscore.solve(jsscore.Instance([[(0, 1)]], job_names=["a\r=1+1"])).write(tmp_path)
    assert [row["job"] for row in rows(tmp_path / "schedules/point-001.csv")] == ["a\r=1+1"]
