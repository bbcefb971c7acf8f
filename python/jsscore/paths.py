"""What the package takes as the name of a file."""

from os import PathLike
from typing import TypeAlias

AnyPath: TypeAlias = str | PathLike[str]
