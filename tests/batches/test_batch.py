import csv
import io
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing, suppress
from multiprocessing import get_context
from pathlib import PureWindowsPath

import numpy as np
import pytest
from matplotlib.figure import Figure

import jsscore
from jsscore import Instance, StoreError, batch, stored_results
from jsscore.batches import store as store_module
from jsscore.model.instance import digest_of
from jsscore.search.paper import phases as paper

FT06, LA02 = jsscore.load("ft06"), jsscore.load("la02")
QUICK = {"method": "paper", "beta": 0.05}
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


@pytest.fixture
def store(tmp_path):
    return tmp_path / "runs?#%.db"


def contents(store):
    return [(r.instance, r.settings, r.seed, r.front, r.evaluations) for r in stored_results(store)]


def seeds_in(store):
    return [result.seed for result in stored_results(store)]


def command(store, runs):
    flags = f"batch la02 --method paper --beta 0.01 --runs {runs} --store".split()
    return [sys.executable, "-m", "jsscore", *flags, str(store)]


def wait_for_a_run(store, process):
    while not (store.exists() and next(stored_results(store), None)):
        assert process.poll() is None
        time.sleep(0.02)


def test_solve_repeats_each_run_and_workers_do_not_matter(tmp_path):
    grid = {"runs": 3, "seed": 7, "evaluations": 5000, "vary": {"method": ["fast", "paper"], "beta": [0.01, 0.1]}}  # fmt: skip
    assert batch([FT06, LA02], store=tmp_path / "one", threads=1, **grid).done == 2 * 3 * 3
    batch([FT06, LA02], store=tmp_path / "four", threads=4, **grid)
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        batch([FT06, LA02], store=tmp_path / "processes", executor=executor, **grid)
    assert (
        contents(tmp_path / "one")
        == contents(tmp_path / "four")
        == contents(tmp_path / "processes")
    )
    for shop, settings, seed, front, _ in contents(tmp_path / "one"):
        assert jsscore.solve(shop, seed=seed, **vars(settings)).front == front


@pytest.mark.parametrize("settings", [{}, {"temperature_rule": "dowsland", "start": "random"}])
def test_runs_that_go_to_the_core_together_equal_runs_alone(store, settings):
    batch(LA02, runs=100, store=store, threads=1, **QUICK, **settings)
    for stored in stored_results(store):
        alone = jsscore.solve(LA02, seed=stored.seed, **QUICK, **settings)
        assert (stored.front, stored.evaluations) == (alone.front, alone.evaluations)


def test_a_run_is_known_by_content_settings_seed_and_version(store, monkeypatch):
    def counts(shop, runs=4, **settings):
        end = batch(shop, runs=runs, store=store, **QUICK | settings)
        return end.done, end.skipped

    assert counts(FT06) == (4, 0)
    assert counts(Instance(FT06.jobs, name="renamed"), runs=6, end_ratio=0.002) == (2, 4)
    assert counts(Instance(LA02.jobs, name="ft06")) == (4, 0)
    assert counts(FT06, beta=0.06) == (4, 0)
    monkeypatch.setattr(store_module, "VERSION", "99")
    assert counts(FT06) == (4, 0)
    with closing(sqlite3.connect(store)) as connection:
        assert connection.execute("SELECT count(*) FROM instances").fetchone() == (2,)


def test_a_failing_run_is_recorded_while_others_go_on_and_is_tried_again(store, monkeypatch):
    def flaky(runs, search=paper.search_together):
        if any(run.seed == 3 for run in runs):
            raise MemoryError("no room")
        search(runs)

    with monkeypatch.context() as patch:
        patch.setattr(paper, "search_together", flaky)
        end = batch(FT06, runs=5, store=store, **QUICK)
    assert (end.done, end.errors) == (4, {"ft06: MemoryError: no room": 1})
    assert jsscore.summary(store).rows(per_run=True)[2]["error"] == "MemoryError: no room"
    assert batch(FT06, runs=5, store=store, **QUICK).done == 1
    assert seeds_in(store) == [1, 2, 3, 4, 5]


def test_a_setting_that_suits_one_instance_fails_on_the_other(cli, root):
    flags = "--runs 2 --store s --method paper --objectives makespan,tardy_jobs"
    run = cli("batch", "ft06", root / "examples/workshop.csv", *flags.split())
    assert run.code == 1
    assert "2 runs done" in run.out
    assert "2 failed: ft06: tardy_jobs needs due dates" in run.err


@posix_only
@pytest.mark.parametrize(("number", "code"), [(signal.SIGINT, 130), (9, -9)])
def test_an_interrupted_batch_goes_on_where_it_was(store, number, code):
    with subprocess.Popen(command(store, 10**7)) as process:
        wait_for_a_run(store, process)
        before = seeds_in(store)
        process.send_signal(number)
    assert process.returncode == code
    kept = seeds_in(store)
    assert set(before) <= set(kept)
    runs = max(kept) + 10
    end = batch(LA02, runs=runs, store=store, method="paper", beta=0.01)
    assert (end.skipped, end.done) == (len(kept), runs - len(kept))
    assert seeds_in(store) == list(range(1, runs + 1))


@posix_only
def test_a_full_disk_loses_nothing_committed(store):
    import resource

    batch(LA02, runs=20, store=store, method="paper", beta=0.01)
    before, limit = contents(store), store.stat().st_size + 8192
    full = subprocess.run(
        command(store, 10**6),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
        capture_output=True,
        text=True,
    )
    assert (full.returncode, full.stderr.count("\n")) == (2, 1)
    assert contents(store)[:20] == before
    batch(LA02, runs=300, store=store, method="paper", beta=0.01)
    assert seeds_in(store)[:300] == list(range(1, 301))  # a later chunk may have been committed


def test_a_second_writer_is_refused(store):
    with store_module.writing(store), pytest.raises(StoreError, match="another program"):
        batch(FT06, runs=1, store=store)


def test_reading_in_the_writers_process_does_not_let_another_writer_in(store):
    with store_module.writing(store) as opened:
        opened.commit()
        assert seeds_in(store) == []
        other = subprocess.run(command(store, 1), capture_output=True, text=True)
    assert other.returncode == 2
    assert "another program" in other.stderr


def test_other_files_are_left_untouched(tmp_path):
    (tmp_path / "text").write_text("my thesis")
    for name, script in {
        "database": "PRAGMA journal_mode = WAL; CREATE TABLE runs (x)",
        "newer": f"PRAGMA application_id = {int.from_bytes(b'JSSC')}; PRAGMA user_version = 4",
    }.items():
        with closing(sqlite3.connect(tmp_path / name)) as connection:
            connection.executescript(script)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for path in before:
        with pytest.raises(StoreError, match=r"not a jsscore store|upgrade"):
            batch(FT06, runs=1, store=path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_format_1_still_opens(root, store):
    shutil.copy(root / "tests/released/first/store-1.db", store)
    shop = jsscore.read(root / "examples/workshop.csv")
    results = list(stored_results(store))
    assert [(result.instance, result.seed) for result in results] == [(shop, 1), (shop, 2)]
    assert (
        results[0].front == jsscore.Result.load(root / "tests/released/first/result-1.json").front
    )
    with closing(sqlite3.connect(store)) as connection:
        assert connection.execute("SELECT digest FROM instances").fetchall() == [(digest_of(shop),)]


def test_the_summary_matches_a_plain_calculation(store):
    batch(LA02, runs=9, store=store, **QUICK)
    fronts = [result.values for result in stored_results(store)]
    summary = jsscore.summary(store)
    (group,), (row,) = summary.groups, summary.rows()
    makespans = sorted(front[0, 0] for front in fronts)
    assert (row["best_first"], row["median_first"]) == (makespans[0], makespans[4])
    assert row["spread_first"] == makespans[6] - makespans[2]
    assert row["best_gap_percent"] == pytest.approx(100 * (makespans[0] / 655 - 1))

    points = np.vstack(fronts)
    merged = np.unique(
        [p for p in points if all((points <= p).all(1) <= (points == p).all(1))], axis=0
    )
    assert [list(each.values) for each in group.merged_front] == merged.tolist()
    assert group.attainment(0).tolist() == merged.tolist()

    def scaled(front):
        return (front - points.min(0)) / np.ptp(points, axis=0)

    def area(front):
        return np.diff([*scaled(front)[:, 0], 1.1]) @ (1.1 - scaled(front)[:, 1])

    runs = summary.to_dataframe(per_run=True)
    shortfalls = np.maximum(scaled(fronts[0]) - scaled(merged)[:, None], 0)
    assert runs["hypervolume"][0] == pytest.approx(area(fronts[0]) / area(merged))
    assert runs["igd_plus"][0] == pytest.approx(np.linalg.norm(shortfalls, axis=2).min(1).mean())
    drawn = jsscore.plots.attainment(group, ax=Figure().add_subplot()).lines[0].get_xydata()
    for corner in drawn[2:-1:2]:
        assert sum((front <= corner + 1e-9).all(1).any() for front in fronts) >= 5


def test_the_commands(cli, tmp_path):
    grid = "--runs 3 --store s --method paper --vary beta=0.05,0.1 --vary start=spt,lpt"
    assert "24 runs done" in cli("batch", "ft06", "la02", *grid.split()).out
    assert "0 runs done" in cli("batch", "ft06", "la02", *grid.split()).out
    rows = list(csv.DictReader(io.StringIO(cli("summary", "s", "--csv").out)))
    assert len(rows) == 24
    assert rows[0]["settings"] == "method=paper beta=0.05 start=spt"
    assert cli("summary", "s", "--out", "o").out.count("merged front: (") == 8
    assert len(list((tmp_path / "o").glob("attainment-*.png"))) == 2


def test_a_reader_does_not_stop_the_writer_and_the_store_is_one_file_at_rest(store):
    batch(FT06, runs=5, store=store, **QUICK)
    with closing(sqlite3.connect(store)) as reader:
        rows = reader.execute("SELECT seed FROM runs")
        assert rows.fetchone() == (1,)
        assert batch(FT06, runs=300, store=store, **QUICK).done == 295
        assert len(rows.fetchall()) == 4
    assert list(store.parent.iterdir()) == [store]
    assert seeds_in(store)[:300] == list(range(1, 301))  # a later chunk may have been committed


def test_a_store_in_a_folder_without_write_access_opens(store, monkeypatch):
    batch(FT06, runs=2, store=store, **QUICK)
    monkeypatch.setattr(store_module.os, "access", lambda *_: False)
    results = stored_results(store)
    assert (next(results).seed, list(store.parent.iterdir())) == (1, [store])


@pytest.mark.parametrize(
    ("path", "address"),
    [
        (r"\\server\share\my runs#1.db", "file:////server/share/my%20runs%231.db"),
        (r"\\?\UNC\server\share\r.db", "file:////server/share/r.db"),
        (r"C:\data\r.db", "file:///C:/data/r.db"),
    ],
)
def test_a_windows_path_makes_an_address_without_an_authority(path, address):
    assert store_module.uri(PureWindowsPath(path)) == address


IN_PROCESSES = """
import sys, jsscore
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
with ProcessPoolExecutor(2, get_context("spawn")) as executor:
    end = jsscore.batch(
        jsscore.load("la02"), runs=3, store=sys.argv[1], vary={"time_limit": [0.01, 600]},
        executor=executor, callback=lambda now: now.done == 3 and print("waiting", flush=True),
    )
print(end.done, end.failed, end.interrupted)
"""


@posix_only
def test_ctrl_c_reaches_worker_processes_too_and_fails_no_run(store):
    command = [sys.executable, "-c", IN_PROCESSES, store]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        try:
            for _ in range(30):  # until both workers have started and are busy
                assert process.stdout.readline() == "waiting\n"
            os.killpg(process.pid, signal.SIGINT)
            last_line = process.communicate(timeout=120)[0].splitlines()[-1]
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
    assert last_line == "3 0 True"
    assert [(row["runs"], row["failed"]) for row in jsscore.summary(store).rows()] == [(3, 0)]


def test_a_warm_start_is_part_of_what_a_run_is_and_goes_to_its_own_instance(cli, ft06_result):
    ft06_result.save("r.json")
    flags = ["batch", "ft06", "la02", "--runs", 2, "--store", "s", "--evaluations", 5]
    assert "4 runs done" in cli(*flags).out
    assert "2 runs done" in cli(*flags, "--warm-start", "r.json").out
    assert "0 runs done" in cli(*flags, "--warm-start", "r.json").out
    warm = [result for result in stored_results("s") if result.warm_start]
    assert [result.front for result in warm] == [ft06_result.front] * 2
    assert len({group.label for group in jsscore.summary("s").groups}) == 2
    assert "does not fit" in cli("batch", "la02", *flags[3:], "--warm-start", "r.json").err
