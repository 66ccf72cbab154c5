"""What the fake kits' scene should look like through the command line."""

import numpy as np
from fake_chip import depth_of_scene

# The 160x60 pixels in the middle of the field, which keep a test quick.
SMALL = "--set=roi=epc635"
SMALL_ROWS, SMALL_COLUMNS = np.arange(90, 150), np.arange(80, 240)


def assert_scene(depth, rows=SMALL_ROWS, columns=SMALL_COLUMNS, tolerance=6):
    """The wall, with the box in its top left."""
    expected = depth_of_scene(rows, columns)
    assert depth.shape[-2:] == expected.shape
    assert np.abs(depth - expected).max() < tolerance


def record(cli, kit, frames, *options):
    return cli.json("record", kit.source, "-o", "x.mcap", "--frames", frames, "--raw-only", SMALL,
                    *options)
