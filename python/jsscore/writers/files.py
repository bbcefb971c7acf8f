"""Writing that either happens whole or not at all."""

import os
import secrets
import tempfile
from pathlib import Path

from jsscore.errors import OutputError
from jsscore.paths import AnyPath


def write_atomically(path: AnyPath, data: bytes) -> None:
    target = Path(path)
    temporary = target.parent / f".{secrets.token_hex(8)}.tmp"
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
        raise OutputError(f"{target}: cannot be written: {cause.strerror}") from None


def ensure_writable(folder: Path, files: tuple[str, ...] = ()) -> None:
    """Create the folder, and find out now whether these files can be written there later."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(b"?")
    except FileExistsError:
        raise OutputError(f"{folder}: cannot be written: it is a file, not a folder") from None
    except OSError as cause:
        raise OutputError(f"{folder}: cannot be written: {cause.strerror}") from None
    for name in files:
        if (folder / name).is_dir():
            raise OutputError(f"{folder / name}: cannot be written: it is a folder")
