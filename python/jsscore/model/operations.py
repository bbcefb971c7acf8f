"""The operations of a `Flat` in the user's unit: typed, or in the forms that JSON has."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from jsscore.model.entities import Operation, Option
from jsscore.model.flat import Flat
from jsscore.model.needs import Needs, as_fields
from jsscore.model.units import from_ticks


def typed(flat: Flat, labels: Sequence[str | None]) -> list[Operation]:
    options = list(map(Option, flat.machine.tolist(), flat.times(flat.duration)))
    for option, fields in _option_fields(flat).items():
        options[option] = replace(options[option], **fields)
    fields_of, bounds = _operation_fields(flat), pairwise(flat.first_option.tolist())
    return [
        Operation(tuple(options[start:stop]), label=labels[op], **fields_of.get(op, {}))
        for op, (start, stop) in enumerate(bounds)
    ]


def as_arguments(flat: Flat, machines: list[Any]) -> list[Any]:
    """Pairs, or dictionaries where they need one. `machines` has one for each option."""
    options: list[Any] = list(zip(machines, flat.times(flat.duration), strict=True))
    fields_of, written = _operation_fields(flat), dict[int, Any]()

    def with_needs(fields: dict[str, Any]) -> dict[str, Any]:
        if (needs := fields.get("needs")) and id(needs) not in written:
            written[id(needs)] = as_fields(needs), needs  # kept alive, so that its id is not reused
        return fields | {"needs": written[id(needs)][0]} if needs else fields

    for option, fields in (of_options := _option_fields(flat)).items():
        machine, duration = options[option]
        options[option] = {"machine": machine, "duration": duration, **with_needs(fields)}
    if not (flat.has_alternatives or fields_of or of_options):
        return options
    return [
        {"options": tuple(options[start:stop]), **with_needs(fields_of.get(op, {}))}
        if stop > start + 1 or op in fields_of or start in of_options
        else options[start]
        for op, (start, stop) in enumerate(pairwise(flat.first_option.tolist()))
    ]


def _option_fields(flat: Flat) -> dict[int, dict[str, Any]]:
    """By option, where it has more than a machine and a duration."""
    costly = flat.cost.nonzero()[0].tolist()
    costs = {option: from_ticks(int(flat.cost[option]), flat.cost_scale) for option in costly}
    return _by_owner(cost=costs, needs=_in_units(flat.option_needs, flat.time_scale))


def _operation_fields(flat: Flat) -> dict[int, dict[str, Any]]:
    """By operation, where it has more than options. Digests depend on the order of the fields."""
    scale, waiting = flat.time_scale, flat.wait.nonzero()[0]
    return _by_owner(
        family=flat.family,
        wait=dict(zip(waiting.tolist(), flat.times(flat.wait[waiting]), strict=True)),
        needs=_in_units(flat.needs, scale),
        overlap={op: tuple(from_ticks(t, scale) for t in own) for op, own in flat.overlap.items()},
        after={op: tuple(flat.step[list(own)].tolist()) for op, own in flat.follows.items()},
        release={op: from_ticks(time, scale) for op, time in flat.operation_release.items()},
    )


def _by_owner(**fields: dict[int, Any]) -> dict[int, dict[str, Any]]:
    owners: dict[int, dict[str, Any]] = {}
    for name, values in fields.items():
        for owner, value in values.items():
            owners.setdefault(owner, {})[name] = value
    return owners


def _in_units(needs: dict[int, Needs], scale: int) -> dict[int, Needs]:
    distinct = {id(own): own for own in needs.values()}
    converted = {
        key: tuple(
            replace(need, attended=need.attended and from_ticks(int(need.attended), scale))
            for need in own
        )
        for key, own in distinct.items()
    }
    return {owner: converted[id(own)] for owner, own in needs.items()}
