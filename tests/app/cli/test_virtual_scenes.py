"""The physics of the virtual epc660, seen through the whole program."""

import numpy as np
import pytest

CENTRE = np.s_[..., 110:130, 150:170]


def wall(cli, plane, options, microseconds, *more):
    return cli.plane(f"virtual:epc660,scene=wall,pace=off,{options}", plane,
                     "--set", f"integration_time={microseconds}us", *more)


@pytest.mark.parametrize("millimetres, microseconds, megahertz",
                         [(500, 40, 24), (1500, 400, 12), (4000, 2500, 12), (15000, 40000, 6)])
def test_wall_is_flat_at_its_distance(cli, millimetres, microseconds, megahertz):
    depth = wall(cli, "depth", f"noise=off,distance={millimetres}", microseconds,
                 "--set", f"modulation_frequency={megahertz}MHz")
    # Rounding to whole LSB turns the phase by up to 0.71 / amplitude, and all are above 500.
    assert np.abs(depth - millimetres).max() < 0.71 / 500 * 23857 / megahertz
    assert depth.mean() == pytest.approx(millimetres, abs=0.1)


def test_distance_wraps_at_the_unambiguous_range(cli):
    distance = wall(cli, "distance", "noise=off,distance=7m", 5000,
                    "--set", "modulation_frequency=24")
    assert distance[120, 160] == pytest.approx(7000 - 6245.68, abs=1)


def test_tilted_wall_in_the_optical_frame(cli):
    cloud = wall(cli, "cloud", "noise=off,distance=1500,tilt=20", 300)
    assert cloud[0, 0, 0] < 0 and cloud[0, 0, 1] < 0
    x, y, z = cloud.reshape(-1, 3).T.astype(float)
    fit = np.linalg.lstsq(np.c_[x, y, np.ones_like(x)], z, rcond=None)[0]
    assert fit == pytest.approx([np.tan(np.radians(20)), 0, 1.5], abs=2e-4)


def test_amplitude_follows_time_and_inverse_square(cli):
    def amplitude(millimetres, microseconds):
        return wall(cli, "amplitude", f"distance={millimetres}", microseconds)[CENTRE].mean()

    assert amplitude(1000, 160) / amplitude(1000, 80) == pytest.approx(2, rel=0.01)
    assert amplitude(1000, 160) / amplitude(2000, 160) == pytest.approx(4, rel=0.01)


def test_noise_follows_amplitude(cli):
    def noise(microseconds):
        return wall(cli, "distance", "seed=3", microseconds, "--frames", "0:20")[CENTRE].std(
            axis=0, ddof=1).mean()

    # Section 9.5 of the datasheet: 25 mm at an amplitude of 250 LSB.
    assert wall(cli, "amplitude", "seed=3", 27)[CENTRE].mean() == pytest.approx(250, rel=0.02)
    assert noise(27) == pytest.approx(25, rel=0.1)
    assert noise(27) > 3 * noise(160)


def test_pixels_saturate_from_the_centre(cli):
    status = wall(cli, "status", "distance=1000", 300)
    assert (status[CENTRE] == 1).all()
    assert status[0, 0] == 0


def test_no_light_no_distance(cli):
    assert (wall(cli, "status", "distance=1000", 100, "--set", "led_enable=off") == 3).all()


def test_seed_decides_the_noise(cli):
    first, again, other = (cli.plane(f"virtual:epc660,seed={seed}", "raw") for seed in (5, 5, 6))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_room_has_a_level_floor_and_one_moving_thing(cli):
    source = "virtual:epc660,noise=off,pace=off"
    start, later = (cli.plane(source, "cloud", "--frame", frame, "--set", "integration_time=400")
                    for frame in (0, 20))
    moved = np.abs(start - later)[..., 2] > 0.01
    assert 0.005 < moved.mean() < 0.05
    assert 0.9 < np.nanpercentile(start[..., 2], 1) and np.nanpercentile(start[..., 2], 99.5) < 3

    # The camera is 1.05 m up and looks 14 degrees down.
    _, y, z = start[-1, 60:260].T
    assert y * np.cos(np.radians(14)) + z * np.sin(np.radians(14)) == pytest.approx(1.05, abs=0.01)
