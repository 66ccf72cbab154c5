"""Colour maps, CSV, damaged frames and the progress bar."""

import json
import os
import pty
import re
import struct
import subprocess
import termios

import numpy as np
import pytest
from cli import TIMEOUT
from PIL import Image

ROOM = "virtual:epc660,pace=off"
YELLOW, VIOLET, PINK, BLACK = [255, 234, 64], [77, 51, 150], [255, 51, 102], [0, 0, 0]


def picture(cli, name):
    return np.array(Image.open(cli.folder / name))


def colours(pixels):
    return np.unique(pixels, axis=0).tolist()


def names(cli):
    return sorted(path.name for path in cli.folder.iterdir())


def join_scenes(cli, *scenes):
    """A recording with one frame of each scene."""
    np.array([cli.plane(f"{ROOM},{scene}", "raw", "--set", f"integration_time={time}")
              for scene, time in scenes]).tofile(cli.folder / "scenes.bin")
    cli.run("import", "scenes.bin", "--format", "epc660-dcs", "-o", "scenes.mcap")


@pytest.mark.parametrize("plane", ["depth", "distance"])
def test_colour_map_with_a_range(cli, plane):
    source = [ROOM, "--set", "integration_time=2ms", "--set", "host.min_amplitude=900"]
    values, status = (cli.plane(ROOM, name, *source[1:]) for name in (plane, "status"))
    result = cli.json("export", *source, "--plane", plane, "--colormap", "--range", "170cm:2m",
                      "-o", "x.png")
    pixels = picture(cli, "x.png")
    assert result["scale"] == {"min": 1700, "max": 2000, "unit": "mm", "gamma": 1}
    assert colours(pixels[values <= 1700]) == [YELLOW]
    assert colours(pixels[values >= 2000]) == [VIOLET]
    assert colours(pixels[(status == 1) | (status == 2)]) == [PINK]
    assert colours(pixels[status > 2]) == [BLACK]


@pytest.mark.parametrize("options, low, high", [([], 0, 2048), (["--range", "100:500"], 100, 500)])
def test_amplitude_has_a_gamma_of_two(cli, recording, options, low, high):
    result = cli.json("export", recording, "--plane=amplitude", "--colormap", *options,
                      "-o", "x.png")
    grey = 255 * np.sqrt(np.clip((cli.plane(recording, "amplitude") - low) / (high - low), 0, 1))
    unclipped = ~np.isin(cli.plane(recording, "status"), [1, 2])
    assert result["scale"] == {"min": low, "max": high, "unit": "counts", "gamma": 2}
    assert np.abs(picture(cli, "x.png") - grey[..., None])[unclipped].max() < 1


def test_each_status_has_its_colour(cli):
    options = ["--set", "integration_time=2ms", "--set", "host.min_amplitude=900"]
    status = cli.plane(ROOM, "status", *options)
    legend = cli.json("export", ROOM, *options, "--plane=status", "--colormap",
                      "-o", "x.png")["legend"]
    table = np.array([list(bytes.fromhex(colour[1:])) for colour in legend.values()])
    assert len(np.unique(status)) >= 3 and len(colours(table)) == len(legend)
    assert (legend["saturated"], legend["no_return"]) == ("#ff3366", "#000000")
    assert np.array_equal(picture(cli, "x.png"), table[status])


def test_a_range_keeps_the_scale_of_its_first_frame_with_depth(cli):
    join_scenes(cli, ("distance=11m", "1us"), ("distance=1500,noise=off", "200us"),
                ("distance=2500", "800us"))
    export = ["export", "scenes.mcap", "--colormap"]
    assert cli.json(*export, "--frame", 0, "-o", "dark.png")["scale"] is None
    alone = cli.json(*export, "--frame", 1, "-o", "near.png")["scale"]
    assert 1380 <= alone["min"] <= 1400 and 1600 <= alone["max"] <= 1620

    assert cli.json(*export, "--frames", ":", "-o", "x.png")["scale"] == alone
    assert not picture(cli, "x-000000.png").any()
    assert np.array_equal(picture(cli, "x-000001.png"), picture(cli, "near.png"))
    assert picture(cli, "x-000002.png")[120, 160].tolist() == VIOLET


@pytest.mark.parametrize("model, plane, words", [
    ("epc660", "depth", "(z) in millimetres"), ("epc660", "distance", "ray in millimetres"),
    ("epc660", "amplitude", "counts"), ("epc660", "status", "3=low_amplitude"),
    ("epc660", "raw", "240 rows each"), ("gc1za", "bayer", "counts")])
def test_csv_of_an_image(cli, model, plane, words):
    source = f"virtual:{model},pace=off"
    expected = cli.plane(source, plane, "--frame", 1)
    files = cli.json("export", source, "--plane", plane, "--frames=1:3", "-o", "x.csv")["files"]
    assert files == ["x-000001.csv", "x-000002.csv"]
    path = cli.folder / files[0]
    np.testing.assert_array_equal(np.loadtxt(path, delimiter=",").astype(expected.dtype),
                                  expected.reshape(-1, expected.shape[-1]))
    assert words in path.read_text().partition("\n")[0]


@pytest.mark.parametrize("model", ["epc660", "gc1za"])
def test_csv_of_a_cloud(cli, model):
    source = f"virtual:{model},pace=off"
    columns = [cli.plane(source, "cloud"), cli.plane(source, "amplitude")]
    if model == "gc1za":
        columns.append(cli.plane(source, "color")[::2, ::2])
    cli.run("export", source, "--plane", "cloud", "-o", "x.csv")
    assert np.array_equal(np.loadtxt(cli.folder / "x.csv", delimiter=",").astype("f4"),
                          np.dstack(columns)[cli.plane(source, "status") == 0])


@pytest.mark.parametrize("words, options", [
    ("end it in .npy", "-o x.tiff"),
    ("did you mean depth", "--plane dept -o x.csv"),
    ("a .ply file holds the plane cloud", "--plane depth -o x.ply"),
    ("a .pcd file holds the plane cloud", "--plane status -o x.pcd"),
    ("a .mcap file holds the plane cloud", "--plane raw -o x.mcap"),
    ("cannot hold the cloud", "--plane cloud --colormap -o x.png"),
    ("three numbers for each pixel", "--plane color -o x.csv"),
    ("no colour image", "--plane bayer -o x.csv"),
    ("not a colour map", "--colormap -o x.npy"),
    ("raw has no colour map", "--plane raw --colormap -o x.png"),
    ("add --colormap", "--range 1m:2m -o x.png"),
    ("leave out --range", "--plane status --colormap --range 0:5 -o x.png"),
    ("give MIN:MAX", "--colormap --range 2m -o x.png"),
    ("is not a length", "--colormap --range 1m: -o x.png"),
    ("is not a length", "--colormap --range 1ms:2ms -o x.png"),
    ("is not a length", "--colormap --range 0:inf -o x.png"),
    ("is not a number", "--plane amplitude --colormap --range 0:2m -o x.png"),
    ("MIN must be below MAX", "--colormap --range 1m:1000 -o x.png"),
    ("must be within", "--colormap --range -1e300:1e300 -o x.png"),
])
def test_refusals_make_no_file(cli, words, options):
    cli.refuse(2, words, "export", ROOM, "--frames", "0:2", *options.split())
    assert names(cli) == []


def find_chunks(data):
    """The middle of each chunk record."""
    position = 8
    while position < len(data) - 8:
        opcode, size = struct.unpack_from("<BQ", data, position)
        if opcode == 6 and size > 100000:
            yield position + size // 2
        position += 9 + size


@pytest.fixture
def damaged(cli):
    """Damages the first, a middle and the last chunk of a copy. Gives the frames that are lost."""
    cli.run("record", ROOM, "-o", "whole.mcap", "--frames", 10, "--raw-only")
    data = bytearray((cli.folder / "whole.mcap").read_bytes())
    chunks = list(find_chunks(data))
    for position in chunks[0], chunks[len(chunks) // 2], chunks[-1]:
        data[position] ^= 0xFF
    (cli.folder / "damaged.mcap").write_bytes(data)

    def status_alone(frame):
        process = cli.start("export", "damaged.mcap", "--frame", frame, "-o", f"alone{frame}.npy")
        process.communicate(timeout=TIMEOUT)
        return process.returncode

    lost = [frame for frame in range(10) if status_alone(frame) == 1]
    assert {0, 9} < set(lost) and len(lost) <= 6
    return lost


@pytest.mark.parametrize("plane, blank", [("cloud", np.nan), ("status", 255), ("raw", 0)])
def test_damaged_frames_keep_their_place_in_an_array(cli, damaged, plane, blank):
    expected = cli.plane("whole.mcap", plane, "--frames", ":")
    expected[damaged] = blank
    output, messages = cli.run("export", "damaged.mcap", "--plane", plane, "--frames", ":",
                               "-o", "x.npy", "--json")
    np.testing.assert_array_equal(np.load(cli.folder / "x.npy"), expected, strict=True)
    assert json.loads(output)["damaged"] == damaged
    assert json.loads(output)["frames"] == 10 - len(damaged)

    runs = re.search(r"lacks frames (.*); the array has blanks", messages)[1].split(", ")
    ends = [[int(end) for end in run.split(" to ")] for run in runs]
    assert [frame for run in ends for frame in range(run[0], run[-1] + 1)] == damaged


def test_damaged_frames_get_no_file_or_message(cli, damaged):
    whole = [frame for frame in range(1, 10) if frame not in damaged]
    cli.run("export", "whole.mcap", "--frames", "1:", "-o", "a.pcd")
    result = cli.json("export", "damaged.mcap", "--frames", "1:", "-o", "b.pcd")
    assert result["damaged"] == damaged[1:]
    assert result["files"] == [name for name in names(cli) if name.startswith(("b-", "."))]
    for frame, name in zip(whole, result["files"], strict=True):
        assert name == f"b-{frame:06}.pcd"
        assert (cli.folder / name).read_bytes() == (cli.folder / f"a{name[1:]}").read_bytes()

    cli.run("export", "damaged.mcap", "--frames", "1:", "-o", "x.mcap")
    assert cli.json("info", "x.mcap")["messages"] == len(whole)


def test_a_range_of_only_damage_is_an_error(cli, damaged):
    before = names(cli)
    for name in "x.npy", "x.png", "x.mcap":
        cli.refuse(1, "damaged.mcap", "export", "damaged.mcap", "-o", name,
                   "--frames", f"0:{min(set(range(10)) - set(damaged))}")
    assert names(cli) == before


def run_on_terminal(cli, columns, *arguments):
    """Returns what a terminal on the standard error receives."""
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, columns))
    subprocess.run([os.environ["TOFSCOPE_CLI"], *map(str, arguments)], cwd=cli.folder,
                   stdout=subprocess.DEVNULL, stderr=terminal, timeout=TIMEOUT)
    os.write(terminal, b"\0")
    received = b""
    while not received.endswith(b"\0"):
        received += os.read(screen, 4096)
    os.close(terminal)
    os.close(screen)
    return received[:-1].decode()


@pytest.mark.parametrize("columns, lines", [
    (0, [f"[{'#' * 20 * n:40}] {n}/2 frames" for n in range(3)]),
    (18, ["[    ] 0/2 frames", "[##  ] 1/2 frames", "[####] 2/2 frames"]),
    (4, ["0/2", "1/2", "2/2"])])
def test_progress_bar_fits_and_is_wiped(cli, recording, columns, lines):
    shown = run_on_terminal(cli, columns, "export", recording, "--frames", "2:4", "-o", "x.npy")
    assert shown.split("\r") == ["", *lines, " " * len(lines[0]), ""]


def test_progress_bar_makes_way_for_an_error(cli):
    shown = run_on_terminal(cli, 80, "export", ROOM, "--plane=color", "--frames=0:2", "-o", "x.npy")
    assert re.search(r"0/2 frames\r +\rtofscope-cli: frame 0 has no plane color", shown)


def test_no_progress_bar_otherwise(cli, recording):
    assert run_on_terminal(cli, 80, "export", recording, "-o", "one.npy") == ""
    assert (cli.folder / "one.npy").exists()
    assert cli.run("export", recording, "--frames", ":", "-o", "all.npy")[1] == ""


@pytest.mark.parametrize("name", ["x.npy", "x.mcap", "x.pcd"])
def test_memory_does_not_grow_with_the_range(cli, name):
    def peak_mib(n_frames):
        # ASan would otherwise hold on to what is freed.
        options = os.environ.get("ASAN_OPTIONS", "") + ":quarantine_size_mb=0"
        with cli.start("export", ROOM, "--plane=cloud", f"--frames=0:{n_frames}", "--overwrite",
                       "-o", name, env={**os.environ, "ASAN_OPTIONS": options}) as process:
            _, status, usage = os.wait4(process.pid, 0)
        for path in cli.folder.iterdir():
            path.unlink()
        assert status == 0
        return usage.ru_maxrss / 1024

    # The hundred more frames are at least 88 MiB of points.
    assert peak_mib(120) < peak_mib(20) + 20
