import threading
from functools import partial

import pytest

from jsscore import load
from jsscore.model.settings import Settings
from jsscore.search.pipeline import Ticket, execute
from jsscore.search.problem import Problem
from jsscore.search.run import Run
from oracles import DEFAULT


def run_on(threads):
    return Run(Problem(load("ft06"), DEFAULT), Settings(), 1, threads=threads)


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_in_order_a_plan_knows_the_same_on_any_number_of_threads(threads):
    merged, known = [], []

    def plan():
        for number in range(40):
            known.append(len(merged))
            yield Ticket(partial(int, number), merged.append)

    execute(plan(), run_on(threads), lag=4)
    assert merged == list(range(40))
    assert known == [max(number - 3, 0) for number in range(40)]


def test_out_of_order_a_slow_job_holds_up_no_other():
    merged, others_merged = [], threading.Event()

    def plan():
        yield Ticket(lambda: others_merged.wait(60) and "slow", merged.append)
        yield from (Ticket(partial(int, number), merged.append) for number in range(9))
        others_merged.set()

    execute(plan(), run_on(2), lag=2, in_order=False)
    assert merged == [*range(9), "slow"]


@pytest.mark.parametrize("in_order", [True, False])
def test_a_failure_stops_the_run_and_reaches_the_caller(in_order):
    run, plan = run_on(3), (Ticket(partial(divmod, 1, 5 - number), bool) for number in range(99))
    with pytest.raises(ZeroDivisionError):
        execute(plan, run, lag=4, in_order=in_order)
    assert run.stopped
