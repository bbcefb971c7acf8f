import signal
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

import jsscore
from jsscore.cli import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")
# A shell starts background jobs with Ctrl-C ignored, and its tests would then never end.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def ft06_result():
    return jsscore.solve(jsscore.load("ft06"), seed=1)


@pytest.fixture(scope="session")
def hostile_result():
    """Names that would run as code in a page, a spreadsheet, a plot or a terminal."""
    ft06 = jsscore.load("ft06")
    shop = jsscore.Instance(
        [[(machine, time / 2) for machine, time in route] for route in ft06.jobs],
        name="[bold]</title><script>alert(1)</script>$\\frac$ \x1b[31m",
        job_names=["<script>", "=1+1", "$x_[red]", "</script><b>", "$\\oops$", '_"é",\nz'],
        machine_names=["@SUM(A1)", "<img src=x onerror=alert(1)>", "$a_$", "-2", "'=x", ":smile:"],
        due_dates=[20, 25.5, 30, 15, 20, 25],
    )
    return jsscore.solve(shop, seed=1, evaluations=100_000)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(code=code, out=out, err=err)

    return run


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a file whose name says nothing about its layout."""

    def read(content, **options):
        path = tmp_path / "shop"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return jsscore.read(path, **options)

    return read
