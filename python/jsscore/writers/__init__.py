"""Results and instances as files and as text."""
