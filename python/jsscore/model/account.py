"""What was understood of a file."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Account:
    """What `read` understood, and what it left out. Its text is what the command prints.

    source: the file.
    jobs, operations, machines, workers, tools: how many there are.
    features: those that the textbook job shop lacks.
    unit, origin: as far as they are known.
    columns: (table, heading, role) for each column that was used.
    unused_columns: (table, heading) for each other one that holds anything.
    carried_columns: those of the unused columns that the outputs show all the same.
    unused_sheets: the sheets, or a folder's files, that were not read.
    notes: each guess that could change the plan, and how to settle it.
    """

    source: str
    jobs: int
    operations: int
    machines: int
    features: tuple[str, ...] = ()
    unit: str | None = None
    origin: str | None = None
    columns: tuple[tuple[str, str, str], ...] = ()
    unused_columns: tuple[tuple[str, str], ...] = ()
    unused_sheets: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    carried_columns: tuple[tuple[str, str], ...] = ()
    workers: int = 0
    tools: int = 0

    def __str__(self) -> str:
        return "\n".join(self._understood() + [f"  {doubt}" for doubt in doubts_of(self)])

    def _understood(self) -> list[str]:
        size = f"{self.jobs} jobs, {self.operations} operations, {self.machines} machines"
        resources = {"workers": self.workers, "tools": self.tools}
        facts = [size + "".join(f", {count} {kind}" for kind, count in resources.items() if count)]
        facts += [f"with {', '.join(self.features)}"] if self.features else []
        facts += [f"times in {self.unit}s"] if self.unit else []
        facts += [f"time 0 is {self.origin}"] if self.origin else []
        roles: dict[str, list[str]] = {}
        for table, heading, role in self.columns:
            said = role if heading.casefold() == role else f'{role} = "{heading}"'
            roles.setdefault(table, []).append(said)
        tables = [f"  {table or 'columns'}: {', '.join(said)}" for table, said in roles.items()]
        return [f"read {self.source}: {'; '.join(facts)}", *tables]


def doubts_of(account: Account) -> list[str]:
    """What was left out or guessed, which `read` also warns of."""
    unused = [
        f'column "{heading}"'
        + (f" of {table}" if table else "")
        + (" (only shown in the outputs)" if (table, heading) in account.carried_columns else "")
        for table, heading in account.unused_columns
    ]
    unused += account.unused_sheets
    notes = [f"note: {note}" for note in account.notes]
    return [f"not used: {', '.join(unused)}", *notes] if unused else notes
