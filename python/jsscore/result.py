"""What a search returns."""

from dataclasses import dataclass

from jsscore.model.findings import Findings
from jsscore.paths import AnyPath
from jsscore.readers.result_document import read_findings
from jsscore.writers import display, result_document
from jsscore.writers.files import write_atomically
from jsscore.writers.folder import write_folder


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(Findings):
    """A front, first objective ascending, and all that is needed to repeat it.

    Results come from `solve`, `Result.load` and `stored_results`; the constructor is not public.

    front: a `Schedule` for each point.
    instance, settings, seed, warm_start, version: what repeats the run.
    evaluations, seconds, simd, threads: the work done, its wall time, and what it ran on.
    proven: whether the exact method proved the front.
    interrupted: whether Ctrl-C or the callback cut the search short.
    trace: each phase's course, where the published method was asked for it.
    changes: after `replan`, what was kept and what had changed, in words.
    chosen: the point, from 1, that the files show and a replan follows. `solve` chooses the
        balanced one, which also stands in where this is None, as in a batch's results.
    """

    def to_json(self) -> str:
        """The JSON document."""
        return result_document.to_json(self)

    def save(self, path: AnyPath) -> None:
        """Write the JSON document, atomically."""
        write_atomically(path, result_document.file(self))

    @staticmethod
    def load(path: AnyPath) -> "Result":
        """Read a JSON document back, checking every schedule in it."""
        return Result(**vars(read_findings(path)))

    def write(self, folder: AnyPath, *, point: int | None = None) -> None:
        """Write what `--out` writes, with this point, from 1, as the chosen one."""
        write_folder(self, folder, point)

    def __repr__(self) -> str:
        return display.as_text(self)

    def _repr_html_(self) -> str:
        return display.as_html(self)
