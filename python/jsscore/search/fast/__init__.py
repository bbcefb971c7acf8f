"""The fast method: the published frame, filled with short anneals that inform each other."""
