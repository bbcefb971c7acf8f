"""Matplotlib pictures. Import these late: Matplotlib is slow to load."""
