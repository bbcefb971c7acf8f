"""What all pictures share: their axes, legends that take names literally, and saving."""

import io
from collections.abc import Sequence
from typing import Any, Literal

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from jsscore.errors import printable
from jsscore.writers.pictures.fonts import Lettering

MAX_LABEL_LENGTH = 28


def axes_or_new(ax: Axes | None, size: tuple[float, float]) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot  # only now, since it picks a window system

    return pyplot.figure(figsize=size, layout="constrained").add_subplot()


def shortened(name: str, kept_at_end: int = 0) -> str:
    if len(name) > MAX_LABEL_LENGTH:
        name = f"{name[: MAX_LABEL_LENGTH - 1 - kept_at_end]}…{name[len(name) - kept_at_end :]}"
    return printable(name)


def add_title(
    ax: Axes,
    text: str,
    side: Literal["left", "right"],
    lettering: Lettering | None = None,
    **options: Any,
) -> None:
    """At a fixed height, which is quick to draw but makes no way for an axis's power of ten."""
    lettering = lettering or Lettering([text])
    ax.set_title(lettering.text(text), loc=side, y=1, **lettering.style, **options)


def add_legend(
    ax: Axes,
    handles: Sequence[Line2D | Patch],
    labels: Sequence[str],
    lettering: Lettering | None = None,
    **options: Any,
) -> Legend:
    lettering = lettering or Lettering(labels)
    # Set afterwards: Matplotlib hides labels that begin with "_", and typesets those with "$".
    legend = ax.legend(handles, ["?"] * len(handles), frameon=False, fontsize=9, **options)
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(text=lettering.text(label), **lettering.style)
    return legend


def off_screen(size: tuple[float, float]) -> Axes:
    return Figure(size, layout="constrained").add_subplot()


def as_png(ax: Axes) -> bytes:
    buffer = io.BytesIO()
    ax.figure.figure.savefig(buffer, format="png", dpi=140, pil_kwargs={"compress_level": 3})
    return buffer.getvalue()
