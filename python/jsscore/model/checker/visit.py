"""One operation as a schedule has it, and how its work advances."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from jsscore.errors import quoted
from jsscore.model.checker.hours import Hours
from jsscore.model.checker.numbers import Time, exactly
from jsscore.model.checker.rules import ALWAYS, Rules, needs_of, terms_of

Held = Sequence[tuple[int, Time]]  # each resource, with how much of the work holds it
Stages = Sequence[tuple[Time, Hours]]  # until so much of the work is done, it goes by these hours


class Unworkable(Exception):
    """The schedule's choice is none of the operation's. The text goes on from its name."""


class Visit(NamedTuple):
    """Visits compare by the order in which their machine takes them."""

    start: Time
    end: Time
    turn: Time
    job: int
    step: int
    family: str
    duration: Time
    held: Held
    stages: Stages  # none if the work goes by the clock
    setup_hours: Hours  # of its machine and all its resources
    head: Time | None = None  # when that is done, where a fact says so

    @property
    def op(self) -> tuple[int, int]:
        return self.job, self.step

    def reached(self, work: Time) -> Time:
        """When so much of the work is done, or all of it."""
        return self.end if work >= self.duration else reached(self.stages, self.start, work)

    def goes_on(self, work: Time) -> Time:
        """When the work goes on after so much of it, which is later if it pauses just then."""
        hours = next((hours for until, hours in self.stages if work < until), None)
        return hours.latest_start(self.reached(work), 0) if hours else self.reached(work)


def reached(stages: Stages, time: Time, work: Time) -> Time:
    done: Time = 0
    for until, hours in stages:
        goal = until if until < work else work
        time, done = hours.end(time, goal - done), goal
    return time + work - done


def chosen_option(options: Sequence[Any], number: int | None, machine: Any) -> int:
    """Either its number or its machine may be None, and both if there is only one."""
    if number is not None:
        if not 0 <= number < len(options):
            raise Unworkable(f"has no option {quoted(int(number))}")
        if machine is not None and machine != terms_of(options[number])[0]:
            raise Unworkable(f"does not have option {number} on machine {quoted(machine)}")
        return number
    if machine is None or (len(options) == 1 and machine == terms_of(options[0])[0]):
        return 0
    fitting = [
        number
        for number, option in enumerate(options)
        if machine == option["machine" if isinstance(option, dict) else 0]
    ]
    if not fitting:
        raise Unworkable(f"has no option on machine {quoted(machine)}")
    if fitting[1:]:
        raise Unworkable(
            f"has several options on machine {quoted(machine)}, "
            "so a schedule needs options[job][operation]"
        )
    return fitting[0]


def held_resources(
    rules: Rules, fields: Mapping[str, Any], option: Any, resources: Sequence[int]
) -> Held:
    needs, duration = needs_of(fields, option), terms_of(option)[1]
    if len(needs) != len(resources):
        raise Unworkable(f"has {len(needs)} need(s), but is given {len(resources)} resource(s)")
    for place, (need, resource) in enumerate(zip(needs, resources, strict=True)):
        if resource not in need["any"]:
            raise Unworkable(
                f"is given resource {quoted(int(resource))}, which need {place} does not list"
            )
        if resource in resources[:place]:
            raise Unworkable(f"is given {rules.resource_name(resource)} for two needs")
    return [
        (resource, min(exactly(need["for"]), duration) if "for" in need else duration)
        for need, resource in zip(needs, resources, strict=True)
    ]


def stages_of(rules: Rules, machine: int, duration: Time, held: Held) -> tuple[Stages, Hours]:
    """Those of the work, and the hours of the set-up."""

    if not (held and rules.resource_hours):
        own = rules.machine_hours.get(machine, ALWAYS)
        return ((duration, own),) if duration and own is not ALWAYS else (), own

    def hours(work: Time) -> Hours:
        resources = [resource for resource, time in held if time >= work]
        if joint := rules.hours(machine, resources):
            return joint
        names = " and ".join([rules.machine_name(machine), *map(rules.resource_name, resources)])
        raise Unworkable(f"is given {names}, which are never open together")

    of_all = hours(0)
    ends = sorted({duration, *(time for _, time in held)} - {0})
    return [(until, hours(until)) for until in ends], of_all
