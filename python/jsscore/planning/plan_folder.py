"""The folder that holds the plan in force, and the plans before it."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from jsscore.errors import OutputError, ReadError
from jsscore.paths import AnyPath
from jsscore.planning.swap import swap
from jsscore.readers.result_document import read_findings
from jsscore.result import Result
from jsscore.writers.files import cannot_write, ensure_writable, stage, unused_name
from jsscore.writers.folder import FILES, RESULT, WORKBOOK, contents_of, schedule_files

EARLIER = "earlier"


class PlanFolder:
    """`in_force` has only the chosen point, unless the whole front is asked for."""

    def __init__(self, path: AnyPath, *, whole_front: bool = False) -> None:
        self.path, self.in_force = Path(path), None
        self._stamp = _stamp(self.path / RESULT)
        if self._stamp:
            findings = read_findings(self.path / RESULT, only_chosen=not whole_front)
            self.in_force = Result(**vars(findings))
        elif self._last_number():
            raise ReadError(
                f"{self.path} has earlier plans but no {RESULT}; copy one back from "
                f"{self.path / EARLIER}, or start afresh in another folder"
            )

    def required_plan(self) -> Result:
        if not self.in_force:
            raise ReadError(f"{self.path} holds no plan; make the first with jsscore plan")
        return self.in_force

    def prepare(self) -> None:
        """Find out before the search whether its result can be written."""
        ensure_writable(self.path, FILES)
        for name in self._files():
            try:
                (self.path / name).rename(self.path / name)  # Windows refuses this if it is open
            except OSError as cause:
                raise OutputError(cannot_write(self.path / name, cause)) from None

    def has_edited_workbook(self, after_seconds: int = 0) -> bool:
        workbook, result = (_stamp(self.path / name) for name in (WORKBOOK, RESULT))
        return bool(workbook and result and workbook[0] > result[0] + after_seconds * 10**9)

    def put_in_force(self, result: Result, *, keep_earlier: bool = True) -> Path | None:
        """Replace all files or none. Returns where the old ones are kept, if they are."""
        staged = unused_name(self.path)
        try:
            stage(staged, contents_of(result), shown_as=self.path)
            (staged / RESULT).touch()  # so that only an edit makes the workbook newer
            if _stamp(self.path / RESULT) != self._stamp:
                raise OutputError(
                    f"{self.path / RESULT} was replaced during this run, and is left as it is now"
                )
            earlier = self.path / EARLIER / f"{self._last_number() + 1:03}"
            aside, old = earlier if keep_earlier else unused_name(self.path), self._files()
            swap(self.path, staged, old, aside, last=RESULT)
        finally:
            shutil.rmtree(staged, ignore_errors=True)
            with suppress(OSError):
                (self.path / EARLIER).rmdir()  # only if it is empty
        if not keep_earlier:
            shutil.rmtree(aside, ignore_errors=True)
        return earlier if keep_earlier and old else None

    def _files(self) -> list[str]:
        """Those of a plan. Whatever else the user keeps here is left alone."""
        paths = [*(self.path / name for name in FILES), *schedule_files(self.path)]
        return [str(path.relative_to(self.path)) for path in paths if path.is_file()]

    def _last_number(self) -> int:
        names = (path.name for path in self.path.glob(f"{EARLIER}/*"))
        return max((int(name) for name in names if name.isdecimal()), default=0)


def _stamp(path: Path) -> tuple[int, int] | None:
    """When the file was last written, and its size."""
    if not os.path.lexists(path):
        return None
    status = path.lstat()
    return status.st_mtime_ns, status.st_size
