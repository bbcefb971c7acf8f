"""What a Gantt picture has drawn."""

from matplotlib.figure import Figure

import jsscore


def gantt(schedule, **options):
    return jsscore.plots.gantt(schedule, ax=Figure().add_subplot(), **options)


def bars(ax):
    """The (row, begin, end) in each layer."""
    boxes = ([path.get_extents() for path in layer.get_paths()] for layer in ax.collections)
    return [sorted((round(box.intervaly.mean()), box.x0, box.x1) for box in own) for own in boxes]


def named_bars(ax):
    return dict(zip([layer.get_gid() for layer in ax.collections], bars(ax), strict=True))
