"""The course of the published method's phases."""

from matplotlib.axes import Axes

from jsscore.errors import SettingsError
from jsscore.model.findings import Findings
from jsscore.model.objectives import OBJECTIVES
from jsscore.writers.pictures.axes import add_legend, axes_or_new


def trace(result: Findings, ax: Axes | None = None) -> Axes:
    """Each phase's current and best value, and its temperature on a second axis."""
    if not result.trace:
        raise SettingsError("the result has no trace; solve with method paper and trace=True")
    ax = axes_or_new(ax, (8, 4.5))
    thermometer = ax.twinx()
    lines, labels, offset = [], [], 0
    for number, phase in enumerate(result.trace):
        moves, colour = phase.move + offset, f"C{number}"
        lines += ax.plot(moves, phase.current, color=colour, linewidth=0.6, alpha=0.5)
        lines += ax.step(moves, phase.best, where="post", color=colour)
        labels += [f"{kind} {OBJECTIVES[phase.objective].label}" for kind in ("current", "best")]
        cooling = thermometer.plot(moves, phase.temperature, ":", color="0.4")
        offset = int(moves.max(initial=offset))
    add_legend(ax, lines + cooling, [*labels, "temperature"], loc="upper right")
    ax.set(xlabel="move", ylabel="value")
    thermometer.set(yscale="log", ylabel="temperature")
    return ax
