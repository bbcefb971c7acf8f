"""The schedules in bench/records are feasible, and as good as they and the docs say."""

import csv
import json
from itertools import pairwise
from pathlib import Path

import pytest

import jsscore

ROOT = Path(__file__).parents[1]
RECORDS = sorted((ROOT / "bench/records").glob("*.json"))
TABLE = csv.DictReader((ROOT / "bench/tardiness.csv").read_text().splitlines())
BEST_KNOWN = {row["name"]: int(row["best known"]) for row in TABLE}


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.stem)
def test_a_record_holds(path):
    record, jobs = json.loads(path.read_text()), jsscore.load(path.stem).jobs
    on_machine, tardiness = {}, 0
    for job, (route, starts) in enumerate(zip(jobs, record["starts"], strict=True)):
        end = 0
        for (machine, duration), start in zip(route, starts, strict=True):
            assert start >= end
            end = start + duration
            on_machine.setdefault(machine, []).append((start, end))
        weight = 4 if 5 * job < len(jobs) else 2 if 5 * job < 4 * len(jobs) else 1
        tardiness += weight * max(end - 13 * sum(duration for _, duration in route) // 10, 0)
    for spans in on_machine.values():
        assert all(one[1] <= other[0] for one, other in pairwise(sorted(spans)))
    assert tardiness == record["weighted_tardiness"] < BEST_KNOWN[path.stem]
    row = f"| {path.stem} | {BEST_KNOWN[path.stem]:,} | {tardiness:,} |"
    assert row in (ROOT / "docs/performance.md").read_text(encoding="utf-8")
