"""The plan in force is replaced whole or not at all, and the one before it is kept."""

import signal
from itertools import count
from pathlib import Path

import pytest

from jsscore import OutputError, ReadError, Result, choose, plan
from jsscore.writers import folder as writer
from planning.shops import QUICK, contents, saw_shop

ACTIONS = {
    "plan": lambda folder: plan(saw_shop(C=(3, 20)), folder, now=1, **QUICK),
    "choose": lambda folder: choose(folder, 2),
}
each_action = pytest.mark.parametrize("act", ACTIONS.values(), ids=ACTIONS)


@pytest.fixture(autouse=True)
def quick_pictures(first_plan, monkeypatch):
    for name in ("_front_picture", "_gantt_picture"):
        monkeypatch.setattr(writer, name, lambda result: b"a picture")


def before_each_move(monkeypatch, folder, hook):
    """Of a file into the plan in force, or out of it."""
    replace, places = Path.replace, (folder, folder / "schedules")

    def watched(source, target):
        if source.parent in places or target.parent in places:
            hook(source)
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", watched)


def test_each_earlier_plan_is_kept_as_it_was(folder):
    first = contents(folder)
    ACTIONS["plan"](folder)
    second = {name: data for name, data in contents(folder).items() if "earlier" not in name}
    plan(saw_shop(), folder, now=2, **QUICK)
    assert (contents(folder / "earlier/001"), contents(folder / "earlier/002")) == (first, second)
    points = len(Result.load(folder / "result.json").front)
    assert (
        len(contents(folder / "schedules"))
        == points
        < len(contents(folder / "earlier/001/schedules"))
    )


@each_action
@pytest.mark.parametrize("mishap", [OutputError, KeyboardInterrupt])
def test_a_mishap_at_any_move_leaves_everything(folder, monkeypatch, act, mishap):
    before, moves = contents(folder), []

    def hook(source):
        moves.append(source)
        if len(moves) == unlucky and mishap is OutputError:
            raise PermissionError(13, "Access is denied")
        if len(moves) == unlucky:
            signal.raise_signal(signal.SIGINT)

    before_each_move(monkeypatch, folder, hook)
    for unlucky in count(1):  # noqa: B007
        moves.clear()
        try:
            act(folder)
        except mishap:
            assert contents(folder) == before
        else:
            break
    assert (unlucky > 12, moves[-1].name) == (True, "result.json")
    assert contents(folder)["result.json"] != before["result.json"]


@each_action
def test_a_file_that_cannot_be_made_leaves_everything(folder, monkeypatch, act):
    before = contents(folder)
    monkeypatch.setattr(writer, "_gantt_picture", lambda result: 1 / 0)
    with pytest.raises(OutputError, match=r"plan.gantt\.png: cannot be made.*nothing was changed"):
        act(folder)
    assert contents(folder) == before


def test_a_workbook_that_excel_holds_is_found_before_the_search(folder, monkeypatch):
    def rename(source, target):
        if source.name == "plan.xlsx":
            raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "rename", rename)
    with pytest.raises(OutputError, match=r"plan\.xlsx.*close it"):
        plan(saw_shop(), folder, now=1, callback=pytest.fail)


def test_files_that_cannot_be_moved_back_are_not_lost(folder, monkeypatch):
    before, moves = contents(folder), count()

    def hook(source):
        if next(moves) >= 2:
            raise OSError(5, "Input/output error")

    before_each_move(monkeypatch, folder, hook)
    with pytest.raises(OutputError, match="the old ones that are missing are in"):
        choose(folder, 2)
    assert set(before.values()) <= set(contents(folder).values())


def test_ctrl_c_in_the_search_leaves_everything(folder):
    before = contents(folder)
    with pytest.raises(KeyboardInterrupt):
        plan(saw_shop(), folder, now=1, callback=lambda _: signal.raise_signal(signal.SIGINT))
    assert contents(folder) == before


def test_a_choice_made_during_the_search_is_not_overwritten(folder):
    with pytest.raises(OutputError, match="replaced during this run"):
        plan(saw_shop(), folder, now=1, callback=lambda _: choose(folder, 2), **QUICK)
    assert Result.load(folder / "result.json").chosen == 2


@each_action
def test_a_broken_result_is_no_fresh_start(folder, act):
    (folder / "result.json").write_text('{"format": 3')
    before = contents(folder)
    with pytest.raises(ReadError, match=r"result\.json"):
        act(folder)
    assert contents(folder) == before


def test_nor_is_a_lost_one(folder):
    ACTIONS["plan"](folder)
    (folder / "result.json").unlink()
    with pytest.raises(ReadError, match="has earlier plans but no result"):
        ACTIONS["plan"](folder)
