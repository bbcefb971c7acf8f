"""The three ways to a front. Each module has a `search(run)`."""
