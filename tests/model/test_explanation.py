"""Explanations of plans that were worked out on paper, and their wording."""

import pytest

from general_shops import FEATURES, GeneralShop
from jsscore import Instance, SettingsError, solve
from jsscore.model.dates import span_text
from jsscore.model.explanation import Bottleneck, TimeSpent, Wait, alone, explain, ledger, queues

from .random_plans import schedule_of

DAYS = {"open": [(8, 16)], "period": 24}


def explained(jobs, starts, resources=None, **shop):
    shop.setdefault("job_names", [chr(ord("A") + job) for job in range(len(jobs))])
    staffing = {"resources": resources} if resources else {}
    return explain(schedule_of(Instance(jobs, **shop), starts, **staffing))


def one_after_another(count, **shop):
    """On one machine, and only the last is late."""
    due_dates, names = [*[None] * (count - 1), 1], list(map(str, range(count)))
    starts = [[job] for job in range(count)]
    return explained([[(0, 1)]] * count, starts, due_dates=due_dates, job_names=names, **shop)


def test_a_week_in_a_small_shop():
    # The saw has A until 14 and then B, which pauses overnight. The booth has C until 40.
    explanation = explained(
        [[(0, 6)], [(0, 4), {"options": [(1, 2)], "family": "red", "wait": 5}], [(1, 10)]],
        [[8], [14, 43], [30]],
        machine_names=["Saw", "Booth"],
        release_dates=[0, 9, 30],
        due_dates=[20, 24, None],
        calendars=[{"machines": [0], **DAYS}],
        setups=[{"machines": [1], "times": [("", "red", 3)]}],
        unit="hour",
    )
    a, b, c = explanation.orders
    waits = Wait("machine", "Booth", 6, (("C", 6),)), Wait("machine", "Saw", 5, (("A", 5),))
    assert b.time == TimeSpent(
        material=9, parts=0, last_part=None, waits=waits, closed=16, work=6, setups=3, resting=5, past=0, idle=0
    )  # fmt: skip
    assert (b.lateness, b.alone, b.late_alone) == (26, 20, False)
    assert explanation.late == (b,)
    assert [order.latest_start for order in explanation.orders] == [10, 36, 30]
    assert (str(a), str(c), a.reason) == ("Order A is on time.", "Order C has no due date.", "")
    assert str(explanation).splitlines() == [
        "1 of 3 orders is late, by 1 d 2 h.",
        "The bottleneck is machine Booth, which holds up 1 late order and is busy for 30% of its open time.",
        "Order B is late by 1 d 2 h. It waits 9 h for material, 6 h for machine Booth (behind C) and "
        "5 h for machine Saw (behind A); it takes 9 h of work and set-ups, 5 h of resting and 16 h of "
        "closed time. Alone in the shop it would be on time.",
    ]


def test_the_bottleneck_of_a_line_is_its_slowest_machine_and_not_where_orders_wait_longest():
    starts = [[3 * job, 3 + 5 * job] for job in range(4)]
    explanation = explained([[(0, 3), (1, 5)]] * 4, starts, due_dates=[10] * 4)
    assert [wait.name for wait in explanation.late[0].time.waits] == ["0", "1"]
    assert explanation.bottleneck == Bottleneck("machine", "1", 20 / 23, 2 + 4 + 6, 3)


def test_what_delays_a_part_is_the_bottleneck_of_its_assembly():
    explanation = explained(
        [[(0, 5)], [(0, 2)], [(1, 1)], [(1, 2)], [(2, 9)]],
        [[0], [5], [0], [7], [0]],
        after=[[], [], [], [1, 2], []],
        release_dates=[0, 0, 0, 3, 0],
        due_dates=[None, None, None, 6, None],
    )
    (order,) = explanation.late
    assert (order.time.material, order.time.parts, order.time.last_part) == (3, 4, "B")
    assert order.reason.startswith("It waits 4 for its part B and 3 for material; it takes 2 of")
    assert (order.alone, order.late_alone) == (5, False)
    assert explanation.bottleneck == Bottleneck("machine", "0", 7 / 9, 0, 1)


@pytest.mark.parametrize(("tools", "kind"), [([], "worker"), ([0], "tool")])
def test_a_queue_waits_for_the_resource_that_its_first_order_lacks(tools, kind):
    def staffed(machine, duration):
        return [{"options": [(machine, duration)], "needs": [{"any": [0]}]}]

    explanation = explained(
        [staffed(0, 8), staffed(1, 2), [(1, 1)]],
        [[0], [8], [10]],
        [[[0]], [[0]], [[]]],
        resource_names=["R"],
        labels={"tools": tools},
        due_dates=[None, None, 5],
    )
    waits = Wait(kind, "R", 8, (("A", 8),)), Wait("machine", "1", 2, (("B", 2),))
    assert explanation.late[0].time.waits == waits
    assert explanation.bottleneck == Bottleneck(kind, "R", 10 / 11, 8, 1)


def test_with_none_late_the_busiest_is_that_with_the_least_open_time_to_spare_from_now():
    # Machine 0 has had the most work and machine 1 has the most left, but machine 2 closes.
    explanation = explained(
        [[(0, 22)], [(1, 9)], [(2, 3)]],
        [[0], [27], [32]],
        calendars=[{"machines": [2], **DAYS}],
        due_dates=[50, 50, 50],
        now=20,
        kept=[(0, 0, 0, 0)],
    )
    assert explanation.bottleneck == Bottleneck("machine", "2", 3 / 4, 0, 0)
    assert (
        str(explanation) == "No order is late.\nThe busiest is machine 2, at 75% of its open time."
    )


def test_a_plan_that_is_over_has_no_bottleneck():
    explanation = explained([[(0, 2)]], [[3]], due_dates=[4], now=9, kept=[(0, 0, 0, 3)])
    assert explanation.bottleneck is None
    assert str(explanation).splitlines()[1:] == [
        "Order A is late by 1. It waits 3 before now; it takes 2 of work. "
        "It would be late even alone in the shop."
    ]


def test_frozen_work_has_not_begun_and_may_be_held_back():
    (order,) = explained([[(0, 2)]], [[7]], due_dates=[8], now=3, kept=[(0, 0, 0, 7)]).orders
    assert (order.time.past, order.time.idle, order.latest_start, order.alone) == (3, 4, 7, 5)


def test_a_shop_without_due_dates_has_latest_starts_that_keep_its_completions():
    explanation = explained([[(0, 1.5), (1, 1)], [(1, 4.25)]], [[0, 4.25], [0]])
    assert [order.latest_start for order in explanation.orders] == [2.75, 0]
    assert explanation.headline == "No order has a due date."


def test_decimal_times_are_worded_without_noise():
    explanation = explained([[(0, 0.1)], [(0, 0.1)]], [[0], [0.1]], due_dates=[0, 0])
    assert explanation.headline == "2 of 2 orders are late, by 0.3 in all and 0.2 at most."


def test_a_name_that_says_its_kind_is_not_given_it_twice():
    names = {"job_names": ["Order 7"], "machine_names": ["Machine 3"]}
    explanation = explained([[(0, 1)]], [[0]], **names)
    assert str(explanation.orders[0]) == "Order 7 has no due date."
    assert explanation.bottleneck_text == "The busiest is Machine 3, at 100% of its open time."


def test_an_order_whose_branches_compete_may_stay_undecided():
    branches = [(0, 2), {"options": [(0, 2)], "after": []}]
    (order,) = explained([branches], [[0, 2]], due_dates=[3]).orders
    assert (order.alone, order.late_alone) == (4, None)
    assert order.reason == "It waits 2 for machine 0 (behind its own steps); it takes 2 of work."


def test_an_order_with_a_great_many_parts_stays_undecided():
    count = alone.MAX_OPERATIONS_OF_PARTS + 2
    (order,) = one_after_another(count, after=[[], *([job] for job in range(count - 1))]).late
    assert (order.alone, order.late_alone, order.time.parts) == (None, None, count - 1)


def test_a_long_queue_is_timed_in_full_but_named_in_part():
    count = 2 * queues.MAX_LOOK_BACK
    (order,) = one_after_another(count).late
    (wait,) = order.time.waits
    assert (wait.time, len(wait.behind)) == (count - 1, ledger.MAX_BEHIND)
    assert "and others)" in order.reason


def test_a_long_queue_for_a_worker_is_timed_in_full():
    count = 2 * queues.MAX_HOLDERS
    jobs = [[{"options": [(job, 1)], "needs": [{"any": [0]}]}] for job in range(count)]
    starts, due_dates = [[job] for job in range(count)], [*[None] * (count - 1), 1]
    shop = {"resource_names": ["Ann"], "due_dates": due_dates}
    ((wait,),) = (
        order.time.waits for order in explained(jobs, starts, [[[0]]] * count, **shop).late
    )
    assert (wait.name, wait.time, {time for _, time in wait.behind}) == ("Ann", count - 1, {1})


def test_a_terminal_gets_the_worst_few_and_no_control_characters():
    names = [f"\x1b[{job}m" for job in range(9)]
    starts = [[job] for job in range(9)]
    text = str(explained([[(0, 1)]] * 9, starts, due_dates=[0] * 9, job_names=names))
    assert [line[:13] for line in text.splitlines()[2:]] == [
        rf"Order \x1b[{job}m" for job in (8, 7, 6)
    ]


@pytest.mark.parametrize("seed", range(6))
def test_the_times_add_up_in_every_point_that_the_search_finds(seed):
    shop = GeneralShop(seed, FEATURES, jobs=12, machines=4, steps=4, scale=1000).instance
    objectives = ("mean_tardiness", "mean_earliness")
    for schedule in solve(shop, objectives=objectives, evaluations=100, seed=1, threads=1).front:
        explanation = explain(schedule)
        assert sum(order.lateness for order in explanation.late) / 12 == pytest.approx(
            schedule.values[0]
        )
        for order in explanation.late:
            assert sum(order.time.shares.values()) == order.completion
            assert min(order.time.shares.values()) >= 0
        for order, starts in zip(explanation.orders, schedule.starts, strict=True):
            assert order.latest_start >= min(starts)


def test_only_a_schedule_can_be_explained():
    with pytest.raises(SettingsError, match=r"needs a Schedule, such as result\.front\[0\]"):
        explain([[0]])


@pytest.mark.parametrize(
    ("time", "unit", "text"),
    [
        (76, "hour", "3 d 4 h"),
        (2, "day", "2 d"),
        (0.5, "day", "12 h"),
        (1469, "minute", "1 d"),
        (1470, "minute", "1 d 1 h"),
        (1439.6, "minute", "1 d"),
        (1439, "minute", "23 h 59 min"),
        (3599.5, "second", "1 h"),
        (1.5, "minute", "1 min 30 s"),
        (59.6, "second", "1 min"),
        (45, "second", "45 s"),
        (0.001, "second", "0.001 s"),
        (0, "hour", "0 h"),
        (-90, "minute", "-1 h 30 min"),
        (1234567, None, "1234567"),
        (0.00001, None, "0.00001"),
    ],
)
def test_spans_of_time_in_words(time, unit, text):
    assert span_text(time, unit) == text
