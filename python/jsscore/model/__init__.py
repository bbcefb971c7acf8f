"""Shops, objectives, schedules and fronts, and the checker. Knows no file and no search."""
