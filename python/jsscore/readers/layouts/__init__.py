"""The benchmark layouts, and JSON."""
