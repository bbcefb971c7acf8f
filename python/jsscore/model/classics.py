"""The 162 classic instances and their makespan bounds. data/NOTICE gives the sources."""

import re
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import NamedTuple

from jsscore.errors import InstanceError, quoted
from jsscore.model.instance import Instance, flat_of

_DATA = Path(__file__).with_name("data")


class Classic(NamedTuple):
    """A bundled instance's size, and the bounds on its least makespan."""

    jobs: int
    machines: int
    lower_bound: int
    best_known: int


def instances() -> dict[str, Classic]:
    """Every name that `load` knows.

    >>> instances()["ft10"]
    Classic(jobs=10, machines=10, lower_bound=930, best_known=930)
    """
    return dict(_catalogue())


def load(name: str) -> Instance:
    """A classic instance by name.

    >>> load("la02")
    <Instance 'la02': 10 jobs, 5 machines, 50 operations>
    """
    key = str(name).lower()
    if key not in _catalogue():
        unpadded = {_unpadded(known): known for known in _catalogue()}
        same = unpadded.get(_unpadded(key[:20]))
        near = [same] if same else get_close_matches(key[:20], _catalogue())
        hint = f"did you mean {', '.join(near)}? " if near else ""
        raise InstanceError(
            f"no classic instance is named {quoted(name)}; {hint}`jsscore instances` lists them"
        )
    lines = (_DATA / "classics" / f"{key}.txt").read_text(encoding="ascii").splitlines()
    rows = [[int(word) for word in line.split()] for line in lines[1:]]
    return Instance([zip(row[::2], row[1::2], strict=True) for row in rows], name=key)


def best_known_makespan(instance: Instance) -> int | None:
    """Found by content: a file's name says nothing about what it holds."""
    if any(instance.release_dates) or flat_of(instance).features:
        return None
    for name, classic in _catalogue().items():
        if classic[:2] == (instance.n_jobs, instance.n_machines) and (
            load(name).jobs == instance.jobs
        ):
            return classic.best_known
    return None


def _unpadded(name: str) -> str:
    return re.sub(r"(?<=[a-z])[-_ 0]+(?=\d)", "", name)


@cache
def _catalogue() -> dict[str, Classic]:
    lines = (_DATA / "classics.csv").read_text(encoding="ascii").splitlines()
    rows = [line.split(",") for line in lines[1:]]
    return {name: Classic(*map(int, figures)) for name, *figures in rows}
