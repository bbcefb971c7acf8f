"""The annealing loops, and what they share."""
