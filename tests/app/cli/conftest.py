import pytest


@pytest.fixture
def recording(cli):
    """Five frames of the room, at 200 us."""
    cli.run("record", "virtual:epc660,pace=off", "-o", "room.mcap", "--frames", 5,
            "--set", "integration_time=200us")
    return cli.folder / "room.mcap"
