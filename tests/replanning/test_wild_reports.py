"""Reports that break every rule, on shops with every feature."""

import random

import pytest

from fronts import faults
from general_shops import FEATURES, MEETINGS, PAIRS, GeneralShop
from jsscore import Result, explain, replan, solve

MIXES = [FEATURES, *MEETINGS, ("assembly", "overlap", "waits"), ("assembly", "branches"), ()]


def wild_rows(rng, shop, now):
    for job, route in zip(shop.job_names, shop.jobs, strict=True):
        for step in rng.sample(range(len(route)), rng.randint(0, len(route) // 2 + 1)):
            start = rng.randrange(2 * now) / 2
            yield {
                "job": job,
                "step": step + 1,
                "machine": rng.choice(shop.machine_names),
                "start": rng.choice([start] * 7 + [None]),
                "end": rng.choice([None, start + rng.randint(0, 4), now + rng.randint(0, 9)]),
                "workers": " | ".join(rng.sample(shop.resource_names, rng.randint(0, len(shop.resource_names) // 2))),
            }  # fmt: skip


@pytest.mark.parametrize("features", MIXES, ids="+".join)
@pytest.mark.parametrize("seed", range(4))
def test_they_are_kept_as_they_are_and_the_rest_is_sound(features, seed, tmp_path):
    rng, now, reported = random.Random(f"{seed}{features}"), 0, {}
    shop = GeneralShop(seed, features, jobs=6, steps=4).instance
    result = solve(shop, seed=1, evaluations=50)
    for day in range(5):
        now += rng.randint(1, 8)
        floor = list(wild_rows(rng, shop, now)) if day % 2 == 0 else None
        objectives = rng.choice(PAIRS) if day % 2 else (rng.choice(PAIRS)[0], "changed_operations")
        options = {"objectives": objectives, "seed": day, "evaluations": 1500}
        result = replan(shop, result, now=now, begun=floor, freeze=rng.choice([0, 6]), **options)
        assert faults(result.instance, objectives, result.front) == []
        result.save(tmp_path / "r.json")
        assert Result.load(tmp_path / "r.json").front == result.front
        assert str(explain(result.front[0]))
        reported |= {(row["job"], row["step"]): (row, now) for row in floor or ()}
        for planned in (row for each in result.front for row in each.rows()):
            row, then = reported.get((planned["job"], planned["step"]), ({"start": None}, 0))
            if row["start"] is not None:
                assert (planned["machine"], planned["start"]) == (row["machine"], row["start"])
                assert set(filter(None, row["workers"].split(" | "))) <= set(planned.get("resources", ()))  # fmt: skip
                if row["end"] is not None and row["end"] <= then:
                    assert planned["end"] == row["end"]
            elif then:
                assert planned["start"] >= then
