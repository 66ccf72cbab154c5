import pytest
from cli import Cli


@pytest.fixture
def cli(tmp_path):
    return Cli(tmp_path)


@pytest.fixture
def recording(cli):
    """Five frames of the room, at 200 us."""
    cli.run("record", "virtual:epc660,pace=off", "-o", "room.mcap", "--frames", 5,
            "--set", "integration_time=200us")
    return cli.folder / "room.mcap"
