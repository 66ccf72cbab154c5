import os

import pytest
from bench import NO_PAUSES, describe
from fake_usb import Fake


class Bench:
    """A fake, and a description of the user's own that takes the U300's pauses away."""

    def __init__(self, fake):
        self.fake = fake
        self.cli = fake.cli
        self.describe()

    def describe(self, **switches):
        self.description = describe(self.fake, "s110d", "u300", video={"usb": "3674:0101"},
                                    switches={**NO_PAUSES, "wake_pause": 0, **switches})

    def add(self, source="s110d,distance=1500,noise=off", **options):
        return self.fake.add("u300", camera=self.fake.camera(source), **{**NO_PAUSES, **options})

    def client(self, *arguments):
        return self.fake.run(os.environ["TOFSCOPE_CLIENT"], *arguments)


@pytest.fixture
def bench(tmp_path):
    with Fake(tmp_path) as fake:
        yield Bench(fake)
