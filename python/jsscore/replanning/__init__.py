"""A new plan that keeps what has begun of an old one. docs/replanning.md gives the rules."""
