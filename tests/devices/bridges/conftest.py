import pytest
from cli import Cli
from fake_usb import Fake


@pytest.fixture
def cli(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    return Cli(tmp_path)


@pytest.fixture
def fake(tmp_path):
    with Fake(tmp_path) as running:
        yield running
