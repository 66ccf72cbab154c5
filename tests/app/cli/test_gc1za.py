"""The Panasonic CDM-GCGC1ZA through the whole program: colour, import, states and signals."""

import signal

import numpy as np
import pytest
from cli import TIMEOUT, wait_for
from PIL import Image

CAMERA = "virtual:gc1za,pace=off"
IMPORT = ["import", "bus.bin", "--format", "gc1za-14bit", "-o", "bus.mcap"]
RED, GREEN, BLUE = 0xC80, 0x640, 0x320


def depth_image(number):
    depth = 1000 + number + np.arange(240 * 320).reshape(240, 320) % 977
    depth[0, :2] = 0, 0x3FFF
    return depth


def on_the_bus(lines):
    gaps = np.full((len(lines), 11), 0x8000)
    return np.r_[np.zeros(50), np.c_[lines | 0xC000, gaps].ravel()].astype("<u2")


def depth_words(number):
    return on_the_bus(np.dstack([depth_image(number), np.full((240, 320), 77)]).reshape(240, 640))


def bayer_words(red=RED):
    return on_the_bus(np.tile([[red, GREEN], [GREEN, BLUE]], (240, 320)))


def capture(cli, *pieces):
    np.concatenate(pieces).tofile(cli.folder / "bus.bin")
    return cli.json(*IMPORT)


def assert_depths(cli, numbers):
    expected = np.array([depth_image(number) for number in numbers], "float32")
    expected[:, 0, :2] = np.nan
    np.testing.assert_array_equal(cli.plane("bus.mcap", "depth", "--frames", ":"), expected)


def test_import(cli):
    result = capture(cli, depth_words(0), bayer_words(), depth_words(1), bayer_words())
    assert (result["frames"], result["warnings"]) == (2, [])
    assert_depths(cli, [0, 1])
    assert (cli.plane("bus.mcap", "amplitude") == 77).all()
    assert (cli.plane("bus.mcap", "color") == [200, 100, 50]).all()
    assert cli.plane("bus.mcap", "bayer")[:2, :2].tolist() == [[RED, GREEN], [GREEN, BLUE]]


def test_import_skips_damage_and_says_so(cli):
    result = capture(cli, bayer_words()[90000:], depth_words(0), bayer_words(),
                     np.delete(depth_words(1), 5000), bayer_words(),
                     depth_words(2), bayer_words()[:1000])
    assert_depths(cli, [0, 2])
    for words, warning in zip(["at its start", "in 1 place", "at its end", "1 frame takes"],
                              result["warnings"], strict=True):
        assert words in warning
    assert cli.json("info", "bus.mcap")["dropped"] == 1


def test_import_with_the_bayer_picture_first(cli):
    result = capture(cli, bayer_words(0x100), depth_words(0), bayer_words(0x200), depth_words(1),
                     bayer_words(0x300), depth_words(2)[:-11])
    assert_depths(cli, [0, 1, 2])
    assert cli.plane("bus.mcap", "bayer", "--frames", ":")[:, 0, 0].tolist() == [512, 768, 768]
    assert result["warnings"] == [
        "bus.bin: 1 frame takes its colour from the Bayer frame before, for no whole one follows"]


@pytest.mark.parametrize("pictures, numbers, dropped", [
    ("DBdBdBDB", [0, 6], 2), ("DBDBdB", [0, 2], 1), ("DBdbDB", [0, 4], 1), ("DBBDB", [0, 3], 1),
    ("DbDB", [0, 2], 0), ("DdD", [0, 2], 1), ("dBDB", [2], 0),
])
def test_import_counts_every_lost_frame(cli, pictures, numbers, dropped):
    """A small letter is a picture that has lost a word."""
    whole = [bayer_words() if kind in "Bb" else depth_words(n) for n, kind in enumerate(pictures)]
    capture(cli, *(words if kind.isupper() else np.delete(words, 5000)
                   for kind, words in zip(pictures, whole)))
    assert_depths(cli, numbers)
    assert cli.json("info", "bus.mcap")["dropped"] == dropped


def test_import_without_bayer_frames(cli):
    capture(cli, depth_words(0), depth_words(1), depth_words(2))
    assert_depths(cli, [0, 1, 2])
    cli.refuse(2, "frame 1 has no plane color", "export", "bus.mcap", "--frame", 1,
               "--plane", "color", "-o", "x.npy")


@pytest.mark.parametrize("status, words, size, options", [
    (1, "holds no whole frame", 0, []),
    (1, "holds no whole frame", 700001, []),
    (2, "--size does not apply", 0, ["--size", "320x240"]),
    (2, "--mode does not apply", 0, ["--mode", "1"]),
    (2, "--modulation does not apply", 0, ["--modulation", "12MHz"]),
])
def test_import_refusals(cli, status, words, size, options):
    (cli.folder / "bus.bin").write_bytes(np.random.default_rng(1).bytes(size))
    cli.refuse(status, words, *IMPORT, *options)
    assert not (cli.folder / "bus.mcap").exists()


@pytest.mark.parametrize("plane, shape, dtype", [
    ("color", (480, 640, 3), "uint8"),
    ("bayer", (480, 640), "uint16"),
])
def test_png_and_npy_agree(cli, plane, shape, dtype):
    array = cli.plane(CAMERA, plane)
    assert (array.shape, array.dtype) == (shape, dtype)
    cli.run("export", CAMERA, "--plane", plane, "-o", "plane.png")
    with Image.open(cli.folder / "plane.png") as image:
        np.testing.assert_array_equal(np.array(image), array)
    assert cli.plane(CAMERA, plane, "--frames", "0:2").shape == (2, *shape)


def test_no_colour_from_other_cameras(cli):
    cli.refuse(2, "no colour image", "export", "virtual:epc660", "--plane", "color", "-o", "x.png")


def test_the_red_points_of_the_cloud_are_the_ball(cli):
    cli.run("export", CAMERA + ",noise=off", "-o", "room.ply")
    header, body = (cli.folder / "room.ply").read_bytes().split(b"end_header\n")
    assert header.endswith(b"property uchar red\nproperty uchar green\nproperty uchar blue\n")
    points = np.frombuffer(body, [("xyz", "<f4", 3), ("intensity", "<f4"), ("rgb", "u1", 3)])
    assert b"element vertex %d\n" % len(points) in header

    red, green, _ = points["rgb"].T.astype(int)
    ball = points["xyz"][red > 4.5 * green]
    assert len(ball) > 1000
    radii = np.linalg.norm(ball - [-0.22, -0.09, 1.53], axis=1)
    assert np.percentile(np.abs(radii - 0.12), 98) < 0.002


@pytest.mark.parametrize("bus", ["14bit", "16bit", "36bit"])
def test_replay_equals_live(cli, bus):
    setting = ["--set", f"output_sel={bus}", "--set", "depth_coordinate_trans=off"]
    result = cli.json("record", CAMERA, "-o", "room.mcap", "--frames", 3, *setting)
    assert (result["frames"], result["dropped"]) == (3, 0)
    for plane in ("cloud", "color", "raw"):
        np.testing.assert_array_equal(cli.plane("room.mcap", plane, "--frame", 2),
                                      cli.plane(CAMERA, plane, "--frame", 2, *setting))


@pytest.mark.parametrize("assignment", [
    "luminescence_strength=5601", "luminescence_strength_max=8000", "param_init=1", "0x0C=1",
])
def test_hazards_need_the_flag(cli, assignment):
    cli.refuse(2, "add --unsafe", "set", CAMERA, assignment)
    cli.run("set", CAMERA, assignment, "--unsafe")


def test_only_a_change_touches_the_memory_switch(cli):
    assert cli.json("get", CAMERA, "--trace", "get.txt")["depth_range_far"] == 3000
    assert cli.writes("get.txt") == []
    cli.run("set", CAMERA, "depth_range_far=4m", "--trace", "set.txt")
    assert cli.writes("set.txt") == [
        "61 w ed 00", "61 w 07 0f", "61 w 08 a0", "61 w ed 01"]


def test_states(cli):
    assert cli.json("state", CAMERA, "standby")["state"] == "standby"
    assert cli.json("state", CAMERA, "standby", "run", "init")["state"] == "idle"
    cli.refuse(2, "cannot go from idle to error", "state", CAMERA, "error")


def test_overheating_ends_the_recording_whole(cli):
    messages = cli.run("record", CAMERA + ",fault=overheat:9", "-o", "hot.mcap", status=1)[1]
    assert "at or below 60" in messages and "state SOURCE init" in messages
    assert cli.json("info", "hot.mcap")["frames"] >= 5


def test_unplugging(cli):
    cli.refuse(1, "unplugged", "record", CAMERA + ",fault=unplug:5", "-o", "cut.mcap")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_the_light_off(cli, number):
    process = cli.start("record", "virtual:gc1za", "-o", "run.mcap", "--set", "edge_del=0",
                        "--trace", "i2c.txt")
    wait_for(lambda: any(path.stat().st_size > 100000 for path in cli.folder.iterdir()))
    process.send_signal(number)
    process.communicate(timeout=TIMEOUT)
    assert process.returncode == 0
    assert cli.writes("i2c.txt")[-3:] == ["61 w 02 03", "61 w 02 02", "61 w ed 01"]
