"""The compiled core: flat integer arrays in, schedules out. It runs without the GIL."""
