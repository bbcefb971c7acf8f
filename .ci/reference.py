"""Writes docs/reference.md from the docstrings. tests/test_docs.py checks that it is current."""

import inspect
import re
from functools import cached_property
from pathlib import Path
from typing import Any

import jsscore
import jsscore.plots
from jsscore.batches.summary import Group

PAGE = Path(__file__).parents[1] / "docs" / "reference.md"
BUILT_BY_USERS = (jsscore.Calendar, jsscore.Instance, jsscore.ShopBuilder)
INTRODUCTION = """# Reference

The public interface: these names, and the command line (`jsscore --help`). Programs that keep to it
work in every later release. `python .ci/reference.py` makes this page from the docstrings."""


def page() -> str:
    public = {name: getattr(jsscore, name) for name in jsscore.__all__}
    errors = [v for v in public.values() if inspect.isclass(v) and issubclass(v, Exception)]
    classes = [v for v in public.values() if inspect.isclass(v) and v not in errors]
    parts = [INTRODUCTION, "## Functions"]
    parts += [_entry(name, value) for name, value in public.items() if inspect.isfunction(value)]
    parts += ["## Classes", *map(_class, [*classes, Group]), "## Plots", _text(jsscore.plots)]
    parts += [_entry(f"plots.{n}", getattr(jsscore.plots, n)) for n in jsscore.plots.__all__]
    rows = [
        f"| `{each.__name__}` | {', '.join(f'`{base.__name__}`' for base in each.__bases__)} "
        f"| {_text(each)} |"
        for each in errors
    ]
    parts += ["## Errors", "\n".join(["| Exception | Is a | Meaning |", "|---|---|---|", *rows])]
    return "\n\n".join(parts) + "\n"


def _entry(name: str, value: Any, *, callable_by_users: bool = True) -> str:
    call = f"`{name}{_signature(value)}`\n\n" if callable_by_users else ""
    return f"### {name}\n\n{call}{_text(value)}"


def _class(kind: type) -> str:
    rows = [
        f"| `{name}{_signature(member) if inspect.isfunction(member) else ''}` "
        f"| {' '.join(_text(member).split())} |"
        for name, member in inspect.getmembers(kind)
        if name[0] != "_"
        and (inspect.isfunction(member) or isinstance(member, property | cached_property))
    ]
    table = "\n".join(["\n\n| Member | Meaning |", "|---|---|", *rows]) if rows else ""
    return _entry(kind.__name__, kind, callable_by_users=kind in BUILT_BY_USERS) + table


def _signature(function: Any) -> str:
    parameters = inspect.signature(function).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    return str(inspect.Signature(bare))


def _text(value: Any) -> str:
    if not (text := inspect.getdoc(value)):
        raise ValueError(f"{value} is public, and has no docstring")
    prose, prompt, example = text.partition(">>>")
    prose = re.sub(r"^(\w+(?:, \w+)*): ", r"- `\1`: ", prose, flags=re.MULTILINE)
    return prose + (f"```python\n{prompt}{example}\n```" if example else "")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
