"""What a worker does: a few seeds of one instance and setting, packed for the store."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from jsscore.batches import cluster
from jsscore.errors import JsscoreError
from jsscore.model.arrays import Indices
from jsscore.model.instance import Instance, flat_of, format_of
from jsscore.model.settings import Settings
from jsscore.search.interrupts import deferred_interrupt
from jsscore.search.methods import Method, method_for, problem_for
from jsscore.search.run import Run
from jsscore.version import VERSION

OPERATIONS_IN_STEP = 2000  # of all the runs that go to the core together
_INTERRUPTED: set[str] = set()  # the batches whose queued chunks this process need not run

Sequences: TypeAlias = tuple[Indices, ...]


class Record(NamedTuple):
    """One run, as a row of the store."""

    seed: int
    evaluations: int = 0
    seconds: float = 0.0
    simd: str = ""
    proven: bool = False
    totals: bytes = b""  # two little-endian 64-bit integers a point
    sequences: bytes = b""  # one a point, in `sequence_type`
    error: str | None = None

    def unpack_totals(self) -> NDArray[np.int64]:
        return np.frombuffer(self.totals, "<i8").reshape(-1, 2)

    def unpack_sequences(self, shop: Instance) -> NDArray[np.int32]:
        packed = np.frombuffer(self.sequences, sequence_type(shop))
        return packed.astype(np.int32).reshape(len(self.unpack_totals()), -1)


def sequence_type(shop: Instance) -> str:
    if format_of(shop) > 2:  # it may have branches, and empty slots
        return "<i4"
    entries = shop.n_jobs * int(np.diff(flat_of(shop).first_option).max())
    return "u1" if entries <= 2**8 else "<u2" if entries <= 2**16 else "<u4"


def failures(seeds: list[int], cause: BaseException) -> list[Record]:
    own = isinstance(cause, JsscoreError)
    message = str(cause) if own else f"{type(cause).__name__}: {cause}"
    return [Record(seed, error=message) for seed in seeds]


class Chunk(NamedTuple):
    shop: Instance
    settings: Settings
    warm_start: Sequences
    seeds: list[int]
    version: str  # the driver's
    batch: str  # tells this batch's chunks from a later one's


def run_remotely(chunk: Chunk) -> list[Record]:
    """A worker process gets the terminal's Ctrl-C too, and Dask cannot stop a task that runs."""
    is_withdrawn = cluster.withdrawal()
    with deferred_interrupt() as interrupted:
        records = run_chunk(
            chunk, lambda: chunk.batch in _INTERRUPTED or interrupted() or is_withdrawn()
        )
        if interrupted():
            _INTERRUPTED.add(chunk.batch)
    return records


def run_chunk(chunk: Chunk, cancelled: Callable[[], bool]) -> list[Record]:
    """Each run takes one thread. A run cut short by `cancelled` is dropped."""
    shop, settings, warm_start, seeds, version, _ = chunk
    if version != VERSION:
        raise JsscoreError(f"a worker has jsscore {VERSION}, but the driver has {version}")
    problem, method = problem_for(shop, settings), method_for(settings, warm=bool(warm_start))
    size = max(OPERATIONS_IN_STEP // shop.n_operations, 1) if method.search_together else 1
    new_run = partial(Run, problem, settings, warm_start=warm_start, cancelled=cancelled)
    records: list[Record] = []
    for first in range(0, len(seeds), size):
        group = [] if cancelled() else _run_group(method, new_run, seeds[first : first + size])
        if cancelled():
            break
        records += group
    return records


def _run_group(method: Method, new_run: Callable[[int], Run], seeds: list[int]) -> list[Record]:
    """Runs that go together share their time equally. After a failure, each goes alone."""
    runs = [new_run(seed) for seed in seeds]
    try:
        if method.search_together and len(runs) > 1:
            method.search_together(runs)
        else:
            method.search(runs[0])
    except Exception as cause:
        if len(runs) == 1:
            return failures(seeds, cause)
        return [each for seed in seeds for each in _run_group(method, new_run, [seed])]
    seconds = runs[0].seconds / len(runs)
    return [_record(run, seconds) for run in runs]


def _record(run: Run, seconds: float) -> Record:
    totals = np.array([point[:2] for point in run.front], "<i8").tobytes()
    packed_as = sequence_type(run.problem.instance)
    sequences = np.array([point.sequence for point in run.front], packed_as).tobytes()
    return Record(run.seed, run.evaluations, seconds, run.simd, run.proven, totals, sequences)
