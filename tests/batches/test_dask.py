"""A real scheduler and worker processes on loopback."""

import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from types import SimpleNamespace

import distributed
import pytest

import jsscore
from jsscore.batches.cluster import dask_executor

LA02 = jsscore.load("la02")


@pytest.fixture
def cluster(tmp_path):
    with ExitStack() as stack:

        def start(role, *flags):
            command = [sys.executable, "-m", "dask", role, "--host", "127.0.0.1", "--no-dashboard"]
            command += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", "scheduler.json"]
            process = subprocess.Popen([*command, *flags], cwd=tmp_path, stderr=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        def add_worker(threads=1):
            return start("worker", "--nthreads", str(threads), "--no-nanny")

        scheduler = start("scheduler", "--port", "0")
        while not (tmp_path / "scheduler.json").exists():
            assert scheduler.poll() is None
            time.sleep(0.1)
        client = distributed.Client(
            scheduler_file=tmp_path / "scheduler.json", set_as_default=False
        )
        stack.callback(client.close)
        address = client.scheduler.address
        yield SimpleNamespace(
            address=address, scheduler=scheduler, client=client, add_worker=add_worker
        )


def fronts(store):
    return [(result.seed, result.front) for result in jsscore.stored_results(store)]


def running(client):
    """The tasks that hold a thread, be they wanted or not."""
    return sum(client.run(lambda dask_worker: len(dask_worker.active_threads)).values())


def test_a_cluster_survives_a_worker_and_reports_losing_its_scheduler(cluster, cli):
    workers, killed_at = [cluster.add_worker(), cluster.add_worker()], []
    cluster.client.wait_for_workers(2, timeout=120)
    cluster.client.close()
    grid = {"runs": 400, "method": "paper"}

    def kill_a_worker(progress):
        assert workers[1].poll() is None
        if progress.done >= 20 and not killed_at:
            workers[0].kill()
            killed_at.append(progress.done)

    with dask_executor(cluster.address) as executor:
        end = jsscore.batch(LA02, store="far", executor=executor, callback=kill_a_worker, **grid)
    assert killed_at[0] < 400
    assert (end.done, end.failed) == (400, 0)
    run = cli(*f"batch la02 --runs 410 --method paper --store far --dask {cluster.address}".split())
    assert (run.code, run.out.split()[0]) == (0, "10")
    jsscore.batch(LA02, store="near", **grid | {"runs": 410})
    assert fronts("far") == fronts("near")

    lost = pytest.raises(jsscore.JsscoreError, match="lost the Dask scheduler")
    with lost, dask_executor(cluster.address) as executor:
        jsscore.batch(
            LA02,
            runs=9,
            store="far",
            time_limit=600,
            executor=executor,
            callback=lambda _: cluster.scheduler.kill(),
        )
    assert fronts("far") == fronts("near")
    assert [row["failed"] for row in jsscore.summary("far").rows()] == [0]


def test_workers_are_waited_for_aloud_kept_busy_as_they_join_and_stopped_with_the_batch(
    cluster, tmp_path
):
    def until_all_are_busy(stop):
        def watch(progress):
            assert progress.seconds < 120
            if not joined:
                joined.append(cluster.add_worker(threads=12))
            return running(cluster.client) == 12 and stop()

        executor = cluster.client.get_executor(pure=False)
        with suppress(ZeroDivisionError):
            jsscore.batch(
                LA02,
                runs=99,
                time_limit=600,
                store=tmp_path / "s",
                executor=executor,
                callback=watch,
            )
        deadline = time.monotonic() + 60
        while running(cluster.client):
            assert time.monotonic() < deadline
            time.sleep(0.05)

    joined = []
    with pytest.warns(UserWarning, match="has no workers"):
        until_all_are_busy(stop=lambda: True)
    until_all_are_busy(stop=lambda: 1 / 0)
    assert jsscore.summary(tmp_path / "s").rows() == []
