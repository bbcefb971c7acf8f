"""Runs pieces of work on any number of threads, with the same result as on one.

Tickets are merged in the order in which they were planned, and only when `lag` of them are pending
or the planner asks for it. What the planner knows at each ticket thus never depends on timing.
Where a clock ends the run, that is lost anyway, and they are better merged as they finish.
"""

import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeAlias, TypeVar

from jsscore.search.run import REPORT_INTERVAL, Run

T = TypeVar("T")


@dataclass
class Ticket(Generic[T]):
    """One piece of work, and what to do with its result."""

    work: Callable[[], T]  # on any thread, beside other tickets
    merge: Callable[[T], None]  # one at a time


# A plan yields None to have the oldest pending ticket merged first.
Plan: TypeAlias = Iterator[Ticket[Any] | None]
_Pending: TypeAlias = tuple[Ticket[Any], list[Any]]  # with its outcome, once that is in


def execute(plan: Plan, run: Run, lag: int, *, in_order: bool = True) -> None:
    pipeline = _Pipeline(plan, run, lag, in_order)
    helpers = [threading.Thread(target=pipeline.serve) for _ in range(min(run.threads, lag) - 1)]
    for helper in helpers:
        helper.start()
    pipeline.serve()
    for helper in helpers:
        helper.join()
    if pipeline.failure:
        raise pipeline.failure


class _Pipeline:
    def __init__(self, plan: Plan, run: Run, lag: int, in_order: bool) -> None:
        self.plan, self.run, self.lag, self.in_order = plan, run, lag, in_order
        self.pending: list[_Pending] = []
        self.merge_first = False
        self.exhausted = False
        self.changed = threading.Condition()
        self.failure: BaseException | None = None

    def serve(self) -> None:
        try:
            while taken := self.take():
                ticket, outcome = taken
                outcome.append(ticket.work())
                with self.changed:
                    self.changed.notify_all()
        except BaseException as failure:
            self.run.stopped = True
            self.failure = self.failure or failure

    def take(self) -> _Pending | None:
        with self.changed:
            while not self.failure:
                if self.exhausted and not self.pending:
                    break
                must_wait = self.merge_first or self.exhausted or len(self.pending) == self.lag
                if (index := self.next_to_merge(must_wait)) is not None:
                    ticket, (outcome,) = self.pending.pop(index)
                    ticket.merge(outcome)
                    self.merge_first = False
                elif not must_wait:
                    if planned := self.next_ticket():
                        self.pending.append((planned, []))
                        return self.pending[-1]
                else:
                    self.changed.wait(REPORT_INTERVAL)
                    self.run.should_stop()  # keeps the callback going
            return None

    def next_to_merge(self, must_wait: bool) -> int | None:
        """Where it stands among the pending tickets."""
        if self.in_order:
            return 0 if must_wait and self.pending[0][1] else None
        return next((index for index, (_, outcome) in enumerate(self.pending) if outcome), None)

    def next_ticket(self) -> Ticket[Any] | None:
        try:
            ticket = next(self.plan)
        except StopIteration:
            self.exhausted = True
            return None
        self.merge_first = ticket is None and bool(self.pending)
        return ticket
