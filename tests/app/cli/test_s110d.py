"""The S110D through the command line: its virtual camera, and raw files made here with NumPy."""

import signal

import numpy as np
import pytest
from cli import TIMEOUT, wait_for

WALL = "virtual:s110d,distance=1500,noise=off,pace=off"
GO_S1 = "70 w a1 b0 04 00 0d 00 00 00 00 00 00 01 01 00 00 00"

ROWS, COLUMNS = np.mgrid[:480, :640]
Z = 1000 + ROWS + 2 * COLUMNS
PLANES = [np.stack([COLUMNS - 320, ROWS - 240, Z, ROWS + 7]), np.stack([Z, ROWS + 7]), Z[None]]


def embedded_line(count):
    """Revision 1, 35.5 and 40 degrees, open limits and an offset of -25 mm."""
    return {0: 1, 6: count % 256, 7: count // 256, 17: 0x80, 18: 35, 20: 40,
            21: 255, 22: 255, 25: 255, 26: 255, 73: 0xE7, 74: 0xFF}


def wire_frame(mode, packing, embedded, mask=1):
    line = np.zeros(2560 >> mode, "u1")
    line[list(embedded)] = list(embedded.values())
    words = np.ascontiguousarray(np.moveaxis(PLANES[mode] * mask, 0, -1), "<i2")
    samples = np.concatenate([line, words.view("u1").ravel()])
    if packing != "packed":
        return (samples.astype("<u2") << (6 if packing == "high" else 0)).tobytes()
    groups = samples.reshape(-1, 4)
    ends = ((groups & 3) << [0, 2, 4, 6]).sum(axis=1)
    return np.column_stack([groups >> 2, ends]).astype("u1").tobytes()


def import_arguments(cli, data, packing="packed"):
    (cli.folder / "raw.bin").write_bytes(data)
    return ["import", "raw.bin", "-o", "raw.mcap", "--format",
            "s110d-raw10" if packing == "packed" else "s110d-raw16"]


def packets(cli):
    return [line for line in cli.traffic("i2c.txt") if " w a1 b0 " in line]


@pytest.mark.parametrize("packing", ["packed", "high", "low"])
@pytest.mark.parametrize("mode", [0, 1, 2])
def test_import_works_out_the_mode(cli, mode, packing):
    data = b"".join(wire_frame(mode, packing, embedded_line(n)) for n in range(1 << mode))
    assert cli.json(*import_arguments(cli, data, packing))["frames"] == 1 << mode
    assert np.array_equal(cli.plane("raw.mcap", "raw").view("i2"), PLANES[mode])
    assert np.array_equal(cli.plane("raw.mcap", "depth"), Z)
    assert cli.json("get", "raw.mcap", "g_offset") == {"g_offset": -25}


def test_import_finds_the_mode_from_the_counter_alone(cli):
    data = wire_frame(1, "packed", {6: 0}) + wire_frame(1, "packed", {6: 1})
    assert cli.json(*import_arguments(cli, data))["frames"] == 2


def test_import_takes_no_dark_pixels_for_an_embedded_line(cli):
    """Half way through, where mode 1 would start a frame, there is only a faint amplitude."""
    mask = np.ones_like(PLANES[0])
    mask[:3, 239] = 0
    data = wire_frame(0, "packed", embedded_line(0), mask)
    assert cli.json(*import_arguments(cli, data), "--mode", 0)["frames"] == 1


def test_import_takes_each_frames_own_settings(cli):
    lines = [embedded_line(0), {**embedded_line(1), 68: 1}]
    arguments = import_arguments(cli, b"".join(wire_frame(1, "packed", line) for line in lines))
    cli.refuse(1, "it is in mode 1", *arguments, "--mode", 0)
    cli.run(*arguments)
    assert cli.json("info", "raw.mcap")["temperatures"] == {"sensor": 35.5, "laser_driver": 40}
    assert np.array_equal(cli.plane("raw.mcap", "depth", "--frame", 0), Z)
    assert np.array_equal(cli.plane("raw.mcap", "distance", "--frame", 1), Z)


@pytest.mark.parametrize("counts, dropped", [
    ([7, 8, 11], 2), ([65534, 65535, 0], 0), ([65535, 1], 1), ([9, 9, 3], 0),
])
def test_import_counts_gaps_in_the_frame_counter(cli, counts, dropped):
    data = b"".join(wire_frame(2, "packed", embedded_line(count)) for count in counts)
    cli.run(*import_arguments(cli, data))
    info = cli.json("info", "raw.mcap")
    assert (info["frames"], info["dropped"]) == (len(counts), dropped)


def test_import_without_embedded_lines(cli):
    ambiguous = wire_frame(1, "packed", {}) * 2
    cli.refuse(2, "give --mode", *import_arguments(cli, ambiguous))
    cli.refuse(2, "give --mode", *import_arguments(cli, b"\x11" * 1537600))
    cli.run(*import_arguments(cli, ambiguous), "--mode", 1)
    cloud = cli.plane("raw.mcap", "cloud")
    assert np.degrees(np.arctan2(cloud[240, -1, 0], cloud[240, -1, 2])) == pytest.approx(45, 0.01)
    assert np.degrees(np.arctan2(cloud[-1, 320, 1], cloud[-1, 320, 2])) == pytest.approx(34, 0.01)
    cli.refuse(1, "does not say what g_offset was", "get", "raw.mcap", "g_offset")

    cli.run(*import_arguments(cli, wire_frame(0, "packed", {})), "--overwrite")
    assert np.allclose(cli.plane("raw.mcap", "cloud"), np.moveaxis(PLANES[0][:3], 0, -1) / 1000)


@pytest.mark.parametrize("status, words, size, options", [
    (1, "3075200, 1537600 and 768800", 1230080, ""),
    (1, "wrong size: 0 bytes", 0, ""),
    (1, "wrong size", 768800, "--mode 1"),
    (2, "--mode takes 0, 1 or 2", 768800, "--mode 3"),
    (2, "--size does not apply", 768800, "--size 640x480"),
    (2, "--modulation does not apply", 768800, "--modulation 80MHz"),
])
def test_import_refusals(cli, status, words, size, options):
    cli.refuse(status, words, *import_arguments(cli, bytes(size)), *options.split())
    assert not (cli.folder / "raw.mcap").exists()


@pytest.mark.parametrize("mode", [0, 1, 2])
def test_replay_equals_live(cli, mode):
    room, setting = "virtual:s110d,errors=on,pace=off", f"--set=mode={mode}"
    cli.run("record", room, setting, "--frames", 2, "-o", "room.mcap")
    assert np.array_equal(cli.plane("room.mcap", "cloud", "--frame", 1),
                          cli.plane(room, "cloud", setting, "--frame", 1), equal_nan=True)


def test_mode_2_has_no_amplitude(cli):
    cli.refuse(2, "has no amplitude", "export", WALL, "--set=mode=2", "--plane=amplitude",
               "-o", "a.png")
    assert not list(cli.folder.iterdir())
    assert np.all(cli.plane(WALL, "depth", "--set=mode=2", "--set=g_offset=-4cm") == 1460)


def test_factory_reset_needs_unsafe(cli):
    cli.refuse(2, "add --unsafe", "set", WALL, "register_reset=1")
    assert cli.json("set", WALL, "register_reset=1", "--unsafe") == {"register_reset": "done"}


def test_states_and_scripts_end_dark(cli):
    assert cli.json("state", WALL + ",cold=on", "S3")["state"] == "s3"
    assert cli.json("state", WALL, "s2", "active", "--trace", "i2c.txt")["light_on"]
    assert packets(cli)[-1] == GO_S1

    (cli.folder / "script.txt").write_text(
        "i2c w A1 B0 01 00 0D 00 00 00 00 00 00 00 00\ni2c r A1 B3 F0 F2 08\n")
    result = cli.json("script", WALL, "script.txt", "--trace", "i2c.txt", "--overwrite")
    assert bytes(result["reads"][0]["data"]) == b"000S110D"
    assert packets(cli)[-1] == GO_S1


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_signals_end_dark(cli, number):
    path = cli.folder / "cut.mcap"
    process = cli.start("record", "virtual:s110d", "-o", path, "--trace", "i2c.txt")
    wait_for(lambda: path.exists() and path.stat().st_size > 500000)
    process.send_signal(number)
    process.communicate(timeout=TIMEOUT)
    assert packets(cli)[-1] == GO_S1
    assert cli.json("info", path)["finished"]


def test_faults_are_counted(cli):
    result = cli.json("record", WALL + ",fault=lost:3:2,fault=short:6", "--set=mode=2",
                      "--frames", 5, "-o", "wall.mcap")
    assert (result["frames"], result["dropped"]) == (5, 3)
