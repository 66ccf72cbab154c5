"""The epc660 through the command line: its modes, its flaws, its light and its raw files."""

import signal

import numpy as np
import pytest
from cli import TIMEOUT, settings, wait_for

WALL = "virtual:epc660,distance=1000,noise=off,pace=off"
RANGE_MM = 12491.35


@pytest.mark.parametrize("assignments, shape", [
    ("mode=2dcs", (2, 240, 320)),
    ("mode=rolling binning=both", (4, 120, 160)),
    ("mode=enhanced_rolling integration_time_3=2ms ambient_time=50 roi=epc635", (13, 60, 160)),
    ("mode=dual_phase tcmi_format=msb_lsb signed_data=on", (4, 120, 320)),
    ("mode=hdr roi_bottom_right_y=65 host.max_amplitude=500", (8, 120, 320)),
    ("mode=grayscale_hdr", (2, 120, 320)),
    ("auto_integration=on rate_quality=on tcmi_format=8bit", (4, 240, 320)),
])
def test_replay_equals_live(cli, assignments, shape):
    source = "virtual:epc660,errors=on,pace=off"
    result = cli.json("record", source, "-o", "x.mcap", "--frames", 5, *settings(assignments))
    assert (result["frames"], result["dropped"]) == (5, 0)
    assert cli.plane("x.mcap", "raw").shape == shape
    for plane in "cloud", "amplitude":
        live = cli.plane(source, plane, "--frames", "0:5", *settings(assignments))
        assert cli.plane("x.mcap", plane, "--frames", ":").tobytes() == live.tobytes()


def test_get_rates_the_scene(cli):
    names = ["signal_quality", "amr_quality", "quality_verdict"]
    assert set(cli.json("get", WALL, "amr", *names).values()) == {"unrated"}
    rating = cli.json("get", WALL, *names, *settings("rate_quality=on ambient_time=50"))
    assert list(rating.values()) == ["good", "excellent", "object_detected"]


def test_states_and_temperatures(cli):
    assert cli.json("state", WALL, "power_down")["state"] == "power_down"
    awake = cli.json("state", WALL, "power_down", "ready")
    assert awake["temperatures"]["chip"] == pytest.approx(27, abs=0.2)
    _, messages = cli.run("record", WALL + ",fault=overheat:3", "-o", "x.mcap", "--seconds", 1.2,
                          "--set", "roi=epc635")
    assert messages.count("above its limit") == 1


def light_writes(cli):
    return [line for line in cli.writes("i2c.txt") if line.startswith(("20 w 90", "20 w a4"))]


def test_the_torch_needs_the_flag_and_ends_with_the_command(cli):
    cli.refuse(2, "add --unsafe", "set", WALL, "torch=on")
    cli.run("set", WALL, "torch=on", "--unsafe", "--trace", "i2c.txt")
    assert light_writes(cli) == ["20 w 90 d4", "20 w 90 c4"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("mode", ["4dcs", "enhanced_rolling"])
def test_a_signal_leaves_the_light_off(cli, number, mode):
    path = cli.folder / "x.mcap"
    process = cli.start("record", "virtual:epc660", "-o", path, "--trace", "i2c.txt", "--unsafe",
                        *settings(f"torch=on mode={mode}"))
    wait_for(lambda: path.exists() and path.stat().st_size > 5e5)
    process.send_signal(number)
    process.communicate(timeout=TIMEOUT)
    assert process.returncode == 0
    assert light_writes(cli)[-2:] == ["20 w a4 00", "20 w 90 c4"]


def test_a_sequencer_program_in_the_kits_form(cli):
    words = [f"{0x00C0001043 + n:040b}" for n in range(158)]
    (cli.folder / "epc660_Seq_Prog-V8.bin").write_text("\r\n".join(["title", *words, ""]))
    assert cli.json("script", WALL, "epc660_Seq_Prog-V8.bin", "--trace", "i2c.txt")[
        "commands"] == 163
    assert " 20 w 40 9d e0 10 00 c0 00 00 0d\n" in (cli.folder / "i2c.txt").read_text()


def errors_mm(cli, seed, *options):
    window = settings("integration_time=150 roi=epc635")
    flawed = cli.plane(f"{WALL},errors=on,seed={seed}", "distance", *window, *options)
    return flawed - cli.plane(WALL, "distance", *window)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_an_uncalibrated_unit_is_off_as_a_whole_and_by_pixel(cli, seed):
    errors = errors_mm(cli, seed)
    assert abs(errors.mean()) > 100
    assert 12 < errors.std() < 24


def test_a_dll_sweep_shows_the_fourth_harmonic(cli):
    shifts = np.arange(0, 20, 2) * 314.78
    errors = [errors_mm(cli, 1, "--set", f"dll_coarse_steps={step}").mean()
              for step in range(0, 20, 2)] - shifts
    phase = 4 * 2 * np.pi * shifts / RANGE_MM
    basis = np.c_[np.cos(phase), np.sin(phase), np.ones(10)]
    fit = np.linalg.lstsq(basis, errors, rcond=None)[0]
    assert 50 < np.hypot(*fit[:2]) < 90
    assert np.abs(errors - basis @ fit).max() < 5


def test_distance_drifts_with_the_temperature(cli):
    """Table 8: 14 mm/K, which a unit has within a fifth and wiggling bends a little more."""
    cli.run("record", "virtual:epc660,distance=20m,errors=on,pace=off", "-o", "x.mcap",
            "--frames", 100, *settings("integration_time=60ms roi=epc635"))
    first, last = (cli.plane("x.mcap", "distance", "--frame", n).mean() for n in (0, 99))
    kelvin = 8 * (1 - np.exp(-99 * 0.2465 / 120))
    assert 7 < (last - first) / kelvin < 24


def test_import_joins_files_and_checks_their_sizes(cli):
    frames = np.random.default_rng(1).integers(0, 4096, (3, 4, 6, 8)).astype("<u2")
    frames[:2].tofile(cli.folder / "two.bin")
    frames[2].tofile(cli.folder / "one.bin")
    options = ["--format", "epc660-dcs", "--size", "8x6", "-o", "x.mcap", "--overwrite"]
    assert cli.json("import", "two.bin", "one.bin", *options)["frames"] == 3

    for size in (0, 383, 384 + 16):
        (cli.folder / "bad.bin").write_bytes(bytes(size))
        cli.refuse(1, "bad.bin has the wrong size", "import", "one.bin", "bad.bin", *options)
    assert np.array_equal(cli.plane("x.mcap", "raw", "--frames", "0:3"), frames)

    frames.byteswap().tofile(cli.folder / "swapped.bin")
    assert "check the format" in cli.run("import", "swapped.bin", *options)[1]


def test_import_in_the_chips_row_order(cli):
    planes = np.random.default_rng(1).integers(1, 4095, (4, 6, 8)).astype("<u2")
    planes[:, [2, 3, 1, 4, 0, 5]].tofile(cli.folder / "raw.bin")
    options = ["raw.bin", "--format", "epc660-tcmi", "-o", "x.mcap", "--overwrite"]
    cli.run("import", *options, "--size", "8x6")
    assert np.array_equal(cli.plane("x.mcap", "raw"), planes)
    assert cli.json("import", *options, "--size", "8x6", "--mode", "2dcs")["frames"] == 2

    cli.refuse(2, "must be even", "import", *options, "--size", "16x3")
    cli.refuse(1, "wrong size", "import", *options)
    cli.refuse(2, "unknown mode", "import", *options, "--mode", "1")
    cli.refuse(2, "no --modulation", "import", *options, "--mode=grayscale", "--modulation=12")


def test_a_real_capture_in_either_row_order(cli, samples):
    path = samples / "epc660-dcs" / "DCS04.bin"
    order = np.c_[np.arange(119, -1, -1), np.arange(120, 240)].ravel()
    np.fromfile(path, "<u2").reshape(4, 240, 320)[:, order].tofile(cli.folder / "wire.bin")
    cli.run("import", path, "--format", "epc660-dcs", "-o", "sorted.mcap")
    cli.run("import", "wire.bin", "--format", "epc660-tcmi", "-o", "wire.mcap")
    assert cli.plane("wire.mcap", "cloud").tobytes() == cli.plane("sorted.mcap", "cloud").tobytes()


def test_a_real_grayscale_capture(cli, samples):
    path = samples / "epc660-dcs" / "image11.bin"
    raw = np.fromfile(path, "<u2").reshape(240, 320).astype(int)
    cli.run("import", path, "--format", "epc660-dcs", "--mode", "grayscale", "-o", "x.mcap")
    assert np.array_equal(cli.plane("x.mcap", "amplitude"), np.clip(raw - 2048, 0, 2047))
    assert np.array_equal(cli.plane("x.mcap", "status") == 2, raw >= 4095)
    assert np.isnan(cli.plane("x.mcap", "depth")).all()
