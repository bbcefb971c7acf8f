"""Everything that `--out` writes."""

import io
import re
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from jsscore.result import AnyPath, Result
from jsscore.writers import display, report, tables
from jsscore.writers.files import ensure_writable, write_atomically

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FILES = ("result.json", "front.csv", "front.png", "gantt.png", "report.html")
_SCHEDULE_FILE = re.compile(r"point-\d+\.csv")


def prepare_folder(folder: AnyPath) -> None:
    ensure_writable(Path(folder), FILES)
    ensure_writable(Path(folder) / "schedules")


def write_folder(result: Result, folder: AnyPath) -> None:
    from matplotlib.figure import Figure

    from jsscore import plots

    folder = Path(folder)
    prepare_folder(folder)
    result.save(folder / "result.json")  # first, since all else can be made from it
    write_atomically(folder / "front.csv", tables.csv_file(tables.front_rows(result)))
    _write_schedules(result, folder / "schedules")
    write_atomically(folder / "report.html", report.page(result).encode())
    front = Figure((7, 4.5), layout="constrained").add_subplot()
    write_picture(folder / "front.png", plots.front(result, ax=front))
    gantt = Figure(plots.gantt_size(result.instance), layout="constrained").add_subplot()
    balanced = result.balanced()
    plots.gantt(balanced, ax=gantt)
    header, *rows = display.rows(result)
    cells = zip(header[:3], rows[result.front.index(balanced)], strict=False)
    gantt.set_title(", ".join(map(" ".join, cells)), loc="right", size=10)
    write_picture(folder / "gantt.png", gantt)


def write_picture(path: Path, ax: "Axes") -> None:
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        ax.figure.figure.savefig(buffer, format="png", dpi=140)
    write_atomically(path, buffer.getvalue())


def _write_schedules(result: Result, folder: Path) -> None:
    written = set()
    for number, schedule in enumerate(result.front, 1):
        path = folder / f"point-{number:03}.csv"
        write_atomically(path, tables.csv_file(tables.schedule_rows(schedule)))
        written.add(path)
    # Left by an earlier, longer front, they would pass for part of this one.
    for path in set(folder.iterdir()) - written:
        if _SCHEDULE_FILE.fullmatch(path.name) and path.is_file():
            path.unlink()
