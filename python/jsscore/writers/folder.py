"""Everything that `--out` writes."""

import re
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

from jsscore.errors import OutputError, SettingsError
from jsscore.model.findings import Findings, chosen_point, point_number, with_chosen
from jsscore.paths import AnyPath
from jsscore.writers import display, report, result_document, tables
from jsscore.writers.dates import has_dates
from jsscore.writers.files import ensure_writable, write_each
from jsscore.writers.plan import Plan

RESULT, WORKBOOK = "result.json", "plan.xlsx"
FILES = (RESULT, "front.csv", WORKBOOK, "front.png", "gantt.png", "report.html")
_SCHEDULE_FILE = re.compile(r"point-\d+\.csv")


def prepare_folder(folder: AnyPath) -> None:
    ensure_writable(Path(folder), FILES)
    ensure_writable(Path(folder) / "schedules")


def write_folder(result: Findings, folder: AnyPath, point: int | None = None) -> None:
    folder = Path(folder)
    ensure_writable(folder)
    try:
        result = with_chosen(result, point)
    except SettingsError as cause:  # a wrong number must not cost the search
        write_folder(result, folder)
        raise OutputError(f"{cause}; {folder} shows point {point_number(result)}") from None
    contents = contents_of(result)
    try:
        write_each(folder, contents)
    finally:
        _remove_stale_schedules(folder, {folder / name for name in contents})


def contents_of(result: Findings) -> dict[str, Callable[[], bytes]]:
    """What makes each file, by its name within the folder."""
    dated = has_dates(*result.front)
    schedules = tables.ScheduleTables(result.instance, dated=dated)
    points = {f"schedules/point-{n:03}.csv": each for n, each in enumerate(result.front, 1)}
    # The result comes first, since all else can be made from it.
    return {
        RESULT: lambda: result_document.file(result),
        "front.csv": lambda: tables.csv_file(tables.front_rows(result)),
        WORKBOOK: lambda: Plan(chosen_point(result, None)).file(),
        **{name: partial(schedules.file, each) for name, each in points.items()},
        "report.html": lambda: report.page(result).encode(),
        "front.png": lambda: _front_picture(result),
        "gantt.png": lambda: _gantt_picture(result),
    }


def schedule_files(folder: Path) -> list[Path]:
    paths = sorted(folder.glob("schedules/*"))
    return [path for path in paths if _SCHEDULE_FILE.fullmatch(path.name) and path.is_file()]


def _front_picture(result: Findings) -> bytes:
    from jsscore.writers.pictures import axes, fronts

    return axes.as_png(fronts.front(result, ax=axes.off_screen(fronts.SIZE)))


def _gantt_picture(result: Findings) -> bytes:
    from jsscore.writers.pictures import axes, gantt

    chosen = chosen_point(result, None)
    ax = gantt.all_views(chosen)
    header, *rows = display.rows(result)
    cells = zip(header[:-1], rows[result.front.index(chosen)], strict=False)
    axes.add_title(ax, ", ".join(map(" ".join, cells)), "right", size=10)
    return axes.as_png(ax)


def _remove_stale_schedules(folder: Path, current: set[Path]) -> None:
    """Left by an earlier, longer front, they would pass for part of this one."""
    for path in set(schedule_files(folder)) - current:
        try:
            path.unlink()
        except OSError as cause:
            warnings.warn(f"{path} is of an earlier front: {cause.strerror}", stacklevel=4)
