"""The views' own controls, on short recordings whose last frame stays in sight."""

import configparser
import os
import re

import numpy as np
import pytest

from desktop import home_variables, wait_for
from window import Window, coloured, share_changed, share_of, xdotool

DEPTH = "Depth image"
CLOUD = "Point cloud view"
VALID = (200, 200, 200)
SIZE = np.array([320, 240])


@pytest.fixture
def views(desktop, tofscope_cli, tmp_path):
    windows = []

    def start(source, frames, layout):
        path = tmp_path / "scene.mcap"
        setting = ["--set", "integration_time=400us"]
        tofscope_cli("record", source, *setting, "--frames", frames, "-o", path)
        (tmp_path / "layout").write_text("[views]\n" + layout)
        command = [os.environ["TOFSCOPE_BARE_VIEWS"], path, tmp_path / "layout"]
        variables = home_variables(tmp_path) | {"G_DEBUG": "fatal-warnings"}
        windows.append(Window(command, variables, tmp_path / "stderr.txt"))
        windows[0].focus()
        return windows[0]

    yield start
    for window in windows:
        window.end()


def place_of(window, pixel):
    """Where a pixel of the depth image is on the screen, while the image just fits."""
    box = np.array(window.box(DEPTH, "image"))
    zoom = min(box[2:] / SIZE)
    return (box[:2] + box[2:] / 2 + (np.array(pixel) + 0.5 - SIZE / 2) * zoom).round().astype(int)


def drag_pixels(window, start, end):
    start, end = place_of(window, start), place_of(window, end)
    xdotool("mousemove", *start, "mousedown", 1, "mousemove", *end, "mouseup", 1)


def wait_for_numbers(window, pattern, expected, tolerance):
    def are_near():
        match = re.fullmatch(pattern, window.find(pattern).name)
        return match and np.allclose(list(map(float, match.groups())), expected, 0, tolerance)

    wait_for(are_near, f"{expected} in '{pattern}'")


def wait_for_report(window, name, *place):
    wait_for_numbers(window, name + r" (\d+)" * 4, place, 1)


def test_marks_and_zoom_on_a_tilted_wall(views):
    window = views("virtual:epc660,distance=1500,tilt=20,noise=off", 1, "shown=depth\n")
    whole = window.wait_for_picture(DEPTH, lambda p: coloured(p).mean() > 0.5, "the wall")

    xdotool("mousemove", *place_of(window, (160, 120)))
    wait_for_numbers(window, r"Pixel (\d+), (\d+) .* z (\d+) mm.*", (160, 120, 1500), 6)

    drag_pixels(window, (200, 100), (141, 51))
    wait_for_report(window, "region", 141, 51, 60, 50)
    drag_pixels(window, (170, 75), (190, 85))
    wait_for_report(window, "region", 161, 61, 60, 50)
    drag_pixels(window, (220, 85), (340, 90))
    wait_for_report(window, "region", 161, 61, 159, 50)

    # By a corner, and then by its label until it meets the image's edge.
    drag_pixels(window, (99, 219), (119, 209))
    wait_for_report(window, "crop", 20, 160, 100, 50)
    drag_pixels(window, (29, 165), (2, 145))
    wait_for_report(window, "crop", 0, 140, 100, 50)

    xdotool("key", "Escape")
    window.find("no region")
    xdotool("key", "--repeat", 3, "ctrl+shift+Right", "shift+Down")
    wait_for_report(window, "region", 2, 145, 31, 4)
    window.press("Clear marks")
    window.find("no region")

    window.press("Line tool")
    window.find("Line profile plot", "image")
    drag_pixels(window, (160, 120), (240, 120))
    wait_for_numbers(window, r"Depth from (\d+) mm to .*", [1500], 6)
    assert window.figure(r"Depth from .* to (\d+) mm") > 1580
    window.press("Close the line profile")
    wait_for(lambda: not window.has("Line profile plot", "image"), "the profile to go")

    xdotool("mousemove", *place_of(window, (260, 60)), "click", "--repeat", 8, 4)
    window.wait_for_picture(DEPTH, lambda p: share_changed(whole, p) > 0.4, "a closer look")
    wait_for_numbers(window, r"Pixel (\d+), (\d+) .*", (260, 60), 1)
    window.press("Fit to the window")
    window.wait_for_picture(DEPTH, lambda p: share_changed(whole, p) < 0.05, "the whole image")


def read_range(window):
    return [int(end) for end in re.findall(r"\d+", window.find("Depth scale.*", "image").name)]


def drag_on_histogram(window, start, end):
    """AT-SPI cannot place what is in a popover, so this looks for the range's two white ends."""

    def find_ends():
        white = (window.screen() == 255).all(axis=2)
        grips = np.lib.stride_tricks.sliding_window_view(white, (18, 8))
        found = grips[..., 1:7].all(axis=(2, 3)) & ~grips[..., [0, 7]].any(axis=(2, 3))
        return np.argwhere(found).tolist() if found.sum() == 2 else None

    (y, low), (_, high) = wait_for(find_ends, "the histogram")
    start, end = (round(low + 4 + share * (high - low)) for share in (start, end))
    xdotool("mousemove", start, y + 9, "mousedown", 1, "mousemove", end, y + 9, "mouseup", 1)


def test_choosing_views_and_scales(views, tmp_path):
    layout = "shown=depth;nonsense;noise;status\ntool=hammer\ncloud-grid=perhaps\n"
    window = views("virtual:epc660", 20, layout)
    window.wait_for_picture("Status image", lambda p: share_of(p, VALID) > 0.2, "valid pixels")
    window.find("Saturated")
    window.find(r"mm, σ of \d+ frames")
    window.find(r"Noise scale, 0 to \d\d mm", "image")
    assert not window.has(CLOUD, "image")

    window.press("Show Depth alone")
    wait_for(lambda: not window.has("Status image", "image"), "the other views to go")
    low, high = read_range(window)
    assert 1000 <= low <= 1500 and 2500 <= high <= 3000
    window.click("Depth range and colour map", "push button")
    drag_on_histogram(window, 1, 0.5)
    wait_for(lambda: np.allclose(read_range(window), (low, (low + high) / 2), 0, 30), "half of it")
    assert not window.is_checked("Automatic range")
    window.press("Grey")
    window.wait_for_picture(DEPTH, lambda p: share_of(p, (255, 255, 255)) > 0.2, "far as white")
    xdotool("key", "Escape")
    wait_for(lambda: not window.has("Histogram", "image"), "the popover to close")

    window.press("Show side by side")
    window.find("Status image", "image")
    window.click("Raw planes", "push button")
    window.press("dcs2")
    window.find("dcs2 image", "image")
    window.find(r"dcs2 scale, \d+ to \d+ raw", "image")

    window.end()
    saved = configparser.ConfigParser()
    saved.read(tmp_path / "layout")
    assert saved["views"]["shown"] == "depth;noise;status;raw-2;"
    assert saved["views"]["depth-palette"] == "grey"
    assert saved["views"]["tool"] == "region"
    assert saved["views"]["cloud-grid"] == "true"


def test_measuring_in_the_cloud(views):
    window = views("virtual:epc660,distance=1500,noise=off", 1, "shown=cloud\n")
    window.wait_for_picture(CLOUD, lambda p: coloured(p).mean() > 0.1, "the wall")
    window.press("Top")
    window.wait_for_picture(CLOUD, lambda p: 0 < coloured(p).mean() < 0.03, "the wall's edge")
    window.press("Front")
    window.wait_for_picture(CLOUD, lambda p: coloured(p).mean() > 0.1, "the wall's face")

    box = window.box(CLOUD, "image")
    window.point_at(box, 0.4)
    xdotool("click", 1)
    left = window.figure(r"x (-\d+) .* z 1[45]\d\d mm .*")
    window.point_at(box, 0.6)
    xdotool("click", 1)
    wait_for_numbers(window, r"(\d+) mm apart .* Δz (\d+)", (-2 * left, 0), 40)

    window.press("By Amplitude")
    window.find("Amplitude scale.*", "image")
    window.wait_for_picture(CLOUD, lambda p: coloured(p).mean() < 0.02, "grey points")

    # With nothing else chosen, depth comes back.
    window.press("Cloud")
    window.find(DEPTH, "image")
