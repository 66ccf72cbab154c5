"""Exports of many frames: damaged ones among them, the progress bar, and memory."""

import json
import os
import pty
import re
import subprocess
import termios

import numpy as np
import pytest
from cli import TIMEOUT
from mishaps import find_chunks

ROOM = "virtual:epc660,pace=off"


def names(cli):
    return sorted(path.name for path in cli.folder.iterdir())


@pytest.fixture
def damaged(cli):
    """Damages the first, a middle and the last chunk of a copy. Gives the frames that are lost."""
    cli.run("record", ROOM, "-o", "whole.mcap", "--frames", 10, "--raw-only")
    data = bytearray((cli.folder / "whole.mcap").read_bytes())
    middles = [position + length // 2 for position, length in find_chunks(data) if length > 100000]
    for position in middles[0], middles[len(middles) // 2], middles[-1]:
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
