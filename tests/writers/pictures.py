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
    """The layers by their keys in the legend, which lists no jobs if there are over 20."""
    keys = [text.get_text() for text in ax.get_legend().get_texts()]
    return dict(zip(["held", *keys], bars(ax), strict=True))
