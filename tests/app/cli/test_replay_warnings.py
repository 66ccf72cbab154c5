"""What a replay says of its calibration."""

from pathlib import Path

import pytest

CALIBRATION = ["--calibration", Path(__file__).parents[1] / "calibration/kept/v1-epc660.tofcal"]


@pytest.mark.parametrize("given_on", ["record", "export"])
def test_a_replay_warns_once_of_frames_that_its_calibration_does_not_cover(cli, given_on):
    cli.run("record", "virtual:epc660,pace=off,seed=7", "--set", "modulation_frequency=24MHz",
            "--frames", 2, "-o", "x.mcap", *CALIBRATION * (given_on == "record"))
    messages = cli.run("export", "x.mcap", "--frames", ":", "-o", "x.npy",
                       *CALIBRATION * (given_on == "export"))[1]
    assert messages.count("does not cover 24 MHz") == 1
