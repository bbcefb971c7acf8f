"""Grids of runs: planning, running, storing and summing up."""
