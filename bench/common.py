"""What the benchmarks share: the reference fronts, the gap measure and tables."""

import json
import os
import platform
from collections.abc import Iterable, Sequence
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np

import jsscore
from jsscore import Instance, Result, Schedule
from jsscore.model.instance import flat_of
from jsscore.model.pareto import non_dominated
from jsscore.model.schedule import as_point
from jsscore.search.simd import chosen_path

FRONTS = Path(__file__).with_name("fronts")
RESULTS = Path(__file__).with_name("results")
BENCHMARK_SET = sorted(path.stem for path in FRONTS.glob("*.json"))
RECORDS = Path(__file__).with_name("records")
THREADS = 2
Totals = list[tuple[int, int]]  # makespan and total flow time


def totals(result: Result) -> Totals:
    return [(each.makespan, sum(each.completions)) for each in result.front]


def least(objective: str, shop: Instance, bound: int, seconds: float, seed: int) -> Schedule:
    """Under one objective, checked. A run ends at the lower bound, which it cannot lose again."""
    [best] = jsscore.solve(
        shop,
        objectives=objective,
        time_limit=seconds,
        seed=seed,
        threads=THREADS,
        callback=lambda progress: [bound] in progress.values.tolist(),
    ).front
    if faults := jsscore.check(shop, best):
        raise ValueError(faults[0])
    return best


def keep_if_record(path: Path, objective: str, schedule: Schedule, best_known: int) -> None:
    """Writes a schedule that beats the one kept there, or else the best known value."""
    [value] = schedule.values
    if value < (json.loads(path.read_text())[objective] if path.exists() else best_known):
        point = as_point(schedule)
        if not flat_of(schedule.instance).has_alternatives:
            del point["machines"]
        path.parent.mkdir(exist_ok=True)
        path.write_text(json.dumps({objective: value, **point}, separators=(",", ":")) + "\n")


def timed_solve(
    shop: Instance, objectives: tuple[str, ...], seconds: float, seed: int
) -> tuple[Result, float, float]:
    """Also gives the time to the first front, and the share by which the whole call overran."""
    began, fronts_at = perf_counter(), []
    result = jsscore.solve(
        shop,
        objectives=objectives,
        time_limit=seconds,
        seed=seed,
        threads=THREADS,
        callback=lambda progress: len(progress.values) and fronts_at.append(perf_counter()),
    )
    return result, fronts_at[0] - began, (perf_counter() - began) / seconds - 1


def stored_points(name: str) -> list[dict[str, Any]]:
    if name not in BENCHMARK_SET:
        return []
    return json.loads((FRONTS / f"{name}.json").read_text())["front"]


def stored_front(name: str) -> Totals:
    return [(point["makespan"], point["total_flow_time"]) for point in stored_points(name)]


def improve_stored_front(result: Result) -> None:
    """Merge a result into its instance's stored front, checking every schedule."""
    path = FRONTS / f"{result.instance.name}.json"
    document = json.loads(path.read_text())
    stored = [(p["makespan"], p["total_flow_time"], p["starts"]) for p in document["front"]]
    found = [(*pair, each.starts) for pair, each in zip(totals(result), result.front, strict=True)]
    front = non_dominated(stored + found)
    if front == stored:
        return
    if faults := [
        fault for *_, starts in front for fault in jsscore.check(result.instance, starts)
    ]:
        raise ValueError(faults[0])
    keys = ("makespan", "total_flow_time", "starts")
    lines = [json.dumps(dict(zip(keys, p, strict=True)), separators=(",", ":")) for p in front]
    head = json.dumps(document | {"front": []}).removesuffix("]}")
    path.write_text(head + "\n" + ",\n".join(lines) + "\n]}\n")


def gap(front: Totals, reference: Totals) -> float:
    """In percent: for each reference point, by how much the nearest point misses it in the worse
    of the two objectives, and then the mean."""
    if not front:
        return float("inf")
    # A reference of zero, as when no order is late, counts as one unit.
    ratios = np.maximum(front, 1)[None] / np.maximum(reference, 1)[:, None]
    return 100 * float(np.maximum(ratios.max(axis=2).min(axis=1) - 1, 0).mean())


def print_table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    """In Markdown, ready for the docs."""
    print("| " + " | ".join(map(str, header)) + " |\n|---" + "|--:" * (len(header) - 1) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()


def print_machine() -> None:
    print(f"{platform.machine()}, {os.cpu_count()} cores, {chosen_path()}, "
          f"Python {platform.python_version()}, jsscore {jsscore.__version__}\n")  # fmt: skip
