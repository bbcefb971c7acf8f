"""The forms of a schedule, and how each is decoded."""
