"""The calibrate command, on virtual cameras and their recordings."""

import signal

import numpy as np
import pytest
from cli import TIMEOUT, settings, wait_for
from walls import KEPT, errors, rms, ros_lens, wall

QUICK = ("--frames", 4)


def calibrate(cli, source, *options, distance=1000, output="c"):
    return cli.json("calibrate", source, "--distance", distance, "-o", output, *options)


def refuse(cli, words, source, *options, distance=1000, status=2):
    cli.refuse(status, words, "calibrate", source, "--distance", distance, "-o", "c", *options)
    assert not [path for path in cli.folder.iterdir() if path.suffix not in (".mcap", ".txt")]


@pytest.mark.parametrize("seed", [31, 14_000_001])
def test_one_wall_serves_half_a_metre_to_four(cli, seed):
    fit, = calibrate(cli, wall(1000, seed=seed))["fits"]
    assert (fit["frames_fitted"], fit["frames_checked"]) == (100, 25)
    assert abs(fit["before"]["mean_error_mm"]) > 50 and abs(fit["after"]["mean_error_mm"]) < 2
    assert 17 < fit["pixel_offsets_rms_mm"] < 19 and 50 < fit["wiggling_mm"] < 90
    for distance in 500, 1730, 2900, 4000:
        before = errors(cli, distance, seed=seed)
        after = errors(cli, distance, "--calibration", "c", seed=seed)
        assert rms(before) > 50
        assert not np.isnan(after).any() and rms(after) < 2.5


@pytest.mark.parametrize("model", ["s110d", "gc1za"])
def test_offset_of_a_camera_that_computes_depth(cli, model):
    fit, = calibrate(cli, wall(1000, model), *QUICK)["fits"]
    assert abs(fit["before"]["mean_error_mm"]) > 20 and abs(fit["after"]["mean_error_mm"]) < 1
    variants = {"s110d": ["mode=0", "mode=1", "depth_output=1"],
                "gc1za": ["depth_coordinate_trans=0", "depth_coordinate_trans=1"]}
    for setting in variants[model]:
        cloud = cli.plane(wall(1500, model), "cloud", "--calibration", "c", "--set", setting)
        assert abs(np.nanmean(cloud[..., 2]) * 1000 - 1500) < 5


def test_kept_file_still_corrects(cli):
    assert rms(errors(cli, 2200, "--calibration", KEPT)) < 2
    shown = cli.json("calibrate", KEPT, "--show")
    assert (shown["model"], shown["serial"]) == ("epc660", "0-7")
    assert "wiggling up to" in shown["correction_12_mhz"]


@pytest.mark.parametrize("assignments", [
    ["roi=epc635"],
    ["roi_top_left_x=24", "roi_top_left_y=16", "roi_bottom_right_y=65"],
    ["binning=both", "integration_time=60us"],
    ["row_reduction=quarter", "column_reduction=half"],
    ["mode=rolling"],
    ["mode=hdr", "integration_time_2=100us"],
    ["mode=hdr", "integration_time=100us", "integration_time_2=300us"],
    ["dll_coarse_steps=17"],
    ["demodulation_delay=3"],
], ids=" ".join)
def test_follows_the_picture_and_the_delays(cli, assignments):
    assert rms(errors(cli, 1600, "--calibration", KEPT, *settings(*assignments))) < 3


def test_host_offset_comes_on_top(cli):
    source = wall(1000, noise="off")
    plain = cli.plane(source, "distance", "--calibration", KEPT)
    moved = cli.plane(source, "distance", "--calibration", KEPT,
                      "--set", "host.distance_offset=700")
    assert np.abs(moved - plain - 700).max() < 0.5


def test_settings_in_force_do_not_reach_the_fit(cli):
    source = wall(1000, noise="off")
    calibrate(cli, source, *QUICK, *settings("host.distance_offset=500", "host.min_amplitude=2000",
                                             "mode=2dcs", "binning=both", "dll_coarse_steps=5"))
    assert rms(errors(cli, 2500, "--calibration", "c")) < 2


def test_frequencies_are_covered_one_by_one(cli):
    source, at_24 = wall(1000, noise="off"), settings("modulation_frequency=24MHz")
    _, messages = cli.run("export", source, "--plane", "depth", "-o", "a.npy",
                          "--calibration", KEPT, *at_24)
    assert messages.count("does not cover 24 MHz") == 1
    assert np.array_equal(np.load(cli.folder / "a.npy"), cli.plane(source, "depth", *at_24))

    result = calibrate(cli, source, *QUICK, "--calibration", KEPT, "--frequencies", "24,6MHz")
    assert result["calibration"] == "epc660 0-7: 12 MHz, 24 MHz, 6 MHz"
    for mhz in 6, 12, 24:
        frequency = settings(f"modulation_frequency={mhz}")
        assert rms(errors(cli, 2600, "--calibration", "c", *frequency)) < 3


def test_two_dcs_are_doubted(cli):
    _, messages = cli.run("export", wall(1000), "--plane", "depth", "-o", "a.npy", "--calibration",
                          KEPT, "--set", "mode=2dcs")
    assert "dark level" in messages


def test_warm_up_measures_the_drift(cli):
    """Long exposures of a far wall make two simulated minutes pass in few frames."""
    slow = settings("integration_time=100ms")
    source = wall(30000, noise="off", seed=5)
    low = settings("modulation_frequency=3MHz")
    result = calibrate(cli, source, *QUICK, *slow, *low, "--warm-up", 120, distance=30000)
    assert result["drift_measured"] and result["warmed_kelvin"] > 3
    assert abs(result["drift_mm_per_kelvin"] - 14) > 0.5
    cold = cli.plane(source, "depth", "--calibration", "c", *slow, *low)
    assert abs(np.nanmean(cold) - 30000) < 3


def test_short_warm_up_keeps_the_datasheets_drift(cli):
    result = calibrate(cli, wall(1000), *QUICK, "--warm-up", "200ms")
    assert (result["drift_measured"], result["drift_mm_per_kelvin"]) == (False, 14)
    assert "warmed by only" in result["warnings"][0]


def test_recording_gives_offsets_without_wiggling(cli):
    cli.run("record", wall(1000), "-o", "wall.mcap", "--frames", 10, "--raw-only",
            "--set", "integration_time=150us")
    result = calibrate(cli, "wall.mcap")
    fit, = result["fits"]
    assert (fit["frames_fitted"], fit["frames_checked"], fit["wiggling_mm"]) == (8, 2, None)
    assert "cannot sweep" in result["warnings"][0]
    assert rms(errors(cli, 1000, "--calibration", "c")) < 5


@pytest.mark.parametrize("words, source, options", [
    ("saturated", wall(1000), settings("integration_time=2ms")),
    ("saturated", wall(1000), settings("integration_time=270us")),
    ("too weak", wall(1000), settings("integration_time=8us")),
    ("too weak", wall(1000), settings("led_enable=off")),
    ("not flat", "virtual:epc660,pace=off,errors=on", []),
    ("not flat", "virtual:gc1za,pace=off", []),
    ("not flat", wall(2000), []),
    # Until it is known, the unit's own error makes this one seem steeper.
    ("tilted by about 11", wall(1000, tilt=10), []),
    ("tilted by about 3", wall(1000, tilt=3), QUICK),
    ("whole number", wall(1000), ["--frequencies", "12,7"]),
    ("all frequencies", wall(1000, "gc1za"), ["--frequencies", "12"]),
    ("--warm-up", wall(1000), ["--warm-up", "-1"]),
    ("another unit", wall(1000, seed=8), ["--calibration", KEPT]),
])
def test_refusals(cli, words, source, options):
    refuse(cli, words, source, *options)


def test_metres_without_their_unit(cli):
    cli.refuse(2, "1.5 mm is too near", "calibrate", wall(1500), "--distance", 1.5, "-o", "c")


def test_unplugging_leaves_no_file(cli):
    refuse(cli, "unplugged", wall(1000, fault="unplug:60"), *QUICK, status=1)


def last_writes(cli, trace):
    """What a trace leaves in each register that it writes."""
    registers = {}
    for _, _, address, *values in map(str.split, cli.writes(trace)):
        registers.update(enumerate(values, int(address, 16)))
    return registers


def test_interrupt_puts_the_camera_back(cli):
    trace = cli.folder / "trace.txt"
    process = cli.start("calibrate", wall(1000, pace="on"), "--distance", 1000, "-o", "c", *QUICK,
                        "--trace", trace, "--set", "binning=both")
    wait_for(lambda: trace.exists() and " w 73 02" in trace.read_text())
    process.send_signal(signal.SIGINT)
    assert "interrupted" in process.communicate(timeout=TIMEOUT)[1]
    registers = last_writes(cli, trace)
    assert [registers[address] for address in (0x73, 0xAE, 0x94, 0xA2, 0xA3, 0xA4)] == \
        ["00", "01", "35", "07", "ff", "00"]
    assert [path.name for path in cli.folder.iterdir()] == ["trace.txt"]


def test_other_units_and_models(cli):
    export = ("--plane", "depth", "-o", "a.npy", "--calibration", KEPT)
    cli.refuse(2, "for the model epc660", "export", wall(1000, "gc1za"), *export)
    _, messages = cli.run("export", wall(1000, seed=8), *export)
    assert "serial 0-7, but this is another, 0-8" in messages
    assert cli.run("export", wall(1000), *export, "--overwrite")[1] == ""


def test_lens_goes_into_the_calibration(cli):
    (cli.folder / "lens.yaml").write_text(ros_lens(
        matrix=(266, 0, 159.5, 0, 266, 119.5, 0, 0, 1), model="equidistant",
        distortion=(-0.016, 0, 0, 0)))
    calibrate(cli, wall(1000), *QUICK, "--lens", "lens.yaml")
    assert cli.json("calibrate", "c", "--show")["focal_length_px"] == "266, 266"
