"""The connected parts of a graph of operations."""

from collections.abc import Iterable, Sequence


def connected_parts(neighbours: Sequence[Iterable[int]]) -> list[int]:
    """For each operation, one that stands for its part. An arc need only be listed at one end."""
    leader = list(range(len(neighbours)))

    def find(op: int) -> int:
        while leader[op] != op:
            leader[op] = leader[leader[op]]
            op = leader[op]
        return op

    for op, own in enumerate(neighbours):
        for other in own:
            leader[find(op)] = find(other)
    return list(map(find, range(len(neighbours))))
