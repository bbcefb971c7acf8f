"""A shop small enough to plan in one's head."""

import jsscore

QUICK = {"seed": 1, "evaluations": 2000, "threads": 1}
ORDERS = {"A": (6, 6), "B": (4, 10), "C": (2, 12)}  # hours on the saw, and the due date


def saw_shop(saws=1, origin=None, **changed):
    orders = {name: order for name, order in (ORDERS | changed).items() if order}
    return jsscore.Instance(
        [[{"options": [(saw, hours) for saw in range(saws)]}] for hours, _ in orders.values()],
        job_names=list(orders),
        machine_names=["Saw", "New saw"][:saws],
        due_dates=[due for _, due in orders.values()],
        origin=origin,
        unit="hour",
    )


def completions(result):
    schedule = result.front[result.chosen - 1]
    return dict(zip(result.instance.job_names, schedule.completions, strict=True))


def contents(folder):
    """Every file and folder within it, hidden ones included."""
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes()
        for path in folder.rglob("*")
    }
