"""Fixtures for all the Python tests."""

import os
from pathlib import Path

import pytest
from cli import Cli
from desktop import private_desktop


@pytest.fixture
def cli(tmp_path):
    return Cli(tmp_path)


@pytest.fixture(scope="session")
def samples():
    folder = Path(os.environ["TOFSCOPE_SAMPLES"])
    if not folder.is_dir():
        pytest.skip("the real samples are not on this machine")
    return folder


@pytest.fixture(scope="session")
def desktop():
    with private_desktop():
        yield
