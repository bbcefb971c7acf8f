"""The examples in the README, the docs and the docstrings run, and print what they show."""

import doctest
import importlib
import pkgutil
import re
import runpy
import shlex
import shutil
from pathlib import Path

import matplotlib
import pytest

import jsscore

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def words(text):
    return re.sub(r"[\d.]+ s\b", "some s", " ".join(text.replace("─", " ").split()))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_and_links(page, cli, tmp_path):
    matplotlib.use("agg")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for block in blocks(page, "console"):
        for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
            command, _, shown = example.partition("\n")
            run = cli(*shlex.split(command)[1:])
            assert run.code == 0, run.err
            for part in shown.split("..."):
                assert words(part) in words(run.out), command
    session = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, "", "", 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session).failed == 0
    for target in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text("utf-8")):
        assert (page.parent / target).exists()


def test_docstrings():
    names = [module.name for module in pkgutil.walk_packages(jsscore.__path__, "jsscore.")]
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(outcome.failed for outcome in outcomes) == 0
    assert sum(outcome.attempted for outcome in outcomes) > 5


def test_the_reference_page_is_current():
    page = runpy.run_path(str(ROOT / ".ci/reference.py"))["page"]()
    assert (ROOT / "docs/reference.md").read_text("utf-8") == page, "run .ci/reference.py"
