"""Writing that either happens whole or not at all."""

import os
import secrets
from collections import deque
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

from jsscore.errors import JsscoreError, OutputError
from jsscore.paths import AnyPath

MAX_CAUSES = 5
WRITES_AT_ONCE = 8  # a disk flushes several files in hardly more time than one


def write_atomically(path: AnyPath, data: bytes) -> None:
    target = Path(path)
    temporary = unused_name(target.parent)
    try:
        file = temporary.open("xb")
        try:
            with file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as cause:
        raise OutputError(cannot_write(target, cause)) from None


def cannot_write(target: Path, cause: OSError) -> str:
    is_held = isinstance(cause, PermissionError) and os.path.isfile(target)  # noqa: PTH113
    hint = " (if it is open in another program, close it)" if is_held else ""
    return f"{target}: cannot be written: {cause.strerror}{hint}"


def write_each(folder: Path, contents: Mapping[str, Callable[[], bytes]]) -> None:
    """A file that cannot be made or written does not stop the others. The error then names it."""
    failures = list(_attempts({folder / name: content for name, content in contents.items()}))
    if causes := list(filter(None, failures)):
        more = [f"and {len(causes) - MAX_CAUSES} more"] if causes[MAX_CAUSES:] else []
        others = [] if all(failures) else ["the other files are written"]
        raise OutputError("; ".join([*causes[:MAX_CAUSES], *more, *others]))


def stage(folder: Path, contents: Mapping[str, Callable[[], bytes]], *, shown_as: Path) -> None:
    """Write files that will be moved to `shown_as` later. The first that fails ends it."""
    ensure_writable(folder)
    with closing(_attempts({folder / name: each for name, each in contents.items()})) as failures:
        if cause := next(filter(None, failures), None):
            raise OutputError(f"{cause.replace(str(folder), str(shown_as))}; nothing was changed")


def ensure_writable(folder: Path, files: tuple[str, ...] = ()) -> None:
    """Create the folder, and find out now whether these files can be written there later."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Not with `tempfile`, which on Windows takes a refusal for a name in use, and tries on.
        probe = unused_name(folder)
        try:
            probe.write_bytes(b"?")
        finally:
            probe.unlink(missing_ok=True)
    except FileExistsError:
        raise OutputError(f"{folder}: cannot be written: it is a file, not a folder") from None
    except OSError as cause:
        raise OutputError(f"{folder}: cannot be written: {cause.strerror}") from None
    for name in files:
        if (folder / name).is_dir():
            raise OutputError(f"{folder / name}: cannot be written: it is a folder")


def unused_name(folder: Path) -> Path:
    return folder / f".{secrets.token_hex(8)}.tmp"


def _attempts(contents: Mapping[Path, Callable[[], bytes]]) -> Generator[str | None, None, None]:
    """Why each failed, if it did. The next are made while the disk takes those before."""
    writing: deque[Future[str | None]] = deque()
    with ThreadPoolExecutor(WRITES_AT_ONCE) as disk:
        for path, content in contents.items():
            if len(writing) == WRITES_AT_ONCE:
                yield writing.popleft().result()
            if isinstance(data := _made(path, content), str):
                yield data
            else:
                writing.append(disk.submit(_written, path, data))
        yield from (each.result() for each in writing)


def _made(path: Path, content: Callable[[], bytes]) -> bytes | str:
    """Or why not."""
    try:
        path.parent.mkdir(exist_ok=True)
        return content()
    except OutputError as cause:
        return str(cause)
    except Exception as cause:  # such as a Matplotlib that does not load
        kind = "" if isinstance(cause, JsscoreError) else f"{type(cause).__name__}: "
        return f"{path}: cannot be made: {kind}{str(cause)[:200]}"


def _written(path: Path, data: bytes) -> str | None:
    try:
        write_atomically(path, data)
    except OutputError as cause:
        return str(cause)
    return None
