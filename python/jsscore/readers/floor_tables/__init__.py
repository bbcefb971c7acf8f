"""The parts of `floor`: its lists, their headings and their times."""
