import os

import pytest
from fake_usb import Fake

NO_PAUSES = {"read_pause": 0, "write_pause": 0, "write_interval": 0}


class Bench:
    """A fake, and a description of the user's own that takes the U300's pauses away."""

    def __init__(self, fake):
        self.fake = fake
        self.cli = fake.cli
        self.describe()

    def describe(self, **switches):
        switches = {**NO_PAUSES, "wake_pause": 0, **switches}
        self.description = self.fake.folder / "config/tofscope/bridges/quick.yaml"
        self.description.parent.mkdir(parents=True, exist_ok=True)
        self.description.write_text(
            'camera: s110d\nvideo: {type: uvc, usb: "3674:0101"}\ncontrol: {type: u300}\n'
            + "switches:\n" + "".join(f"  {name}: {value}\n" for name, value in switches.items()))

    def add(self, source="s110d,distance=1500,noise=off", **options):
        return self.fake.add("u300", camera=self.fake.camera(source), **{**NO_PAUSES, **options})

    def client(self, *arguments):
        return self.fake.run(os.environ["TOFSCOPE_CLIENT"], *arguments)


@pytest.fixture
def bench(tmp_path):
    with Fake(tmp_path) as fake:
        yield Bench(fake)
