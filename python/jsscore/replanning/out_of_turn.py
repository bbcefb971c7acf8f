"""Keeps the rest of a route in order where begun work did not wait for its turn.

A fact follows nothing, so what it should have waited for is handed on to the work behind it.
"""

from collections.abc import Set
from dataclasses import replace

from jsscore.model.entities import Job, Operation
from jsscore.model.units import Exact, rational
from jsscore.replanning.context import Context
from jsscore.replanning.entry import Entry


def mended(context: Context, job: int, own: Job, entries: dict[int, Entry]) -> Job:
    """That job, some of whose operations have begun."""
    flat, now = context.flat, context.now
    route, first = list(own.operations), int(flat.first[job])
    begun = {op - first: entries[op] for op in range(first, first + len(route)) if op in entries}
    before = [_predecessors(operation, step) for step, operation in enumerate(route)]
    ready = {step: entry.end + rational(route[step].wait) for step, entry in begun.items()}
    parts_are_late = not all(_is_complete(context, part, entries) for part in own.after)
    release = min(rational(own.release), *(entry.start for entry in begun.values()))
    overtaken_until = _overtaken_until(before, begun)
    for step, operation in enumerate(route):
        if step in begun:
            continue
        if step in overtaken_until:
            context.note("not begun though a later step has, so still to be done", first + step)
        passed, skipped = _behind_begun_work(before, step, begun.keys())
        after = {*before[step], *skipped}
        waits = [ready[each] for each in passed - after if not route[each].overlap]
        waits += [overtaken_until.get(step, 0), 0 if before[step] else rational(own.release)]
        if parts_are_late and after and after <= begun.keys():
            # Only an operation that follows no other waits for its job's parts.
            waits, after = [*waits, *(ready[each] for each in after)], set()
        usual = [ready[each] for each in after & begun.keys() if not route[each].overlap]
        if max(waits) > max(now, release, rational(operation.release), *usual):
            operation = replace(operation, release=max(waits))
        route[step] = (
            operation if after == set(before[step]) else replace(operation, after=(*after,))
        )
    return replace(own, operations=tuple(route), release=release)


def _predecessors(operation: Operation, step: int) -> tuple[int, ...]:
    return (step - 1,) * (step > 0) if operation.after is None else operation.after


def _overtaken_until(before: list[tuple[int, ...]], begun: dict[int, Entry]) -> dict[int, Exact]:
    """By step, where begun work follows it: when the last of that ends."""
    until: dict[int, Exact] = {}
    for step in reversed(range(len(before))):
        if step in begun or step in until:
            end = max(begun[step].end if step in begun else 0, until.get(step, 0))
            until |= {earlier: max(until.get(earlier, 0), end) for earlier in before[step]}
    return until


def _behind_begun_work(
    before: list[tuple[int, ...]], step: int, begun: Set[int]
) -> tuple[set[int], set[int]]:
    """Going back from a step through begun ones: those, and the others that they follow."""
    found, waiting = set[int](), list(before[step])
    while waiting:
        if (earlier := waiting.pop()) not in found:
            found.add(earlier)
            waiting += before[earlier] if earlier in begun else ()
    passed = {each for each in found if each in begun}
    return passed, found - passed


def _is_complete(context: Context, job: int, entries: dict[int, Entry]) -> bool:
    flat = context.flat
    return all(
        op in entries and entries[op].end + flat.exact_time(int(flat.wait[op])) <= context.now
        for op in range(*flat.first[job : job + 2])
    )
