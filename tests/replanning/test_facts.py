"""What has happened stays as it was, and is never refused."""

import datetime
import json
from pathlib import Path

import openpyxl
import pytest

import jsscore
from fronts import faults
from jsscore import Instance, InstanceError, ReadError, Result, SettingsError, check
from jsscore.model.instance import with_changes

QUICK = {"objectives": "mean_flow_time", "seed": 1, "evaluations": 500}
TWO = Instance([[(0, 10)], [(0, 5)]], job_names=["A", "B"], machine_names=["Saw"], release_dates=[0, 1])  # fmt: skip


def solve(shop):
    return jsscore.solve(shop, **QUICK | {"objectives": "makespan"})


@pytest.fixture
def replan(tmp_path):
    """Every result is checked, and goes through a file."""

    def replan(shop, old, now, *floor, **options):
        begun = [dict(zip(("job", "step", "machine", "start", "end"), row, strict=True)) if isinstance(row, tuple) else row for row in floor]  # fmt: skip
        result = jsscore.replan(shop, old, now=now, **{"begun": begun or None} | QUICK | options)
        assert faults(result.instance, result.objectives, result.front) == []
        result.save(tmp_path / "result.json")
        return Result.load(tmp_path / "result.json")

    return replan


def spans(result):
    return {
        (row["job"], row["label"]): (row["start"], row["end"]) for row in result.front[0].rows()
    }


def said(result, words):
    return any(words in line for line in result.changes)


def route(*steps, machines=("Saw", "Drill", "Mill", "Paint")):
    """One job "A" of (label, machine, duration)."""
    labels = {"steps": [[step[0] for step in steps]]}
    return Instance([[step[1:] for step in steps]], job_names=["A"], machine_names=machines, labels=labels)  # fmt: skip


def pieces(quantity, *machines):
    return jsscore.read({
        "Orders": [{"order": "A", "product": "peg", "quantity": quantity}],
        "Routings": [{"product": "peg", "machine": each, "unit time": 6} for each in machines],
    })  # fmt: skip


STEPS = (("10", 0, 10), ("20", 1, 10), ("30", 2, 10))


@pytest.mark.parametrize("again", [(), (("A", 1, "Saw", 0, 100),)], ids=["alone", "reported again"])
def test_a_reported_delay_outlasts_any_number_of_replans(replan, again):
    result = replan(TWO, solve(TWO), 20, ("A", 1, "Saw", 0, 100))
    for now in (30, 31, 99, 102, 200):
        result = replan(TWO, result, now, *again if now < 100 else ())
        assert spans(result) == {("A", "1"): (0, 100), ("B", "1"): (100, 105)}


def test_the_checker_holds_the_future_to_the_facts(replan):
    shop = replan(TWO, solve(TWO), 20, ("A", 1, "Saw", 0, 100)).instance
    assert check(shop, [[0], [100]]) == []
    assert "ends at 100" in check(shop, [[0], [30]])[0]
    assert "must stay at 0" in check(shop, [[1], [101]])[0]
    down = with_changes(shop, calendars=[{"closed": [(50, 60)]}])
    assert "80 of work that is left take until 110" in check(down, [[0], [100]])[0]


def test_a_reported_end_moves_with_a_later_breakdown_but_not_with_the_same_news_in_the_tables(
    replan,
):
    result = replan(TWO, solve(TWO), 20, ("A", 1, "Saw", 0, 100))
    down = with_changes(TWO, calendars=[{"closed": [(50, 60)]}])
    assert spans(replan(down, result, 30))["A", "1"] == (0, 110)
    assert spans(replan(with_changes(TWO, jobs=[[(0, 100)], [(0, 5)]]), result, 30))["A", "1"] == (0, 100)  # fmt: skip


def test_an_expected_end_in_closed_time_stands(replan):
    shop = with_changes(TWO, calendars=[{"closed": [(50, 200)]}])
    result = replan(shop, None, 20, ("A", 1, "Saw", 0, 100))
    assert spans(replan(shop, result, 30))["A", "1"] == (0, 100)


def test_downtime_before_a_later_origin_is_not_forgotten(replan):
    def shop(origin, closed):
        calendars = [{"machines": [0], "closed": closed}]
        return Instance([[(0, 30), (1, 1)]], calendars=calendars, origin=origin, unit="hour")

    result = replan(
        shop("2027-01-05", []), solve(shop("2027-01-04", [(8, 18)])), "2027-01-05T07:00"
    )
    assert result.front[0].starts == [[0, 40]]


def test_downtime_that_is_entered_afterwards_holds_up_the_plan_that_was_followed(replan):
    result = replan(with_changes(TWO, calendars=[{"closed": [(4, 24)]}]), solve(TWO), 28)
    assert spans(result) == {("A", "1"): (0, 30), ("B", "1"): (30, 35)}
    assert said(result, 'held it up: "Saw"')


PAINTED = Instance([[{"options": [(0, 10)], "family": "red"}]], job_names=["A"], setups=[{"times": [(None, "red", 60), ("red", "blue", 7), ("red", "red", 3)]}])  # fmt: skip


def test_a_set_up_goes_on_after_a_breakdown_from_where_it_was(replan):
    down, result = with_changes(PAINTED, calendars=[{"closed": [(10, 60)]}]), solve(PAINTED)
    for now in (10, 40, 70, 109, 115):
        result = replan(down, result, now, objectives="makespan,total_setup_time")
        assert (result.front[0].starts, result.front[0].values) == ([[110]], (120, 60))


def test_a_machine_stays_set_up_for_an_order_that_is_gone(replan):
    other = with_changes(PAINTED, jobs=[[{"options": [(0, 1)], "family": "blue"}]], job_names=["B"])
    for now, start in ((20, 67), (65, 72), (500, 507)):  # in its set-up, in its work, and after it
        assert replan(other, solve(PAINTED), now).front[0].starts == [[start]]


@pytest.mark.parametrize("file", ["plan.xlsx", "schedules/point-001.csv"])
def test_the_untouched_work_lists_change_nothing_during_a_set_up(replan, tmp_path, file):
    result = solve(PAINTED)
    for now in (30, 59):
        result.write(tmp_path / "plan")
        result = replan(PAINTED, result, now, begun=tmp_path / "plan" / file)
        assert result.front[0].starts == [[60]]


def test_a_set_up_that_the_floor_does_not_report_has_not_begun(replan):
    assert replan(PAINTED, solve(PAINTED), 59, ("A", 1, "0", None, None)).front[0].starts == [[119]]
    late = {"job": "A", "step": 1, "machine": "0", "set-up from": 20, "start": 80}
    assert replan(PAINTED, solve(PAINTED), 59, late).front[0].starts == [[80]]


def test_every_list_of_a_folder_is_read(replan, tmp_path):
    shop = Instance([[(0, 5)], [(1, 5)]], job_names=["A", "B"], machine_names=["Saw", "Drill"])
    (folder := tmp_path / "floor").mkdir()
    for job, machine in (("A", "Saw"), ("B", "Drill")):
        (folder / f"{machine}.csv").write_text(f"job,step,start,end\n{job},1,1,50\n")
    assert set(spans(replan(shop, solve(shop), 9, begun=folder)).values()) == {(1, 50)}


def test_an_inserted_step_is_still_to_be_done(replan):
    today = route(STEPS[0], ("15", 3, 4), *STEPS[1:])
    result = replan(today, solve(route(*STEPS)), 18)
    expected = {"10": (0, 10), "20": (10, 20), "15": (20, 24), "30": (24, 34)}
    assert said(result, 'still to be done: job "A", step 15')
    for each in (result, replan(today, result, 22), replan(today, result, 99)):
        assert {label: span for (_, label), span in spans(each).items()} == expected


@pytest.mark.parametrize("labels", [("10", "20", "30"), ("1", "2", "3"), (None,) * 3])
def test_the_row_of_a_finished_step_may_be_deleted(replan, labels):
    steps = [(label, *step[1:]) for label, step in zip(labels, STEPS, strict=True)]
    assert replan(route(*steps[1:]), solve(route(*steps)), 15).front[0].starts == [[10, 20]]


@pytest.mark.parametrize("steps", [(10, 20), ("10", "20"), (1, 2)], ids=str)
def test_the_floor_gives_labels_or_places(replan, steps):
    shop = route(*STEPS)
    floor = (("A", steps[0], "Saw", 0, 9), ("A", steps[1], "Drill", 9, 40))
    assert replan(shop, solve(shop), 18, *floor).front[0].starts == [[0, 9, 40]]
    with pytest.raises(ReadError, match='has no step "7"; it has "10", "20", "30"'):
        replan(shop, solve(shop), 18, ("A", 7, "Saw", 0, 9))


def test_the_machine_tells_a_label_from_a_place(replan):
    shop = route(("2", 0, 1), ("1", 1, 4))
    assert replan(shop, None, 1, ("A", 2, "Saw", 0, 3)).front[0].starts == [[0, 3]]
    assert replan(shop, None, 1, ("A", 1, "Saw", 0, 3)).front[0].starts == [[0, 3]]


def unnamed(*quantities, names=()):
    orders = [{"product": "peg", "quantity": each} for each in quantities]
    orders = [row | {"order": name} for row, name in zip(orders, names, strict=False)] or orders
    return jsscore.read({"Orders": orders, "Routings": [{"product": "peg", "machine": "Saw", "unit time": 1}]})  # fmt: skip


def test_orders_without_names_are_matched_by_their_content(replan):
    old = jsscore.solve(unnamed(10, 20, 30), **QUICK)
    assert replan(unnamed(20, 30), old, 15).front[0].starts == [[10], [30]]
    assert replan(unnamed(30), old, 35).front[0].starts == [[30]]
    floor = (("peg #1", 1, "Saw", 0, 10), ("peg #2", 1, "Saw", 10, 50))
    assert replan(unnamed(20, 30), old, 15, *floor).front[0].starts == [[10], [50]]


def test_like_orders_without_names_need_an_order_column(replan):
    old = jsscore.solve(unnamed(10, 10, 10), **QUICK)
    with pytest.raises(InstanceError, match="add an order column"):
        replan(unnamed(10, 10), old, 15)
    named = unnamed(10, 10, names=["peg #1", "peg #2"])
    assert replan(named, old, 15).front[0].starts == old.front[0].starts[:2]


def test_jobs_that_are_only_numbered_are_matched_by_their_content(replan):
    jobs = [[(0, 10)], [(0, 20)], [(0, 30)]]
    old = jsscore.solve(Instance(jobs), **QUICK)
    assert replan(Instance(jobs[1:]), old, 15).front[0].starts == [[10], [30]]


def test_work_without_an_end_is_still_running(replan):
    result = replan(TWO, solve(TWO), 50, ("A", 1, "Saw", 0, None))
    assert spans(result) == {("A", "1"): (0, 50), ("B", "1"): (50, 55)}
    assert said(result, "still running")


def test_work_without_an_end_is_over_once_its_machine_has_gone_on(replan):
    result = replan(TWO, None, 14, ("A", 1, "Saw", 0, None), ("B", 1, "Saw", 12, None))
    assert spans(result) == {("A", "1"): (0, 10), ("B", "1"): (12, 17)}
    assert said(result, "taken as finished")


@pytest.mark.parametrize(("quantity", "end"), [(20, 180), (40, 240), (60, 360)])
def test_running_work_follows_its_quantity_but_never_ends_before_now(replan, quantity, end):
    assert replan(pieces(quantity, "Saw"), solve(pieces(50, "Saw")), 180).front[0].ends == [[end]]


@pytest.mark.parametrize("done", [{"pieces done": 10}, {"per cent done": 20}], ids=str)
def test_what_is_done_gives_the_rest(replan, done):
    shop, row = pieces(50, "Saw"), {"job": "A", "step": 1, "machine": "Saw", "start": 0, "end": 300}
    result = replan(shop, solve(shop), 180, row | done)
    assert result.front[0].ends == replan(shop, result, 400).front[0].ends == [[420]]
    if "pieces done" in done:
        assert result.instance.facts["operations"][0]["pieces"] == 10
        assert replan(pieces(60, "Saw"), result, 200).front[0].ends == [[480]]


def test_a_raised_quantity_leaves_a_finished_step_as_it_was(replan):
    result = replan(pieces(20, "Saw", "Drill"), solve(pieces(10, "Saw", "Drill")), 70)
    assert result.front[0].ends == [[60, 180]]
    assert said(result, 'left as it was though its duration has changed: job "A", step 1')


@pytest.mark.parametrize(
    ("floor", "starts"),
    [
        ([("A", 10, "Saw", 0, 6), ("A", 20, "Drill", 6, 16)], [0, 6, 16]),
        ([("A", 10, "Saw", 4, 10), ("A", 20, "Drill", 10, 20)], [4, 10, 20]),
        ([("A", 10, "Saw", 0, 30), ("A", 20, "Drill", 5, 11)], [0, 5, 30]),
        ([("A", 10, "Paint", 0, 3), ("A", 20, "Paint", 2, 13)], [0, 2, 13]),
    ],
    ids=["ended early", "began late and ended on time", "before the step before", "on another machine"],
)  # fmt: skip
def test_ordinary_events_are_kept_through_later_replans(replan, floor, starts):
    result = replan(shop := route(*STEPS), solve(shop), 12, *floor)
    for now in (12, 14, 50):
        assert (result := replan(shop, result, now)).front[0].starts == [starts]


def test_work_may_begin_before_its_shift_and_before_time_0(replan):
    calendars = [{"open": [(8, 16)], "period": 24, "pausing": False}]
    shop = with_changes(TWO, jobs=[[(0, 4)], [(0, 5)]], calendars=calendars, origin="2027-01-05", unit="hour")  # fmt: skip
    assert spans(replan(shop, solve(shop), 9, ("A", 1, "Saw", 7, 11)))["A", "1"] == (7, 11)
    eve = replan(shop, solve(shop), 9, ("A", 1, "Saw", "2027-01-04 15:00", "2027-01-05 11:00"))
    assert (eve.instance.origin, spans(eve)["A", "1"]) == ("2027-01-04T00:00", (15, 35))


def test_a_machine_whose_count_changes_is_the_same(replan):
    def shop(count):
        operations = [{"job": job, "machine": "Lathe", "duration": 10} for job in "ABC"]
        return jsscore.read({"Operations": operations, "Machines": [{"machine": "Lathe", "count": count}]})  # fmt: skip

    two = replan(shop(2), solve(shop(1)), 4)
    assert sorted((row["machine"], row["start"]) for row in two.front[0].rows()) == [("Lathe #1", 0), ("Lathe #1", 10), ("Lathe #2", 4)]  # fmt: skip
    assert (said(two, 'machines added: "Lathe #2"'), said(two, "gone")) == (True, False)
    one = replan(shop(1), two, 6)
    assert sorted((row["machine"], row["end"]) for row in one.front[0].rows()) == [("Lathe", 10), ("Lathe", 20), ("Lathe #2", 14)]  # fmt: skip


def test_the_date_order_holds_for_now_and_the_floor(replan):
    shop = with_changes(TWO, origin="2027-01-01", unit="day")
    for order, now, start in (("dmy", 33, 32), ("mdy", 60, 32)):
        result = replan(
            shop, None, "03/02/2027", ("A", 1, "Saw", "02/02/2027", None), date_order=order
        )
        assert (result.instance.now, spans(result)["A", "1"][0]) == (now, start)


def test_a_future_start_is_said_and_takes_back_what_was_assumed(replan):
    result = replan(
        TWO, replan(TWO, solve(TWO), 4), 5, ("A", 1, "Saw", 8, 18), ("B", 1, "Saw", 18, 23)
    )
    assert result.instance.kept == ()
    assert said(
        result, 'now reported with a start that is not before now, so planned anew: job "A"'
    )
    assert said(result, 'so not begun, and planned anew: job "B", step 1')


def test_overlapped_work_waits_for_a_delayed_step(replan):
    shop = Instance([[{"options": [(0, 10)], "overlap": (2, 2)}, (1, 10), (2, 1)]], job_names=["A"])
    result = replan(shop, solve(shop), 5, ("A", 1, "0", 0, 30), ("A", 2, "1", 2, 12))
    for each in (result, replan(shop, result, 20)):
        assert each.front[0].ends == [[30, 32, 33]]


def test_an_assembly_that_began_too_soon_goes_on_only_after_its_parts(replan):
    shop = Instance([[(0, 10)], [(1, 2), (1, 2)]], job_names=["A", "B"], after=[[], [0]])
    assert replan(shop, None, 3, ("B", 1, "1", 0, 2)).front[0].starts == [[3], [0, 13]]


def test_time_cannot_go_back_behind_facts(replan):
    with pytest.raises(SettingsError, match="now, 3, is before 4"):
        replan(TWO, replan(TWO, solve(TWO), 4), 3)


@pytest.mark.parametrize(
    ("floor", "message"),
    [
        ([("A", 1, "Sow", 0, 3)], 'has no machine "Sow"'),
        ([("A", 1, "Saw", 3, 2)], "ends before it starts"),
        ([("A", 1, "Saw", 0, 3), ("A", 1, "Saw", 0, 4)], "stands twice"),
        ([("A", 1, "Saw", -1, 3)], "before time 0"),
        ([{"job": "A", "step": 1, "start": 0, "pieces done": 2}], "has no quantity"),
        ([{"job": "A", "step": 1, "start": None, "per cent done": 20}], "needs a start"),
    ],
)
def test_a_row_that_cannot_be_true_is_refused(replan, floor, message):
    with pytest.raises(ReadError, match=message):
        replan(TWO, solve(TWO), 5, *floor)


@pytest.mark.parametrize(
    ("facts", "message"),
    [
        ({"operations": []}, "needs an entry"),
        ({"operations": [{"job": 1, "operation": 0, "end": 9}]}, r"operations\[0\]: it must .* be kept"),
        ({"operations": [{"job": 0, "operation": 0}]}, "end None is not a number"),
        ({"operations": [{"job": 0, "operation": 0, "end": 9, "head": 12}]}, "must lie between"),
        ({"operations": [{"job": 0, "operation": 0, "end": 9, "left": 5}]}, "cannot be done"),
        ({"operations": [{"job": 0, "operation": 0, "end": 9, "released": [1]}]}, "its 0 resources"),
        ({"machines": [{"machine": 0, "left": 2}]}, "a start before now"),
        ({"jobs": []}, 'key "jobs"'),
    ],
)  # fmt: skip
def test_malformed_facts_are_refused_by_place(facts, message):
    with pytest.raises(InstanceError, match=f"facts.*{message}"):
        with_changes(TWO, now=5, kept=[(0, 0, 0, 0)], facts=facts)


def test_a_delay_that_the_last_release_stored_is_kept_and_its_steps_find_their_labels(
    replan, tmp_path
):
    """It has no facts and no labels, and gives a delayed operation the longer duration."""
    jobs = [[(0, 100), (1, 10), (2, 10)]]
    names = {"job_names": ["A"], "machine_names": ["Saw", "Drill", "Mill", "Paint"]}
    document = json.loads(solve(Instance(jobs, **names, now=20, kept=[(0, 0, 0, 0)])).to_json())
    assert document["format"] == 2
    (tmp_path / "old.json").write_text(json.dumps(document | {"version": "0.5.0"}))
    today = route(("2", 0, 10), ("3", 1, 10), ("4", 2, 10))
    assert replan(today, Result.load(tmp_path / "old.json"), 30).front[0].starts == [[0, 100, 110]]


def test_a_replan_follows_the_point_that_was_written(cli):
    cli("solve", "ft06", "--seed", 1, "--point", 1, "--out", "monday")
    old = Result.load("monday/result.json")
    assert old.front[0] != old.balanced()
    run = cli("solve", "ft06", "--replan", "monday/result.json", "--now", 30, "--json", "--evaluations", 10)  # fmt: skip
    begun = {(j, k, t) for j, row in enumerate(old.front[0].starts) for k, t in enumerate(row) if t < 30}  # fmt: skip
    assert {(j, k, t) for j, k, _, t in json.loads(run.out)["instance"]["kept"]} == begun


def test_from_the_template_to_a_plan_and_by_its_edited_work_lists_to_the_next(cli):
    cli("template", "shop.xlsx")
    flags = ("--objectives", "makespan,weighted_tardiness", "--seed", 1, "--evaluations", 20_000)
    assert cli("solve", "shop.xlsx", *flags, "--out", "monday").code == 0
    book = openpyxl.load_workbook("monday/plan.xlsx")
    header, *rows = book["Work lists"].iter_rows()
    column = {cell.value: at for at, cell in enumerate(header)}
    now = datetime.datetime(2027, 1, 4, 7, 30)
    [delayed, *_] = begun = [row for row in rows if row[column["start"]].value < now]
    delayed[column["start"]].value += datetime.timedelta(minutes=20)
    book.save("floor.xlsx")
    replanning = ("--replan", "monday/result.json", "--begun", "floor.xlsx", "--now", now.isoformat())  # fmt: skip
    run = cli("solve", "shop.xlsx", *flags, *replanning, "--out", "later", "--json")
    assert "of 17 operations, which had begun by 2027-01-04 07:30" in run.err
    starts = sorted(entry[3] for entry in json.loads(run.out)["instance"]["kept"] if entry[3] < 30)
    assert (len(starts), starts[-1]) == (len(begun), 20)
    assert cli("check", "later/result.json").code == 0
    assert jsscore.read("shop.xlsx") != jsscore.read("later/result.json")
    assert Path("later/plan.xlsx").exists()


def test_news_of_other_work_leaves_an_interrupted_operation_running(replan):
    shop = Instance([[(0, 10)], [(0, 2)], [(0, 5)], [(1, 5)]], job_names=list("ABCD"))
    result = replan(shop, None, 20, ("A", 1, "0", 0, 300), ("B", 1, "0", 10, 12))
    assert replan(shop, result, 30, ("D", 1, "1", 22, 27)).front[0].starts == [
        [0],
        [10],
        [300],
        [22],
    ]


@pytest.mark.parametrize(
    ("old", "today", "starts"),
    [
        ([(0, 10), (1, 10), (2, 10)], [(1, 10), (2, 10), (3, 10)], [10, 20, 30]),
        ([(0, 10), (0, 50), (2, 10)], [(0, 50), (2, 10)], [10, 60]),
        ([(0, 10), (0, 10), (0, 10)], [(0, 10), (0, 10)], [10, 20]),
        ([(0, 10), (1, 10), (2, 10)], [(0, 10), (1, 10), (3, 10)], [0, 10, 20]),
    ],
    ids=["shifted", "one machine", "alike", "another machine"],
)
@pytest.mark.parametrize("gets_labels", [False, True])
def test_steps_without_labels_go_by_their_content(replan, old, today, starts, gets_labels):
    plan = solve(route(*((None, *step) for step in old)))
    steps = [
        (f"{10 * place}" if gets_labels else None, *step) for place, step in enumerate(today, 1)
    ]
    assert replan(route(*steps), plan, 15).front[0].starts == [starts]


def test_a_begun_order_without_a_name_is_not_taken_for_quite_another(replan):
    def shop(**order):
        routing = [{"product": "peg", "machine": "Saw", "unit time": 1}]
        return jsscore.read({"Orders": [{"product": "peg", **order}], "Routings": routing})

    old = solve(shop(quantity=10, due=30))
    assert replan(shop(quantity=20, due=30), old, 5).front[0].ends == [[20]]
    with pytest.raises(InstanceError, match="add an order column"):
        replan(shop(quantity=80, due=500), old, 15)


def test_a_shop_with_facts_needs_its_old_plan(replan):
    with pytest.raises(SettingsError, match="begun work of its own"):
        replan(replan(TWO, solve(TWO), 4).instance, None, 6)


def test_downtime_from_before_the_old_plan_is_pointed_out(replan):
    today = with_changes(TWO, calendars=[{"closed": [(1, 3)]}])
    assert said(
        replan(today, replan(TWO, solve(TWO), 4), 6), 'changes no fact without --begun: "Saw"'
    )


def test_facts_and_frozen_work_survive_a_coarser_unit(replan):
    minutes = Instance([[(0, 20)], [(0, 20)], [(0, 20)]], job_names=list("ABC"), unit="minute")
    old = replan(minutes, solve(minutes), 10, freeze=60)
    hours = with_changes(minutes, jobs=[[(0, 0.333333)]] * 3, unit="hour")
    assert replan(hours, old, 0.25).front[0].makespan == pytest.approx(1, abs=1e-5)


def test_the_published_method_replans_where_nothing_has_begun(replan):
    assert replan(TWO, solve(TWO), 0, method="paper", evaluations=None).front[0].values == (10.5,)


def test_running_work_holds_its_worker_and_needs_the_worker_there():
    shop = Instance([[{"options": [(0, 10)], "needs": [{"any": [0]}]}]])
    fact = {"job": 0, "operation": 0, "end": 10, "left": 5}
    running = {"now": 5, "kept": [(0, 0, 0, 0, 0, [0])]}
    with pytest.raises(InstanceError, match='releases "0" too soon'):
        with_changes(shop, **running, facts={"operations": [fact | {"released": [1]}]})
    away = with_changes(shop, **running, facts={"operations": [fact]}, calendars=[{"resources": [0], "closed": [(6, 9)]}])  # fmt: skip
    assert "take until 13" in check(away, {"starts": [[0]], "resources": [[[0]]]})[0]


LINE = Instance([[(0, 10), (1, 10)], [(0, 10), (1, 10)]], job_names=["A", "B"], machine_names=["Saw", "Drill"], release_dates=[0, 1], origin="2027-01-04", unit="minute")  # fmt: skip


def edited(result, folder, **ends):
    """Its work lists, with other ends for the first steps of some jobs."""
    result.write(folder)
    book = openpyxl.load_workbook(folder / "plan.xlsx")
    header, *rows = book["Work lists"].iter_rows()
    at = {cell.value: place for place, cell in enumerate(header)}
    for row in rows:
        if row[at["step"]].value == 1 and (job := row[at["job"]].value) in ends:
            row[at["end"]].value = ends[job] and result.instance.date(ends[job])
    book.save(folder / "plan.xlsx")
    return folder / "plan.xlsx"


@pytest.mark.parametrize(
    ("end", "starts"),
    [(12, [[0, 10], [10, 20]]), (100, [[0, 100], [100, 110]]), (None, [[0, 25], [25, 35]])],
    ids=["a little late", "very late", "still running"],
)
def test_unedited_rows_give_way_only_where_they_cannot_be_true(replan, tmp_path, end, starts):
    floor = edited(plan := solve(LINE), tmp_path, A=end)
    assert replan(LINE, plan, 25, begun=floor).front[0].starts == starts


def test_unedited_rows_give_way_to_downtime_that_is_entered_afterwards(replan, tmp_path):
    today, plan = (
        with_changes(LINE, calendars=[{"machines": [0], "closed": [(5, 50)]}]),
        solve(LINE),
    )
    assert replan(today, plan, 40, begun=edited(plan, tmp_path)).front[0].starts == [
        [0, 55],
        [55, 65],
    ]


@pytest.mark.parametrize("ends", [{}, {"A": 100}], ids=["untouched", "with the same news"])
def test_an_older_copy_of_the_work_lists_takes_nothing_back(replan, tmp_path, ends):
    first = solve(LINE)
    second = replan(LINE, first, 25, begun=edited(first, tmp_path, A=100))
    third = replan(LINE, second, 40, begun=edited(first, tmp_path, **ends))
    assert third.front[0].starts == second.front[0].starts == [[0, 100], [100, 110]]
    assert said(third, "unedited rows of another plan")


def test_a_correction_a_clash_and_odd_numbers_of_pieces_are_said(replan):
    short = {"job": "A", "step": 1, "start": 0, "end": 8, "pieces done": 5}
    assert said(replan(pieces(50, "Saw"), None, 9, short), "ended with pieces missing")
    floor = [("A", 1, "0", 0, 30), ("B", 1, "0", 2, 3), ("C", 1, "0", 5, 6)]
    clash = replan(Instance([[(0, 1)]] * 3, job_names=list("ABC")), None, 9, *floor)
    assert said(clash, 'clear its start: job "B", step 1 on "0"; job "C", step 1 on "0"')
    stored = replan(TWO, solve(TWO), 12)
    assert said(replan(TWO, stored, 13, ("A", 1, "Saw", 0, 9)), 'corrected as reported: job "A"')
    row = {"job": "A", "step": 1, "start": 0, "pieces done": 500}
    assert said(replan(pieces(50, "Saw"), None, 9, row), "more pieces than are ordered")


def test_a_result_without_a_choice_is_followed_as_its_files_showed_it(replan, tmp_path):
    shop = Instance([[(0, 9), (1, 9)], [(0, 1), (1, 1)]], due_dates=[18, 99], release_dates=[0, 1])
    old = jsscore.solve(shop, objectives="mean_flow_time,max_tardiness", seed=1, evaluations=500)
    assert (len(old.front), old.chosen) == (2, 2)
    document = json.loads(old.to_json()) | {"version": "0.5.0"}
    del document["chosen"]
    (tmp_path / "old.json").write_text(json.dumps(document))
    result = replan(shop, Result.load(tmp_path / "old.json"), 99)
    assert result.front[0].starts == old.front[0].starts
