import shutil

import pytest

import jsscore
from planning.shops import QUICK, saw_shop


@pytest.fixture(scope="session")
def first_plan(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    jsscore.plan(saw_shop(), folder, **QUICK)
    return folder


@pytest.fixture
def folder(first_plan, tmp_path):
    """It holds a first plan of the saw shop, with A, B and C in this order."""
    return shutil.copytree(first_plan, tmp_path / "plan")
