"""Other people's epc660 captures, judged by NumPy in double precision."""

import numpy as np
import pytest


def import_capture(cli, samples, name, *options):
    path = samples / "epc660-dcs" / name
    _, messages = cli.run("import", path, "--format", "epc660-dcs", "-o", "real.mcap", *options)
    return np.fromfile(path, "<u2", 4 * 240 * 320).reshape(4, 240, 320), messages


@pytest.mark.parametrize("hertz, options", [(12e6, []), (20e6, ["--modulation", "20MHz"])])
def test_distances_follow_formula_2(cli, samples, hertz, options):
    raw, messages = import_capture(cli, samples, "DCS04.bin", *options)
    dcs = raw.astype(float)
    y, x = dcs[3] - dcs[1], dcs[2] - dcs[0]
    expected = 299792458e3 / (4 * np.pi * hertz) * (np.pi + np.arctan2(y, x))
    overflowed = (raw == 65500).any(axis=0)
    valid = ~overflowed & (np.hypot(x, y) / 2 >= 25)

    distance = cli.plane("real.mcap", "distance")
    status = cli.plane("real.mcap", "status")
    assert messages == ""
    assert (distance.dtype, status.dtype) == (np.float32, np.uint8)
    assert overflowed.sum() == 5034
    assert np.array_equal(status == 2, overflowed)
    assert np.array_equal(status == 0, valid)
    assert np.array_equal(np.isnan(distance), ~valid)
    assert np.abs(distance - expected)[valid].max() < 0.2

    amplitude = cli.plane("real.mcap", "amplitude")
    assert np.allclose(amplitude[~overflowed], np.hypot(x, y)[~overflowed] / 2, atol=1e-3)
    assert np.array_equal(cli.plane("real.mcap", "raw"), raw)


def test_offset_brings_the_hand_near(cli, samples):
    import_capture(cli, samples, "DCS04.bin", "--set", "host.distance_offset=-6m")
    assert cli.plane("real.mcap", "distance")[118, 180] == pytest.approx(579.1, abs=0.2)


def test_trailing_bytes_give_a_warning(cli, samples):
    raw, messages = import_capture(cli, samples, "temp01.bin")
    assert "warning" in messages and "6 trailing bytes" in messages
    assert np.array_equal(cli.plane("real.mcap", "raw"), raw)


def test_noise_has_almost_no_valid_pixels(cli, samples):
    import_capture(cli, samples, "test1.bin")
    assert (cli.plane("real.mcap", "status") == 0).mean() < 0.001


def test_a_grayscale_plane_is_the_wrong_size(cli, samples):
    cli.refuse(1, "153600 bytes, but a 320x240 frame of epc660-dcs has 614400", "import",
               samples / "epc660-dcs" / "image11.bin", "--format", "epc660-dcs", "-o", "x.mcap")
    assert not list(cli.folder.iterdir())


def test_info_reads_other_writers_files(cli, samples):
    talker = samples / "mcap-recordings" / "ros2_talker.mcap"
    assert cli.json("info", talker)["messages"] == 20
    cli.refuse(1, "not a Tofscope recording", "export", talker, "-o", "x.npy")
