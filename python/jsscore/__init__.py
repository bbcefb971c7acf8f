"""Pareto fronts for the job shop.

The public interface is what `__all__` lists, and `jsscore.plots`. Other modules may change.
"""

try:
    import jsscore.core.anneals.chain as _compiled  # noqa: F401
except ImportError as _absent:
    raise ImportError(
        "jsscore's compiled core is missing or does not load. In a clone, build it with "
        "`pip install .` and run from another folder than python/, or with `pip install -e .`; "
        f"that needs a C compiler ({_absent})"
    ) from _absent

from jsscore.batches.driver import BatchProgress, batch
from jsscore.batches.store import stored_results
from jsscore.batches.summary import Summary, summary
from jsscore.errors import (
    InstanceError,
    JsscoreError,
    MissingExtraError,
    OutputError,
    ReadError,
    SettingsError,
    StoreError,
)
from jsscore.model.account import Account
from jsscore.model.builder import ShopBuilder
from jsscore.model.checker import check
from jsscore.model.classics import instances, load
from jsscore.model.entities import Calendar
from jsscore.model.explanation import explain
from jsscore.model.instance import Instance
from jsscore.model.schedule import Schedule
from jsscore.planning.routine import choose, plan
from jsscore.planning.what_if import what_if
from jsscore.readers.shops import read
from jsscore.replanning.replan import replan
from jsscore.result import Result
from jsscore.search.run import Progress
from jsscore.solver import solve
from jsscore.version import VERSION

__version__ = VERSION
__all__ = [
    "Account",
    "BatchProgress",
    "Calendar",
    "Instance",
    "InstanceError",
    "JsscoreError",
    "MissingExtraError",
    "OutputError",
    "Progress",
    "ReadError",
    "Result",
    "Schedule",
    "SettingsError",
    "ShopBuilder",
    "StoreError",
    "Summary",
    "batch",
    "check",
    "choose",
    "explain",
    "instances",
    "load",
    "plan",
    "read",
    "replan",
    "solve",
    "stored_results",
    "summary",
    "what_if",
]


def __getattr__(name: str) -> object:
    if name == "plots":  # on first use, because Matplotlib is slow to load
        from importlib import import_module

        return import_module("jsscore.plots")
    raise AttributeError(f"module 'jsscore' has no attribute {name!r}")
