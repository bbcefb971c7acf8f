"""What was written against a release, or by it, keeps working. Each release has a folder here."""

import json
import runpy
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import distributed
import pytest

import jsscore
from released.surface import surface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/program.py"))
WITH_A_REPLAN = [path for path in RELEASES if (path / "replan.json").exists()]


@pytest.fixture(params=RELEASES, ids=lambda path: path.name, autouse=True)
def release(request, tmp_path, monkeypatch):
    """Its folder. The test runs in a copy of that."""
    shutil.copytree(request.param, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return request.param


def stored(name):
    return json.loads(Path(name).read_text())


def as_released(result):
    """Its JSON, less what points have gained since the release."""
    document = json.loads(result.to_json())
    if "machines" not in stored("result.json")["front"][0]:
        for point in document["front"]:
            del point["machines"]
    return document


def test_every_name_argument_and_flag_is_still_there():
    then, now = stored("surface.json"), surface()
    for name, parameters in then["names"].items():
        assert all(parameter in now["names"][name] for parameter in parameters), name
        for place, parameter in enumerate(now["names"][name]):
            _, kind, required = parameter
            if parameter not in parameters:
                assert not required or kind.startswith("VAR"), name
            elif kind == "POSITIONAL_OR_KEYWORD":
                assert place == parameters.index(parameter), name
    for command, flags in then["flags"].items():
        assert set(flags) <= set(now["flags"][command])


def test_the_program_runs(release):
    runpy.run_path(str(release / "program.py"))


def test_the_command_lines_use_every_flag_and_run(cli):
    lines = [line.split() for line in Path("commands.txt").read_text().splitlines()]
    for command, flags in stored("surface.json")["flags"].items():
        assert set(flags) <= {word for line in lines if line[0] == command for word in line}
    with distributed.LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None) as cluster:
        for line in lines:
            run = cli(*(cluster.scheduler_address if w == "SCHEDULER" else w for w in line))
            assert (run.code, bool(run.out)) == (0, True), (line, run.err)


def test_the_result_and_the_instance_open_whole(cli):
    assert as_released(jsscore.Result.load("result.json")) == stored("result.json")
    assert json.loads(cli("convert", "instance.json", "--to", "json").out) == stored(
        "instance.json"
    )


@pytest.mark.parametrize("release", WITH_A_REPLAN, ids=lambda path: path.name, indirect=True)
def test_the_replan_opens_whole_and_is_checked_and_replanned(cli):
    old = jsscore.Result.load("replan.json")
    assert as_released(old) == stored("replan.json")
    assert cli("check", "replan.json").code == 0
    now = old.instance.now + 200
    new = jsscore.replan(jsscore.read("instance.json"), old, now=now, seed=1, evaluations=1000)
    assert set() < set(old.instance.kept) < set(new.instance.kept)
    assert [jsscore.check(new.instance, each) for each in new.front] == [[]] * len(new.front)


def test_the_store_opens_whole_and_takes_further_runs():
    def runs():
        return [as_released(result) for result in jsscore.stored_results("store.db")]

    before = stored("stored_results.json")
    assert runs() == before
    assert jsscore.summary("store.db").rows() == [
        pytest.approx(row) for row in stored("summary.json")
    ]
    shop = jsscore.read("instance.json")
    assert jsscore.batch(shop, runs=2, seed=10, store="store.db", evaluations=100).done == 2
    after = runs()
    assert len(after) == len(before) + 2
    assert all(run in after for run in before)
    with closing(sqlite3.connect("store.db")) as connection:  # it is known by the same digest
        assert connection.execute("SELECT count(*) FROM instances").fetchone() == (2,)
