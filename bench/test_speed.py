"""Speed targets of the core. Each is a ratio within one run: `pytest bench -s`."""

import pytest

import jsscore
from jsscore.core.moves.scoring import score_neighbours
from jsscore.model.objectives import DEFAULT_OBJECTIVES
from jsscore.search.fast.parameters import NeighbourhoodParameters
from jsscore.search.problem import Problem
from jsscore.search.simd import AVAILABLE
from jsscore.search.warm_start import warm_sequences


@pytest.mark.parametrize("vector_path", [path for path in AVAILABLE if "avx" in path])
def test_the_vector_path_triples_the_whole_search(speed_up, monkeypatch, vector_path):
    def search(path, seed):
        monkeypatch.setenv("JSSCORE_SIMD", path)
        jsscore.solve(jsscore.load("ta21"), seed=seed, evaluations=1_000_000, threads=1)

    assert speed_up(search, "scalar", vector_path) >= 3


def test_two_threads_against_one(speed_up):
    def search(threads, seed):
        jsscore.solve(jsscore.load("ta21"), seed=seed, evaluations=2_000_000, threads=threads)

    assert speed_up(search, 1, 2) >= 1.7


def test_compiled_against_the_twin(speed_up):
    shop = jsscore.load("ft10")

    def search(backend, seed):
        jsscore.solve(shop, method="paper", backend=backend, seed=seed, evaluations=200_000)

    assert speed_up(search, "python", "compiled") >= 100


@pytest.mark.parametrize(("name", "target"), [("ft10", 5), ("ta21", 10)])
def test_the_vector_pass_against_scalar_evaluation(speed_up, name, target):
    """On the whole neighbourhood of good schedules."""
    shop = jsscore.load(name)
    problem = Problem(shop, DEFAULT_OBJECTIVES)
    front = jsscore.solve(shop, seed=1, evaluations=300_000).front
    sequences = warm_sequences(problem, front)

    def score(simd, seed):
        sequence = sequences[seed % len(sequences)]
        score_neighbours(problem.shop, sequence, NeighbourhoodParameters(), simd, 1000, passes=3000)

    assert speed_up(score, 0, len(AVAILABLE) - 1) >= target
