"""Recording, replaying and changing the source."""

import signal

import numpy as np
import pytest
import ros_files
from PIL import Image

from desktop import wait_for
from window import coloured, share_changed, xdotool

MCAP_MAGIC = b"\x89MCAP0\r\n"


def choose(window, path):
    window.focus()
    xdotool("key", "ctrl+o")
    assert window.choose_file("Open a Recording", path) == "open"


def test_a_recording_made_in_the_window_replays(launch, tofscope_cli, tmp_path):
    videos = tmp_path / "Films & <clips>"
    videos.mkdir()
    (tmp_path / "config" / "user-dirs.dirs").write_text(f'XDG_VIDEOS_DIR="{videos}"\n')
    window = launch()

    frames, path = window.record()
    window.press("Replay")
    window.find(f"{frames} / {frames}")
    window.find("Paused")
    assert list(videos.iterdir()) == [path]
    assert tofscope_cli("info", path)["frames"] == frames

    last = window.picture("Depth image")
    assert coloured(last).mean() > 0.8
    window.drag("Position", "slider", 0.95, -0.05)
    window.find(f"1 / {frames}")
    window.wait_for_picture("Depth image", lambda p: share_changed(last, p) > 0, "the first frame")
    window.press("Play")
    window.find(f"{frames} / {frames}")

    window.find("400 us")
    assert not window.has("Integration time", "slider")
    window.click("Exposure", "label")
    window.click("Processing", "label")
    window.enter("Min.* amplitude value", "2000")
    window.wait_for_picture("Depth image", lambda p: coloured(p).mean() < 0.1, "few valid pixels")

    window.choose_source("Virtual ESPROS epc660")
    assert window.text("Integration time value") == "400 us"
    window.find(".* frames/s")


def test_the_chooser_opens_a_recording_and_a_bad_file_changes_nothing(
    launch, tofscope_cli, tmp_path
):
    tofscope_cli("record", "virtual:epc660", "--frames", 3, "-o", tmp_path / "good.mcap")
    (tmp_path / "bad.mcap").write_text("not a recording")
    window = launch()

    choose(window, tmp_path / "bad.mcap")
    window.find(".*bad.mcap.*MCAP.*")
    window.start_recording()

    choose(window, tmp_path / "good.mcap")
    window.find("3 / 3")
    (recording,) = tmp_path.glob("epc660-*.mcap")
    wait_for(lambda: recording.read_bytes().endswith(MCAP_MAGIC), "the recording to be finished")


@pytest.mark.parametrize("ending", ["close", "SIGINT", "SIGTERM"])
def test_ending_while_recording_finishes_the_file(ending, launch, tofscope_cli, tmp_path):
    window = launch()
    window.start_recording()
    if ending == "close":
        window.click("Close", "push button")
    else:
        window.process.send_signal(signal.Signals[ending])
    window.wait_for_exit()

    (path,) = tmp_path.glob("*.mcap")
    assert path.read_bytes().endswith(MCAP_MAGIC)
    assert tofscope_cli("info", path)["frames"] >= 10
    assert str(path) in window.log.read_text()


def test_stepping_and_looping(launch, tofscope_cli, tmp_path):
    tofscope_cli("record", "virtual:epc660,pace=off", "--frames", 4, "-o", tmp_path / "four.mcap")
    window = launch(tmp_path / "four.mcap")
    window.find("4 / 4")
    window.find("Paused")
    window.press("Previous Frame")
    window.find("3 / 4")
    window.press("Next Frame")
    window.find("4 / 4")

    window.click("Loop", "(push|toggle) button")
    window.press("Play")
    window.find(r".* frames/s")
    window.press("Pause")


def test_someone_elses_depth_images_replay(launch, tmp_path):
    slope = np.tile(np.arange(1000, 1640, 10, dtype="u2"), (48, 1))
    window = launch(ros_files.write(tmp_path / "theirs.mcap", [
        ros_files.camera_info("/depth/camera_info", slope.shape, (60, 60, 32, 24)),
        *[ros_files.image("/depth/image_raw", slope, n=n) for n in range(3)]]))
    window.find(".*taking depth from /depth/image_raw.*")
    window.find("3 / 3")
    window.wait_for_picture("Depth image", lambda p: coloured(p).mean() > 0.4, "a depth image")


def test_a_snapshot_and_a_range_are_what_the_window_shows(launch, tofscope_cli, tmp_path):
    tofscope_cli("record", "virtual:gc1za,pace=off", "--frames", 4, "-o", tmp_path / "four.mcap")
    window = launch(tmp_path / "four.mcap", "--set", "host.max_depth=2m")
    window.find("4 / 4")
    window.press("Snapshot")
    window.find("Exported 1 frame to .*png")
    (snapshot,) = tmp_path.glob("gc1za-*.png")
    assert 0.1 < coloured(np.asarray(Image.open(snapshot), int)).mean() < 0.9

    assert window.export(tmp_path / "all.npy", kind=2, is_range=True) == "save"
    window.find("Exported 4 frames to .*")
    depth = np.load(tmp_path / "all.npy")
    assert depth.shape == (4, 240, 320) and 1900 < np.nanmax(depth) <= 2000


def test_snapshots_in_quick_succession_are_all_kept(launch, tmp_path):
    window = launch("virtual:s110d")
    window.find(".* frames/s")
    window.focus()
    xdotool("key", "--delay", 0, *["ctrl+p"] * 4)
    wait_for(lambda: len(list(tmp_path.glob("s110d-*.png"))) == 4, "four snapshots")


def test_the_folder_for_recordings_is_chosen_and_remembered(launch, tmp_path):
    folder = tmp_path / "bench 2"
    folder.mkdir()
    window = launch("virtual:gc1za")
    window.choose_from_menu("Main Menu", "Folder for Recordings…")
    assert window.choose_file("Folder for Recordings", folder) == "folder"
    window.find("Recordings and snapshots now go to .*bench 2")
    window.end()

    window = launch("virtual:gc1za")
    assert window.record()[1].parent == folder
    folder.rename(tmp_path / "gone")
    window.press("Snapshot")
    wait_for(lambda: list(tmp_path.glob("gc1za-*.png")), "a snapshot in the home folder")


def test_from_a_launcher_a_bad_file_is_reported_on_the_start_page(launch, tmp_path):
    (tmp_path / "bad.mcap").write_text("not a recording")
    window = launch("--start-page", tmp_path / "bad.mcap")
    window.find(".*bad.mcap.*MCAP.*")
    window.press("Virtual Panasonic.*")
    window.find("Light on")


def test_agreeing_to_replace_one_file_spares_the_numbered_ones(launch, tofscope_cli, tmp_path):
    tofscope_cli("record", "virtual:gc1za,pace=off", "--frames", 2, "-o", tmp_path / "two.mcap")
    for name in "depth.png", "depth-000001.png":
        (tmp_path / name).write_text("mine")
    window = launch(tmp_path / "two.mcap")
    window.find("2 / 2")
    window.export(tmp_path / "depth.png", is_range=True)
    window.find(".*depth-000001.png already exists.*")
    assert (tmp_path / "depth-000001.png").read_text() == "mine"
