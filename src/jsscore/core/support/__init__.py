"""Memory and random numbers."""
