"""Prints each dependency of the package and of its users' extras at its lowest stated version."""

import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
extras = [project["optional-dependencies"][name] for name in ("exact", "dask", "pandas")]
for requirements in (project["dependencies"], *extras):
    print(*(each.replace(">=", "==") for each in requirements), sep="\n")
