import functools

import pytest
from fake_evalkit import FakeEvalkit
from fake_tofcam import FakeEthernetTofcam, FakeSerialTofcam

LINKS = {"evalkit": FakeEvalkit, "udp": FakeEthernetTofcam, "serial": FakeSerialTofcam,
         "tcp": functools.partial(FakeEthernetTofcam, tcp_images=True)}


@pytest.fixture
def start():
    """Starts fake kits. None may have anything to complain of afterwards."""
    kits = []

    def start_kit(link, **options):
        kits.append(LINKS[link](**options))
        return kits[-1]

    yield start_kit
    for kit in kits:
        kit.close()
    assert [complaint for kit in kits for complaint in kit.complaints] == []


@pytest.fixture(params=["evalkit", "udp", "serial"])
def kit(request, start):
    return start(request.param)
