import numpy as np
import pytest

import jsscore
from jsscore.model.objectives import OBJECTIVES
from jsscore.model.schedule_arrays import Placement
from jsscore.model.settings import Settings


@pytest.fixture(scope="session")
def staffed_result():
    """Two schedules that are laid out by hand, in hours. They differ in who does the sawing.

    The frame's first step waits for material, so it starts after the second, and its wait ends
    last. The lid has no due date. Its setter leaves after an hour, and its operator goes home at
    16, while the press stays open. Its second step overlaps the first.
    """
    ann, bob, setter, mould = 0, 2, 3, 1
    sawing = [
        {"machine": 0, "duration": 2, "cost": 7.5, "needs": [{"any": [bob]}]},
        {"machine": 0, "duration": 3, "cost": 4, "needs": [{"any": [ann]}]},
    ]
    frame = [
        {"options": sawing, "release": 9, "wait": 5},
        {"options": [(2, 13)], "after": [], "needs": [{"any": [setter], "for": 0}]},
    ]
    needs = [{"any": [setter], "for": 1}, {"any": [mould]}, {"any": [ann]}]
    lid = [
        {"options": [(1, 4)], "family": "red", "needs": needs, "overlap": (1, 1)},
        {"options": [{"machine": 2, "duration": 6, "cost": 1}]},
    ]
    shop = jsscore.Instance(
        [frame, lid],
        job_names=["frame", "lid"],
        machine_names=["saw", "press", "oven"],
        resource_names=["=Ann", "<img src=x>", "Bob, $\\oops$", "@setter"],
        due_dates=[15, None],
        setups=[{"machines": [1], "times": [[None, "red", 2]]}],
        calendars=[{"resources": [ann], "open": [[8, 16]], "period": 24}],
        labels={"tools": [mould]},
    )
    objectives, front = ("weighted_tardiness", "total_cost"), []
    for option, sawyer, starts in ((0, bob, [9, 0, 13, 28]), (1, ann, [9, 0, 14, 29])):
        resources = [[sawyer, -1, -1], [setter, -1, -1], [setter, mould, ann], [-1, -1, -1]]
        options, resources = np.array([option, 2, 3, 4], np.int32), np.array(resources, np.int32)
        schedule = jsscore.Schedule(shop, Placement(np.array(starts), options, None, resources), ())
        schedule.values = tuple(OBJECTIVES[name].of(schedule) for name in objectives)
        front.append(schedule)
    facts = {"seed": 1, "evaluations": 2, "seconds": 0.0, "simd": "scalar"}
    settings = Settings(objectives=objectives)
    return jsscore.Result(instance=shop, settings=settings, front=tuple(front), **facts)
