"""Proven fronts: a mathematical model, solved by ε-constraint with CP-SAT."""

from jsscore.errors import missing_extra

try:
    from ortools.sat.python import cp_model  # noqa: F401
except ImportError as absent:
    raise missing_extra("the exact method", "OR-Tools", "exact") from absent
