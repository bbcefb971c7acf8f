"""Which operations have begun, and what is known of them: from the floor, or from the old plan."""

import math
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from jsscore.model.units import Exact
from jsscore.replanning.context import Context
from jsscore.replanning.entry import Entry
from jsscore.replanning.reports import Report, Reports


class Claim(NamedTuple):
    """Of an operation that started before now."""

    machine: int
    start: Exact
    end: Exact | None  # that it had or is expected to have; None if that is to be worked out
    known: Entry | None  # the old plan's word, if that has it on this machine from this start
    report: Report | None = None
    ended_by: Exact | None = None  # where no end is given: when its machine began other work

    def is_running(self, now: Exact) -> bool:
        return self.ended_by is None and (self.end is None or self.end > now)


def claims_of(context: Context, reports: Reports | None) -> dict[int, Claim]:
    """By operation. With a table from the floor, the old plan only tells what was known before."""
    claims, followed, now = {}, context.followed, context.now
    for op, old_op in context.old_op.items():
        if followed and followed.entries[old_op].start < now:
            known = followed.at(old_op, now)
            end = known.end if known.end <= now else None
            claims[op] = Claim(context.machines.number(known.machine), known.start, end, known)
    if reports is None:
        return claims
    stored = set(filter(context.is_stored, claims))
    unedited = {context.new_op.get(old_op) for old_op in reports.unedited}
    for op in claims.keys() - reports.of.keys() - stored - unedited:
        del claims[op]
        context.note("planned to have begun, but not in the floor's table, so planned anew", op)
    n_to_come = len((unedited - {None}) - claims.keys())
    for op, report in reports.of.items():
        if report.has_begun(now):
            claims[op] = _reported(context, op, report, claims.get(op))
            continue
        cause = "without a start" if report.start is None else "with a start that is not before now"
        planned = context.planned(op)
        if claims.pop(op, None) and op in stored:
            context.note(f"taken as begun so far, but now reported {cause}, so planned anew", op)
        elif planned and report.start == planned.start:
            n_to_come += 1
        else:
            context.note(f"reported {cause}, so not begun, and planned anew", op)
    if n_to_come:
        what = "rows that only repeat the old plan's future start, so not begun, and planned anew"
        context.notes.add(what, str(n_to_come))
    _drop_impossible(context, claims, (claims.keys() & unedited) - stored)
    return _with_ends_in_turn(context, claims)


def _drop_impossible(context: Context, claims: dict[int, Claim], assumed: set[int]) -> None:
    """Unedited rows give way where the edited ones show that the work cannot have been done."""

    def end(op: int) -> Exact | float:
        return math.inf if claims[op].is_running(context.now) else claims[op].end or 0

    reported: dict[int, list[int]] = defaultdict(list)
    for op, claim in claims.items():
        reported[claim.machine] += [op] * bool(claim.report)
    turns = {old_op: turn for turn, old_op in enumerate(context.old.order if context.old else ())}
    for op in sorted(assumed, key=lambda op: turns[context.old_op[op]]):
        own = claims[op]
        ahead = (each for each in reported[own.machine] if claims[each].start <= own.start)
        before = (each for each in context.flat.predecessors(op) if each in context.old_op)
        if any(own.start < end(each) >= end(op) for each in ahead) or any(
            each not in claims or end(each) > end(op) for each in before
        ):
            del claims[op]
            context.note("unedited, but behind work that is reported late, so planned anew", op)


def _reported(context: Context, op: int, report: Report, old: Claim | None) -> Claim:
    """`old` is what the old plan says of it."""
    start = report.start or 0
    machine, end, planned = context.machines.number(report.machine), report.end, context.planned(op)
    known = old.known if old and old[:2] == (machine, start) else None
    is_partly_done = report.share is not None and report.share < 1
    if planned and end == planned.end and (planned.end > context.now or is_partly_done):
        end = None  # it only repeats what the plan expected
    if known and context.is_stored(op) and not report.row.has_end_column and report.share is None:
        end = known.end if known.end <= context.now else None
    if is_partly_done and end is not None and end <= context.now:
        context.note("reported as ended with pieces missing, which are not planned again", op)
    if planned and context.old and context.is_stored(op):
        had_finished = planned.end < context.old.now
        if not known or (had_finished and end != planned.end):
            context.note("stored otherwise until now, and corrected as reported", op)
    return Claim(machine, start, end, known, report)


def _with_ends_in_turn(context: Context, claims: dict[int, Claim]) -> dict[int, Claim]:
    """Work that is reported without an end is over once its machine has begun other work."""
    queues = defaultdict(list)
    for op in sorted(claims, key=lambda op: claims[op].start):
        queues[claims[op].machine].append(op)
    for queue in queues.values():
        for op, later in pairwise(queue):
            claim, next_start = claims[op], claims[later].start
            is_open = claim.report and claim.report.end is None and claim.report.share is None
            is_news = not (claim.known and claims[later].known and context.is_stored(later))
            if claim.end is None and is_open and is_news and claim.start < next_start:
                claims[op] = claim._replace(ended_by=next_start)
    return claims
