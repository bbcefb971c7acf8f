"""What a worker does: a few seeds of one instance and setting, packed for the store."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jsscore.errors import JsscoreError
from jsscore.instance import Instance
from jsscore.problem import Problem
from jsscore.run import Run
from jsscore.settings import Settings
from jsscore.solver import method_for
from jsscore.version import VERSION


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
        return packed.astype(np.int32).reshape(-1, shop.n_operations)


def sequence_type(shop: Instance) -> str:
    return "u1" if shop.n_jobs <= 2**8 else "<u2" if shop.n_jobs <= 2**16 else "<u4"


def failures(seeds: list[int], cause: BaseException) -> list[Record]:
    own = isinstance(cause, JsscoreError)
    message = str(cause) if own else f"{type(cause).__name__}: {cause}"
    return [Record(seed, error=message) for seed in seeds]


def run_chunk(
    shop: Instance,
    settings: Settings,
    seeds: list[int],
    version: str,
    cancelled: Callable[[], bool] = bool,
) -> list[Record]:
    """Each run takes one thread. A run cut short by `cancelled` is dropped."""
    if version != VERSION:
        raise JsscoreError(f"a worker has jsscore {VERSION}, but the driver has {version}")
    problem, search = Problem(shop, settings.objectives), method_for(settings, warm=False)
    records = []
    for seed in seeds:
        run = Run(problem, settings, seed, cancelled=cancelled)
        try:
            search(run)
        except Exception as cause:
            records += failures([seed], cause)
            continue
        if cancelled():
            break
        totals = np.array([point[:2] for point in run.front], "<i8").tobytes()
        sequences = np.array([point.sequence for point in run.front], sequence_type(shop)).tobytes()
        records.append(
            Record(seed, run.evaluations, run.seconds, run.simd, run.proven, totals, sequences)
        )
    return records
