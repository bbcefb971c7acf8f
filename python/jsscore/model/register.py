"""What a `ShopBuilder` has been given so far, by name."""

from typing import Any, Generic, TypeVar

from jsscore.errors import InstanceError, quoted
from jsscore.model.arguments import at, text
from jsscore.model.entities import Job, Machine, Resource

T = TypeVar("T", Job, Machine, Resource)
_WORDS = {Job: ("job",), Machine: ("machine",), Resource: ("worker", "tool")}


class Register(Generic[T]):
    """The jobs, the machines, or the workers and tools."""

    def __init__(self, kind: type[T]) -> None:
        self.entries: list[T] = []
        self._kind: type[T] = kind
        self._numbers: dict[str, int] = {}

    def new_name(self, word: str, name: Any) -> str:
        with at(f"add_{word}"):
            if not (checked := text("the name", name)).strip():
                raise ValueError("the name is blank")
            if checked in self._numbers:
                raise ValueError(
                    f"the shop has a {named(self.entries[self._numbers[checked]])} already"
                )
        return checked

    def add(self, entry: T) -> T:
        self._numbers[entry.name] = len(self.entries)
        self.entries.append(entry)
        return entry

    def number(self, which: Any) -> int:
        """Of an entry or its name."""
        words, name = _WORDS[self._kind], which
        if isinstance(which, Job | Machine | Resource):
            if not isinstance(which, self._kind):
                raise InstanceError(f"a {' or '.join(words)} is needed here, not {named(which)}")
            name = which.name
        elif type(which) is int:
            name = text("the name", which)
        if not isinstance(name, str) or name not in self._numbers:
            methods = " or ".join(f"add_{word}" for word in words)
            raise InstanceError(
                f"the shop has no {' or '.join(words)} {quoted(name)}; add it with {methods}"
            )
        return self._numbers[name]


def named(entry: Job | Machine | Resource) -> str:
    word = _WORDS[type(entry)][isinstance(entry, Resource) and entry.is_tool]
    return f"{word} {quoted(entry.name)}"
