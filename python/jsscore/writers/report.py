"""report.html: one file that needs no network."""

import base64
import hashlib
from html import escape
from pathlib import Path
from string import Template

from jsscore.model.findings import Findings
from jsscore.writers import display
from jsscore.writers.report_data import page_data

_PARTS = Path(__file__).with_name("page")
# They become one script, so each may use at its top level what those before it define.
_SCRIPTS = (
    *("model", "times", "spans", "elements", "download"),
    *("summary", "front", "trades", "orders", "followed", "loads"),
    *("viewport", "axes", "gantt", "route", "pointer"),
    "page",
)


def page(result: Findings) -> str:
    script = "\n".join(_part(f"{name}.js") for name in _SCRIPTS)
    return Template(_part("report.html")).substitute(
        title=escape(display.title(result.instance)),
        footer=escape(display.footer(result)),
        style=_part("report.css") + _part("chart.css"),
        # Escaped so that no name can close the element that holds it.
        data=page_data(result).replace("<", "\\u003c"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _part(name: str) -> str:
    return (_PARTS / name).read_text(encoding="utf-8")
