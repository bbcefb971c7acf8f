"""Files that hold many instances: OR-Library's, by name, and Taillard's, by number."""

from functools import partial

from jsscore.errors import ReadError, quoted
from jsscore.readers.choice import Choices
from jsscore.readers.layouts.lines import Line
from jsscore.readers.layouts.recognition import read_lines
from jsscore.readers.reading import Reading


def choices(lines: list[Line], format: str | None, reading: Reading) -> Choices:
    """Empty unless the file has several instances' headings."""
    named = [(at, name) for at, line in enumerate(lines) if (name := _orlib_name(line))]
    numbered = [at for at, line in enumerate(lines) if _opens_taillard(line)]
    if len(numbered) > 1:
        named = [(at, str(number)) for number, at in enumerate(numbered, 1)]
    found: Choices = {}
    stops = [at for at, _ in named[1:]] + [len(lines)]
    for (start, name), stop in zip(named, stops, strict=False):
        part = lines[start:stop]
        if any(line.is_numbers for line in part):
            if name in found:
                raise ReadError(f"{reading.place}, line {part[0].number}: a second {quoted(name)}")
            found[name] = partial(read_lines, part, name, format, reading)
    headed = named and not any(line.is_numbers for line in lines[: named[0][0]])
    return found if len(found) > 1 or headed else {}


def _orlib_name(line: Line) -> str | None:
    words = line.words or line.comment.split()
    return words[1] if len(words) == 2 and words[0].lower() == "instance" else None


def _opens_taillard(line: Line) -> bool:
    return " ".join(line.words[:3]).lower().startswith(("nb of jobs", "number of jobs"))
