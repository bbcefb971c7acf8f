"""The vector kernel, in C, and the way to it."""
