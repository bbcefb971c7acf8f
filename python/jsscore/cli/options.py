"""The options that several commands share."""

import os
import re
from collections.abc import Callable
from functools import reduce
from typing import Any, TypeAlias

import click

from jsscore import classics
from jsscore.instance import Instance
from jsscore.objectives import OBJECTIVES
from jsscore.readers import FORMATS, read
from jsscore.settings import CHOICES, DEFAULTS

Decorator: TypeAlias = Callable[[Callable[..., Any]], Callable[..., Any]]

_HELP = {
    "method": "How to search.",
    "objectives": f"Two of {', '.join(OBJECTIVES)}.",
    "time_limit": "Stop after this many seconds.",
    "evaluations": "Stop after this many schedules; repeatable with --seed.",
    "backend": "Paper: the core, or its pure-Python twin.",
    "cooling": "Paper: the cooling law.",
    "beta": "Paper: T becomes T/(1 + beta T) after each move.",
    "alpha": "Paper, geometric cooling: T becomes alpha T after each level.",
    "moves_per_level": "Paper, geometric cooling: L.",
    "delta": "Paper: how a worsening is measured.",
    "start_temperature": "Paper: T0, in place of a rule.",
    "temperature_rule": "Paper: the rule for T0.",
    "worsening": "Paper: the percentage worse that T0 is fitted to.",
    "acceptance": "Paper: the share of worse moves accepted at T0, in place of the rule's own.",
    "end_temperature": "Paper: Tf, in place of --end-ratio.",
    "end_ratio": "Paper: Tf / T0.",
    "start": "Paper: the starting schedule.",
}


def setting_value(name: str, text: str) -> Any:
    """Typed as the setting needs; what does not parse is left for `Settings` to refuse."""
    if name == "objectives":
        return text.replace("+", ",")
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            continue
    return text


def _setting_option(name: str) -> Decorator:
    default = ",".join(DEFAULTS[name]) if name == "objectives" else DEFAULTS[name]
    metavars = {"objectives": "A,B", **{key: "|".join(each) for key, each in CHOICES.items()}}
    return click.option(
        f"--{name.replace('_', '-')}",
        metavar=metavars.get(name, "NUMBER"),
        callback=lambda _, __, text: None if text is None else setting_value(name, text),
        help=_HELP[name] + ("" if default is None else f"  [default: {default}]"),
    )


def _together(*options: Decorator) -> Decorator:
    return lambda command: reduce(lambda inner, option: option(inner), reversed(options), command)


settings_options = _together(*map(_setting_option, DEFAULTS))
reading_options = _together(
    click.option("--format", type=click.Choice(FORMATS), help="Override the recognised layout."),
    click.option("--instance", metavar="NAME|NUMBER", help="One instance of a collection."),
    click.option("--encoding", metavar="NAME", help="The file's code page, such as cp1251."),
    click.option(
        "--due-factor", type=float, metavar="F", help="Make each job due at release + F × its work."
    ),
)


def given_settings(options: dict[str, Any]) -> dict[str, Any]:
    return {name: options[name] for name in DEFAULTS if options[name] is not None}


def open_shop(source: str, options: dict[str, Any]) -> Instance:
    """A file if there is one by that name, and otherwise a classic instance."""
    on_disk = os.path.lexists(source) and not os.path.isdir(source)  # noqa: PTH112
    if source.lower() in classics.instances() and not on_disk:
        shop = classics.load(source)
    elif re.fullmatch(r"\w+", source) and not os.path.lexists(source):
        try:
            shop = classics.load(source)
        except ValueError as cause:
            raise click.UsageError(f"there is no file {source}, and {cause}") from None
    else:
        shop = read(source, **{name: options[name] for name in ("format", "instance", "encoding")})
    return shop if options["due_factor"] is None else shop.with_due_factor(options["due_factor"])
