"""`jsscore plan` and `choose`"""

from pathlib import Path
from typing import Any

import click

from jsscore.cli.fronts import note_ignored_due_dates, search_progress, show_front
from jsscore.cli.options import (
    SectionedCommand,
    floor_options,
    given_settings,
    open_shop,
    planner_settings_options,
    reading_options,
    run_options,
)
from jsscore.cli.terminal import note, say, say_lines
from jsscore.model.explanation import explain
from jsscore.model.findings import chosen_point
from jsscore.planning.plan_folder import PlanFolder
from jsscore.planning.routine import next_plan, put_point_in_force
from jsscore.planning.what_if import compare
from jsscore.result import Result
from jsscore.search.interrupts import deferred_interrupt

MAX_POINTS_SHOWN = 12


@click.command(cls=SectionedCommand)
@click.argument("source", metavar="SHOP")
@click.option("--out", metavar="DIR", required=True, help="The folder of the plan in force.")
@click.option("--what-if", is_flag=True, help="Only compare the shop with the plan in force.")
@planner_settings_options
@run_options
@floor_options(now="A time in the shop's unit, or a date.  [default: the present]")
@click.option(
    "--change-price",
    type=float,
    metavar="NUMBER",
    help="How much of the other objective each changed operation must save.",
)
@reading_options
def plan(
    source: str, out: str, what_if: bool, as_json: bool, change_price: float | None, **options: Any
) -> None:
    """Make the first plan in a folder, or replan the one in force there.

    The objectives are by default weighted_tardiness, or makespan without due dates, against
    mean_flow_time in a first plan and changed_operations in a replan."""
    if what_if and change_price is not None:
        raise click.UsageError("--what-if puts no price on changes, so leave out --change-price")
    place = PlanFolder(out)
    old = place.required_plan() if what_if else place.in_force
    shop = open_shop(source, options, like=old.instance if old else None)
    names = ("now", "begun", "freeze", "date_order", "seed", "threads")
    arguments = {name: options[name] for name in names} | given_settings(options)
    if old and what_if:
        with search_progress() as show:
            comparison = compare(shop, old, callback=show, **arguments)
        for change in comparison.changes:
            note(f"what if: {change}")
        if as_json:
            print(comparison.to_json())
        else:
            say_lines(f"{comparison}\nThe plan in {out} stays in force.")
        return
    try:
        with search_progress() as show:
            result = next_plan(shop, place, change_price=change_price, callback=show, **arguments)
        text = result.to_json() if as_json else _explanation(result)
        earlier = place.put_in_force(result)
    except KeyboardInterrupt:
        note(f"interrupted; nothing in {out} was changed")
        raise
    with deferred_interrupt():  # exit code 130 would say that the old plan is still in force
        note_ignored_due_dates(result)
        if as_json:
            print(text)
        else:
            _show(result, text, out, earlier)


@click.command()
@click.argument("folder", metavar="DIR")
@click.argument("point", metavar="N", type=int)
def choose(folder: str, point: int) -> None:
    """Put point N of a folder's front in force, from 1."""
    result, earlier = put_point_in_force(folder, point)
    with deferred_interrupt():
        _show(result, _explanation(result), folder, earlier)


def _explanation(result: Result) -> str:
    return str(explain(chosen_point(result, None)))


def _show(result: Result, explanation: str, folder: str, earlier: Path | None) -> None:
    show_front(result, most=MAX_POINTS_SHOWN)
    for paragraph in ("\n".join(result.changes), explanation):
        if paragraph:
            say_lines(f"\n{paragraph}")
    say()
    say(f"Point {result.chosen} is in force in {folder}; open report.html or plan.xlsx there.")
    if len(result.front) > 1:
        say(f"For another point: jsscore choose {folder} N")
    if earlier:
        say(f"The earlier files are in {earlier}.")
