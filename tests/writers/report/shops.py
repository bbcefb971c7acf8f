"""Small shops whose best plans can be worked out by hand."""

import jsscore

SAW, LATHE = 0, 1


def solved(shop, objectives="weighted_tardiness"):
    return jsscore.solve(shop, objectives=objectives, seed=1, evaluations=2000)


def four_orders(**changes):
    """The saw takes W-2 from 0 to 30, W-10 until 40, W-1 until 50 and W-9 until 55.

    W-10 goes on to the lathe until 60. It is late by 28, and would be on time alone.
    W-2 is late by 5 whatever is done. The others are on time.
    """
    shop = jsscore.Instance(
        [[(SAW, 10), (LATHE, 20)], [(SAW, 30)], [(SAW, 10)], [(SAW, 5)]],
        job_names=["W-10", "W-2", "W-1", "W-9"],
        machine_names=["Saw", "Lathe"],
        due_dates=[32, 25, 50, 70],
        weights=[1, 100, 1, 1],
        labels={
            "steps": [["Cut", "Turn"], ["Cut"], ["Cut"], ["Cut"]],
            "products": ["Shaft", "Flange", "Écrou", "Shaft"],
            "quantities": [100, 20, 3, None],
            "columns": {"customer": ["Acme", "Bolt & Co", "Acme", "Zenit"]},
        },
        **changes,
    )
    return solved(shop)
