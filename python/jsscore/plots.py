"""Matplotlib pictures. Each function draws on `ax`, or on a new figure, and returns the axes."""

from jsscore.writers.pictures.fronts import attainment, front
from jsscore.writers.pictures.gantt import gantt
from jsscore.writers.pictures.trace import trace

__all__ = ["attainment", "front", "gantt", "trace"]
