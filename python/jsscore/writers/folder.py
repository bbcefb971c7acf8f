"""Everything that `--out` writes."""

import re
from pathlib import Path

from jsscore.model.findings import Findings
from jsscore.paths import AnyPath
from jsscore.writers import display, report, result_document, tables
from jsscore.writers.files import ensure_writable, write_atomically

FILES = ("result.json", "front.csv", "front.png", "gantt.png", "report.html")
_SCHEDULE_FILE = re.compile(r"point-\d+\.csv")


def prepare_folder(folder: AnyPath) -> None:
    ensure_writable(Path(folder), FILES)
    ensure_writable(Path(folder) / "schedules")


def write_folder(result: Findings, folder: AnyPath) -> None:
    folder = Path(folder)
    prepare_folder(folder)
    result_document.save(result, folder / "result.json")  # first: all else can be made from it
    write_atomically(folder / "front.csv", tables.csv_file(tables.front_rows(result)))
    _write_schedules(result, folder / "schedules")
    write_atomically(folder / "report.html", report.page(result).encode())
    _write_pictures(result, folder)


def _write_pictures(result: Findings, folder: Path) -> None:
    from jsscore.writers.pictures import fronts, gantt
    from jsscore.writers.pictures.axes import off_screen, write_picture

    write_picture(folder / "front.png", fronts.front(result, ax=off_screen(fronts.SIZE)))
    balanced = result.balanced()
    ax = gantt.gantt(balanced, ax=off_screen(gantt.gantt_size(result.instance)))
    header, *rows = display.rows(result)
    cells = zip(header[:-1], rows[result.front.index(balanced)], strict=False)
    ax.set_title(", ".join(map(" ".join, cells)), loc="right", size=10)
    write_picture(folder / "gantt.png", ax)


def _write_schedules(result: Findings, folder: Path) -> None:
    written = set()
    for number, schedule in enumerate(result.front, 1):
        path = folder / f"point-{number:03}.csv"
        write_atomically(path, tables.csv_file(tables.schedule_rows(schedule)))
        written.add(path)
    # Left by an earlier, longer front, they would pass for part of this one.
    for path in set(folder.iterdir()) - written:
        if _SCHEDULE_FILE.fullmatch(path.name) and path.is_file():
            path.unlink()
