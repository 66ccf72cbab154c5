"""The installed bundle, on the stand-in runtime that $FLATPAK_USER_DIR holds."""

import glob
import os
import shutil
import subprocess

import numpy as np
import pytest
from cli import TIMEOUT, Cli
from fake_usb import Fake

from window import coloured

ID = "io.github.tofscope.Tofscope"


def run_cli(folder, options, *arguments, status=0):
    result = subprocess.run(["flatpak", "run", "--command=tofscope-cli", *options, ID,
                             *map(str, arguments)], cwd=folder, capture_output=True, text=True,
                            env=os.environ | {"HOME": str(folder)}, timeout=TIMEOUT)
    assert result.returncode == status, result.stderr
    return result.stdout + result.stderr


@pytest.fixture
def bus(desktop, tmp_path):
    """A fake bus with an unplugged `board`. A sandbox is on it if it is run with its `options`."""
    library = tmp_path / "preload" / "libumockdev-preload.so.0"
    library.parent.mkdir()
    shutil.copy(glob.glob(f"/usr/lib/*/{library.name}")[0], library)
    with Fake(tmp_path) as fake:
        fake.board = fake.add("u300", False, camera=fake.camera("s110d,distance=1500,pace=on"))
        fake.options = [f"--filesystem={fake.root}", f"--env=UMOCKDEV_DIR={fake.root}",
                        f"--filesystem={library.parent}:ro", f"--env=LD_PRELOAD={library}"]
        yield fake
        assert not fake.board.report().light_on


def assert_holds_the_wall(path):
    assert np.nanmedian(Cli(path.parent).plane(path, "depth")) == pytest.approx(1500, abs=10)


def test_it_asks_for_no_more_than_this():
    text = subprocess.check_output(["flatpak", "info", "--show-permissions", ID], text=True)
    permissions = dict(line.split("=") for line in text.split() if "=" in line)
    assert {key: set(value.split(";")) - {"", "x11"} for key, value in permissions.items()} == {
        "shared": {"network", "ipc"}, "sockets": {"wayland", "fallback-x11"}, "devices": {"all"}}


def test_the_tool_records_from_usb(bus, tmp_path):
    bus.board.plug()
    shared = tmp_path / "shared"
    shared.mkdir()
    assert "usb:3674:0101" in run_cli(tmp_path, bus.options, "list")
    run_cli(tmp_path, [*bus.options, f"--filesystem={shared}"], "record", "usb:3674:0101",
            "--frames", 5, "-o", shared / "wall.mcap")
    assert Cli(shared).json("info", "wall.mcap")["frames"] == 5
    assert_holds_the_wall(shared / "wall.mcap")


def test_the_window_sees_a_camera_come_and_records_it_for_good(bus, launch, tmp_path):
    window = launch(["flatpak", "run", *bus.options, ID, "--start-page"], {"HOME": str(tmp_path)})
    window.find("No camera is attached.")
    bus.board.plug()
    window.press("CubeEye S110D.*")
    window.wait_for_picture("Depth image", lambda p: coloured(p).mean() > 0.4, "a depth image")
    _, path = window.record()
    assert path.parent == tmp_path / f".var/app/{ID}/data"
    assert_holds_the_wall(path)


def test_the_window_asks_the_portal_for_a_folder_for_numbered_files(launch, tmp_path):
    """The shared folder stands for what a real portal would grant."""
    shared = tmp_path / "shared"
    shared.mkdir()
    Cli(shared).run("record", "virtual:gc1za,pace=off", "--frames", 2, "-o", "two.mcap")
    window = launch(["flatpak", "run", f"--filesystem={shared}", ID, shared / "two.mcap"],
                    {"HOME": str(tmp_path)})
    window.find("2 / 2")
    assert window.export(shared, is_range=True) == "folder"
    window.find("Exported 2 frames to .*")
    assert sorted(os.listdir(shared)) == ["depth-000000.png", "depth-000001.png", "two.mcap"]


@pytest.mark.parametrize("path", ["room.mcap", "/tmp/room.mcap", "/room.mcap"])
def test_no_file_is_written_where_it_would_vanish(desktop, tmp_path, path):
    message = run_cli(tmp_path, [], "record", "virtual:gc1za", "--frames", 1, "-o", path, status=1)
    assert "not shared with the sandbox" in message and "--filesystem=" in message


def test_nor_through_a_link(desktop, tmp_path):
    (tmp_path / "link.mcap").symlink_to("/room.mcap")
    assert "not shared" in run_cli(tmp_path, [f"--filesystem={tmp_path}"], "record",
                                   "virtual:gc1za", "--frames", 1, "-o", "link.mcap", status=1)


@pytest.mark.parametrize("shared", [".", "/tmp", "/tmp:create", "home"])
def test_a_shared_working_folder_takes_files(desktop, tmp_path, shared):
    run_cli(tmp_path, [f"--filesystem={tmp_path if shared == '.' else shared}"], "record",
            "virtual:gc1za,distance=1500", "--frames", 1, "-o", "wall.mcap")
    assert_holds_the_wall(tmp_path / "wall.mcap")


def test_it_prints_the_udev_rules(desktop, tmp_path):
    assert run_cli(tmp_path, [], "udev-rules") == Cli(tmp_path).run("udev-rules")[0]
