"""A shop with branching routes as one with assembly, which is the form that the search knows.

A *branch* is a run of operations that follow only each other. Each becomes a job whose parts are
the branches before it. An operation with a release of its own begins a branch, too. Only a job's
last branch counts in the objectives. Where several branches end a job, a closing operation of no
length follows them all, on a machine of its own.

Batch stores hold sequences of these branches, so the way of cutting and numbering must not change.
"""

from dataclasses import replace
from graphlib import TopologicalSorter
from typing import TypeVar

import numpy as np

from jsscore.model.arrays import Indices
from jsscore.model.flat import Flat

T = TypeVar("T")


def unbranched(flat: Flat, n_machines: int) -> Flat:
    if not (flat.follows or flat.operation_release):
        return flat
    flat = _with_closing_operations(flat, max(n_machines, int(flat.machine.max()) + 1))
    begins = flat.step == 0
    begins[[*flat.follows, *flat.operation_release]] = True
    begins[[earlier + 1 for own in flat.follows.values() for earlier in own]] = True
    heads, branch = np.flatnonzero(begins), (np.cumsum(begins) - 1).tolist()
    job, release = flat.job[heads], flat.release[flat.job[heads]]
    for op, time in flat.operation_release.items():
        release[branch[op]] = max(release[branch[op]], time)
    before = (flat.predecessors(op) for op in heads.tolist())
    parts = {at: tuple(branch[op] for op in own) for at, own in enumerate(before) if own}
    return replace(
        flat,
        first=np.append(heads, len(begins)).astype(np.int32),
        release=release,
        due=None if flat.due is None else flat.due[job],
        undated=None if flat.undated is None else flat.undated[job],
        weight=flat.weight[job],
        parts={at: parts[at] for at in TopologicalSorter(parts).static_order() if at in parts},
        follows={},
        unlinked=frozenset(),
        operation_release={},
        branch_of=job,
        first_release=flat.whole_release[job],
    )


def _with_closing_operations(flat: Flat, first_machine: int) -> Flat:
    ends: dict[int, list[int]] = {}
    for op in np.flatnonzero(~flat.has_successor).tolist():
        ends.setdefault(int(flat.job[op]), []).append(op)
    if not (jobs := [job for job, own in ends.items() if len(own) > 1]):
        return flat
    at = flat.first[1:][jobs]  # the operation before which each is put
    at_option = flat.first_option[at]
    op_number, option_number = (
        _renumbered(len(flat.wait), at),
        _renumbered(len(flat.cost), at_option),
    )

    def moved(values: dict[int, T], numbers: list[int] = op_number) -> dict[int, T]:
        return {numbers[old]: value for old, value in values.items()}

    follows = moved(flat.follows) | {op_number[flat.last[job]] + 1: (*ends[job],) for job in jobs}
    return replace(
        flat,
        first=flat.first + np.searchsorted(at, flat.first, side="right").astype(np.int32),
        first_option=np.cumsum([0, *np.insert(np.diff(flat.first_option), at, 1)], dtype=np.int32),
        machine=np.insert(flat.machine, at_option, first_machine + np.arange(len(jobs))),
        duration=np.insert(flat.duration, at_option, 0),
        cost=np.insert(flat.cost, at_option, 0),
        source=np.insert(flat.whole_options, at_option, -1),
        wait=np.insert(flat.wait, at, 0),
        family=moved(flat.family),
        needs=moved(flat.needs),
        option_needs=moved(flat.option_needs, option_number),
        overlap=moved(flat.overlap),
        unlinked=frozenset(op_number[op] for op in flat.unlinked),
        old_places=flat.old_places and flat.old_places.with_new(at, op_number),
        operation_release=moved(flat.operation_release),
        follows={op: tuple(op_number[each] for each in own) for op, own in follows.items()},
    )


def _renumbered(count: int, inserted_before: Indices) -> list[int]:
    old = np.arange(count)
    numbers: list[int] = (old + np.searchsorted(inserted_before, old, side="right")).tolist()
    return numbers
