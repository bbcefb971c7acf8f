"""A real scheduler and worker processes on loopback."""

import subprocess
import sys
import time
from contextlib import ExitStack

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

        scheduler = start("scheduler", "--port", "0")
        workers = [start("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)]
        while not (tmp_path / "scheduler.json").exists():
            assert scheduler.poll() is None
            time.sleep(0.1)
        with distributed.Client(scheduler_file=tmp_path / "scheduler.json") as client:
            client.wait_for_workers(2, timeout=120)
            address = client.scheduler.address
        yield address, scheduler, workers


def fronts(store):
    return [(result.seed, result.front) for result in jsscore.stored_results(store)]


def test_a_cluster_survives_a_worker_and_reports_losing_its_scheduler(cluster, cli):
    address, scheduler, workers = cluster
    grid = {"runs": 400, "method": "paper"}
    killed_at = []

    def kill_a_worker(progress):
        assert workers[1].poll() is None
        if progress.done >= 20 and not killed_at:
            workers[0].kill()
            killed_at.append(progress.done)

    with dask_executor(address) as (executor, threads):
        end = jsscore.batch(
            LA02, store="far", executor=executor, threads=threads, callback=kill_a_worker, **grid
        )
    assert killed_at[0] < 400
    assert (end.done, end.failed) == (400, 0)
    run = cli(*f"batch la02 --runs 410 --method paper --store far --dask {address}".split())
    assert (run.code, run.out.split()[0]) == (0, "10")
    jsscore.batch(LA02, store="near", **grid | {"runs": 410})
    assert fronts("far") == fronts("near")

    lost = pytest.raises(jsscore.JsscoreError, match="take no more runs")
    with lost, dask_executor(address) as (executor, _):
        jsscore.batch(
            LA02, runs=10**6, store="far", executor=executor, callback=lambda _: scheduler.kill()
        )
    assert fronts("far") == fronts("near")
