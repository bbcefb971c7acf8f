"""The shop and its objectives, checked once."""
