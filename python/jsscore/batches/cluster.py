"""A Dask cluster: connecting to it, watching it, and a task's side of a cancellation."""

import logging
import sys
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from time import perf_counter
from typing import Any

from jsscore.errors import JsscoreError, SettingsError, missing_extra, quoted
from jsscore.model.settings import MAX_THREADS

CONNECT_SECONDS = 10
POLL_SECONDS = 0.5


@contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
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
        yield client.get_executor(pure=False)


class Watch:
    """Follows the workers of the cluster behind an executor, as they come and go."""

    def __init__(self, client: Any) -> None:
        self.client, self.address = client, client.scheduler.address
        self.threads: int | None = None
        self.polled = 0.0

    @staticmethod
    def of(executor: Executor) -> "Watch | None":
        is_dask = type(executor).__module__.startswith("distributed.")
        # Dask offers no public way from an executor to its client.
        return Watch(executor._client) if is_dask else None  # type: ignore[attr-defined]  # noqa: SLF001

    def workers(self) -> int:
        """How many runs it takes at once; at least 1, so that work awaits the first worker."""
        self.refuse_if_lost()
        if self.threads is None or perf_counter() - self.polled >= POLL_SECONDS:
            try:
                threads = sum(self.client.nthreads().values())
            except (OSError, AttributeError):  # the second, once the client has let it go
                raise self._lost() from None
            if not threads and self.threads != 0:
                warnings.warn(
                    f"the Dask scheduler at {self.address} has no workers; waiting for one to join",
                    stacklevel=4,
                )
            self.threads, self.polled = threads, perf_counter()
        return min(max(self.threads, 1), MAX_THREADS)

    def refuse_if_lost(self) -> None:
        if self.client.status != "running":
            raise self._lost()

    def _lost(self) -> JsscoreError:
        return JsscoreError(
            f"lost the Dask scheduler at {self.address}; the finished runs are stored, "
            "and the same batch again does the rest"
        )


def withdrawal() -> Callable[[], bool]:
    """Inside a Dask task: a function that tells whether nobody wants its result any more."""
    try:
        worker = sys.modules["distributed"].get_worker()
        task = worker.state.tasks[worker.get_current_task()]
    except (KeyError, ValueError, AttributeError):  # this is no such task
        return bool
    return lambda: bool(task.state == "cancelled")
