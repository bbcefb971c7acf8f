"""Prints the public surface of the installed jsscore as JSON, to be kept with each release."""

import inspect
import json

import jsscore
import jsscore.plots
from jsscore.cli import jsscore as command_line


def parameters(function):
    found = inspect.signature(function).parameters.values()
    return [[each.name, each.kind.name, each.default is each.empty] for each in found]


def surface():
    names = {name: getattr(jsscore, name) for name in jsscore.__all__}
    names |= {f"plots.{name}": getattr(jsscore.plots, name) for name in jsscore.plots.__all__}
    for owner, value in list(names.items()):
        if inspect.isclass(value) and not issubclass(value, Exception):
            names |= {f"{owner}.{n}": v for n, v in inspect.getmembers(value) if n[0] != "_"}
    names["Instance()"] = jsscore.Instance.__init__
    return {
        "names": {n: parameters(v) if inspect.isfunction(v) else [] for n, v in names.items()},
        "flags": {
            name: sorted(flag for each in command.params for flag in each.opts if flag[0] == "-")
            for name, command in command_line.commands.items()
        },
    }


if __name__ == "__main__":
    print(json.dumps(surface()))
