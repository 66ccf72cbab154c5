import pytest
from fake_usb import Fake


@pytest.fixture
def fake(tmp_path):
    with Fake(tmp_path) as running:
        yield running
