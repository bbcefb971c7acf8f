"""`batch`: hands out the missing runs in chunks, and is the only one to write the store."""

import secrets
import threading
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import (
    FIRST_COMPLETED,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from itertools import islice
from time import perf_counter
from typing import Any

from jsscore.batches.chunk import Chunk, Record, Sequences, failures, run_chunk, run_remotely
from jsscore.batches.cluster import Watch
from jsscore.batches.grid import combinations
from jsscore.batches.store import Setup, Store, writing
from jsscore.errors import InstanceError, JsscoreError, SettingsError, quoted
from jsscore.model.findings import Findings
from jsscore.model.instance import Instance
from jsscore.model.settings import MAX_SEED, Settings, whole_number
from jsscore.paths import AnyPath
from jsscore.search.cores import thread_count
from jsscore.search.interrupts import deferred_interrupt
from jsscore.search.methods import method_for, problem_for
from jsscore.search.problem import Problem
from jsscore.search.warm_start import warm_sequences
from jsscore.version import VERSION

CHUNK_SECONDS = 0.25
COMMIT_SECONDS = 0.5
MAX_CHUNK = 1000
MAX_ERRORS_KEPT = 20
EXECUTOR_WORKERS = 32  # assumed of an executor that does not tell
WIND_UP_SECONDS = 2.0  # for an executor's workers to hand in what they have finished


@dataclass(frozen=True)
class BatchProgress:
    """Counts of runs. `batch` tells them to its callback, and returns the last.

    total, done, failed: the runs asked for, and what has become of them.
    skipped: those that were in the store already.
    errors: the first distinct messages, and how often each came.
    seconds, interrupted: the wall time, and whether the batch was cut short.
    """

    total: int
    skipped: int
    done: int
    failed: int
    errors: dict[str, int]
    seconds: float
    interrupted: bool


def batch(
    instances: Instance | Iterable[Instance],
    *,
    runs: int,
    store: AnyPath,
    seed: int = 1,
    vary: Mapping[str, Iterable[Any]] | None = None,
    threads: int | None = None,
    executor: Executor | None = None,
    callback: Callable[[BatchProgress], object] | None = None,
    warm_start: Any = None,
    **settings: Any,
) -> BatchProgress:
    """Run instances × settings × seeds into a store, leaving out what it already holds.

    runs, seed: the seeds are `seed`, `seed + 1`, ..., `runs` of them.
    vary: for each setting to vary, its values.
    threads: how many runs go at once; with an executor, how many workers to keep busy,
        which for Dask's is by default all that the cluster has at the time.
    executor: any `concurrent.futures` executor, in place of this process's threads.
    callback: called with a `BatchProgress` a few times a second; returning True stops the batch.
    warm_start: as for `solve`; or several results, each for the instance that it is of.
    settings: as for `solve`.
    """
    shops, grid = _distinct(instances), combinations(settings, vary or {})
    first = whole_number("seed", seed, 0, MAX_SEED)
    seeds = range(first, first + whole_number("runs", runs, 1, min(MAX_SEED - first + 1, 2**31)))
    workers = EXECUTOR_WORKERS if executor and threads is None else thread_count(threads)
    starts = _warm_starts(shops, warm_start)
    _refuse_if_none_can_run(shops, grid, warm=warm_start is not None)
    with ExitStack() as stack:
        opened = stack.enter_context(writing(store))
        setups = [opened.setup(shop, each, starts.get(shop, ())) for shop in shops for each in grid]
        opened.commit()
        interrupted = stack.enter_context(deferred_interrupt())
        driver = _Driver(opened, setups, seeds, interrupted, callback)
        pool = executor or stack.enter_context(ThreadPoolExecutor(workers))
        watch = Watch.of(pool)

        def n_workers() -> int:
            present = watch.workers() if watch else workers  # which also notices a lost cluster
            return present if threads is None else workers

        driver.drive(pool, n_workers, local=executor is None)
        return driver.progress()


def _distinct(instances: Any) -> list[Instance]:
    shops = list(instances) if isinstance(instances, Iterable) else [instances]
    if not shops or not all(isinstance(shop, Instance) for shop in shops):
        raise InstanceError(
            f"batch needs Instances, not {quoted(instances)}; "
            "use jsscore.load or jsscore.read, or a ShopBuilder's build()"
        )
    return list(dict.fromkeys(shops))


def _warm_starts(shops: list[Instance], warm_start: Any) -> dict[Instance, Sequences]:
    if warm_start is None:
        return {}
    by_shop: dict[Instance, Any] = dict.fromkeys(shops, warm_start)
    results = [warm_start] if isinstance(warm_start, Findings) else warm_start
    if (
        isinstance(results, list | tuple)
        and results
        and all(isinstance(r, Findings) for r in results)
    ):
        by_shop = defaultdict(list)
        for number, result in enumerate(results, 1):
            if shops[1:] and result.instance not in shops:
                raise SettingsError(f"warm start {number} is of none of the batch's instances")
            by_shop[result.instance if shops[1:] else shops[0]] += result.front
    return {
        shop: tuple(warm_sequences(Problem(shop, ("makespan",)), by_shop[shop]))
        for shop in shops
        if shop in by_shop
    }


def _refuse_if_none_can_run(shops: list[Instance], grid: list[Settings], *, warm: bool) -> None:
    """A setting that suits only some instances fails on the others, and the batch goes on."""
    for settings in grid:
        method_for(settings, warm=warm)
    for shop in shops:
        for settings in {(each.method, each.objectives): each for each in grid}.values():
            try:
                problem_for(shop, settings)
            except SettingsError as cause:
                refusal = cause
            else:
                return
    raise refusal


class _Refused(Exception):
    """The executor takes no more work."""


class _Driver:
    def __init__(
        self,
        store: Store,
        setups: list[Setup],
        seeds: range,
        interrupted: Callable[[], bool],
        callback: Callable[[BatchProgress], object] | None,
    ) -> None:
        self.store, self.setups, self.seeds = store, setups, seeds
        self.interrupted, self.callback = interrupted, callback
        self.total = len(setups) * len(seeds)
        self.skipped = sum(store.count_done(setup, seeds) for setup in setups)
        self.done = self.failed = 0
        self.errors: Counter[str] = Counter()
        self.chunk_size: dict[int, int] = {}  # by setup, from how long its runs have taken
        self.pending: dict[Future[list[Record]], tuple[Setup, list[int]]] = {}
        self.stop = threading.Event()
        self.stopped_early = False
        self.name = secrets.token_hex(8)
        self.began = self.committed = perf_counter()

    def drive(self, executor: Executor, workers: Callable[[], int], *, local: bool) -> None:
        """Local workers can be told to stop, and so are waited for."""
        work = partial(run_chunk, cancelled=self.stop.is_set) if local else run_remotely
        chunks = self.chunks(workers)
        try:
            while not self.stopped_early:
                for setup, seeds in islice(chunks, max(2 * workers() - len(self.pending), 0)):
                    chunk = Chunk(
                        setup.instance, setup.settings, setup.warm_start, seeds, VERSION, self.name
                    )
                    self.pending[_submit(executor, work, chunk)] = setup, seeds
                if not self.pending:
                    break
                self.collect(wait(self.pending, 0.1, FIRST_COMPLETED).done)
                self.stopped_early |= self.report() or self.interrupted()
        except _Refused as refusal:
            self.stopped_early = self.interrupted()  # Ctrl-C may have ended an idle worker
            if not self.stopped_early:
                workers()
                raise JsscoreError(
                    f"the workers take no more runs ({refusal}); the finished ones are stored, "
                    "and the same batch again does the rest"
                ) from refusal
        finally:
            self.stop.set()
            running = [future for future in self.pending if not future.cancel()]
            if self.store.connection.in_transaction:  # or else the store itself has failed
                self.collect(wait(running, None if local else WIND_UP_SECONDS).done)
                self.store.commit()
        self.report()

    def chunks(self, workers: Callable[[], int]) -> Iterator[tuple[Setup, list[int]]]:
        left = self.total - self.skipped
        for setup in self.setups:
            missing = self.store.missing(setup, self.seeds)
            # Smaller towards the end, so that the workers finish together.
            while seeds := list(
                islice(missing, min(self.chunk_size.get(setup.id, 1), 1 + left // (2 * workers())))
            ):
                left -= len(seeds)
                yield setup, seeds

    def collect(self, finished: Iterable[Future[list[Record]]]) -> None:
        for future in finished:
            setup, seeds = self.pending.pop(future)
            try:
                records = future.result()
            except CancelledError:
                if not self.stop.is_set():
                    raise _Refused("they have cancelled some") from None
                continue
            except (Exception, KeyboardInterrupt) as cause:
                # What Ctrl-C does to a worker is no fault of the run.
                if self.interrupted() or isinstance(cause, KeyboardInterrupt):
                    self.stopped_early = True
                    continue
                records = failures(seeds, cause)
            self.store.add(setup, records)
            self.count(setup, records)
            self.stopped_early |= len(records) < len(seeds)  # a worker has been interrupted
        if perf_counter() - self.committed >= COMMIT_SECONDS:
            self.store.commit()
            self.committed = perf_counter()

    def count(self, setup: Setup, records: list[Record]) -> None:
        errors = [f"{setup.instance.name}: {each.error}" for each in records if each.error]
        self.done += len(records) - len(errors)
        self.failed += len(errors)
        for error in errors:
            if error in self.errors or len(self.errors) < MAX_ERRORS_KEPT:
                self.errors[error] += 1
        seconds = sum(record.seconds for record in records)
        fitting = CHUNK_SECONDS * len(records) / seconds if seconds else 2 * len(records)
        self.chunk_size[setup.id] = max(1, min(int(fitting), MAX_CHUNK))

    def report(self) -> bool:
        return self.callback is not None and self.callback(self.progress()) is True

    def progress(self) -> BatchProgress:
        return BatchProgress(
            total=self.total,
            skipped=self.skipped,
            done=self.done,
            failed=self.failed,
            errors=dict(self.errors),
            seconds=perf_counter() - self.began,
            interrupted=self.stopped_early,
        )


def _submit(
    executor: Executor, work: Callable[[Chunk], list[Record]], chunk: Chunk
) -> Future[list[Record]]:
    try:
        return executor.submit(work, chunk)
    except Exception as cause:
        raise _Refused(cause) from cause
