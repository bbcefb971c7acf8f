"""report.html: one file that needs no network."""

import base64
import hashlib
import json
from html import escape
from pathlib import Path
from string import Template

from jsscore.model.findings import Findings
from jsscore.model.flat import Ticks
from jsscore.writers import display
from jsscore.writers.tables import as_text_cell

_PARTS = Path(__file__).with_name("page")


def page(result: Findings) -> str:
    script = "\n".join(_part(name) for name in ("model.js", "front.js", "gantt.js", "panels.js"))
    return Template(_part("report.html")).substitute(
        title=escape(display.title(result.instance)),
        footer=escape(display.footer(result)),
        style=_part("report.css"),
        # Escaped so that no name can close the element that holds it.
        data=json.dumps(_data(result), separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _part(name: str) -> str:
    return (_PARTS / name).read_text(encoding="utf-8")


def _data(result: Findings) -> dict[str, object]:
    shop, flat = result.instance, result.instance._flat

    def ticks(array: Ticks) -> list[int | str]:
        """As text where a JavaScript number would round."""
        return [tick if abs(tick) < 2**53 else str(tick) for tick in array.tolist()]

    return {
        "objectives": display.labels(result),
        "jobs": shop.job_names,
        "machines": shop.machine_names,
        "jobCells": [as_text_cell(name) for name in shop.job_names],
        "machineCells": [as_text_cell(name) for name in shop.machine_names],
        "scale": flat.time_scale,
        "first": flat.first.tolist(),
        "machine": flat.machine.tolist(),
        "duration": ticks(flat.duration),
        "release": ticks(flat.release),
        "due": None if flat.due is None else ticks(flat.due),
        "balanced": result.front.index(result.balanced()),
        "points": [
            {
                "values": each.values,
                "texts": row[1:3],
                "mark": row[3],
                "starts": ticks(each._starts),
            }
            for each, row in zip(result.front, display.rows(result)[1:], strict=True)
        ],
    }
