"""A Dask cluster as an executor."""

import logging
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from jsscore.errors import SettingsError, missing_extra, quoted
from jsscore.model.settings import MAX_THREADS

CONNECT_SECONDS = 10
LEAST_WORKERS = 4  # more may join while the batch runs


@contextmanager
def dask_executor(address: str) -> Iterator[tuple[Executor, int]]:
    """The executor, and how many runs the cluster takes at once."""
    try:
        import distributed
    except ImportError as absent:
        raise missing_extra("--dask", "Dask", "dask") from absent
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # failures are reported as runs
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as cause:
        raise SettingsError(f"no Dask scheduler answers at {quoted(address)}: {cause}") from None
    with client:
        threads = sum(client.nthreads().values())
        yield client.get_executor(pure=False), min(max(threads, LEAST_WORKERS), MAX_THREADS)
