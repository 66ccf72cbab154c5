"""What the pictures show."""

import numpy as np

from desktop import wait_for
from window import CLIPPED, coloured, share_changed, share_of, xdotool

CLOUD = "Point cloud view"


def brightness(amplitude):
    return np.median(amplitude[..., 1])


def noise(depth):
    """The typical difference in colour between valid neighbours. Edges are too few to count."""
    valid = coloured(depth)
    differences = np.abs(np.diff(depth, axis=1)).sum(axis=2)[valid[:, 1:] & valid[:, :-1]]
    return differences[differences <= np.percentile(differences, 90)].mean()


def microseconds(window):
    return float(window.text("Integration time value").removesuffix(" us"))


def test_dragging_the_integration_time_changes_the_pictures(launch):
    window = launch()
    assert microseconds(window) == 400
    usual = window.wait_for_picture("Amplitude image", lambda p: brightness(p) > 80, "a picture")
    usual_noise = noise(window.picture("Depth image"))
    assert share_of(usual, CLIPPED) < 0.02

    window.drag("Integration time", "slider", 0.72, 0.55)
    wait_for(lambda: 50 < microseconds(window) < 150, "a shorter time")
    window.wait_for_picture(
        "Amplitude image", lambda p: brightness(p) < 0.65 * brightness(usual), "a darker picture"
    )
    window.wait_for_picture("Depth image", lambda p: noise(p) > 1.5 * usual_noise, "more noise")

    window.drag("Integration time", "slider", 0.55, 0.88)
    wait_for(lambda: 1000 < microseconds(window) < 2500, "a longer time")
    window.wait_for_picture(
        "Amplitude image", lambda p: brightness(p) > 1.3 * brightness(usual), "a brighter picture"
    )

    # Well past the end, since the knob trails the pointer by where it was grabbed.
    window.drag("Integration time", "slider", 0.88, 1.2)
    window.wait_for_text("Integration time value", "4000 us")
    for name in "Amplitude image", "Depth image":
        window.wait_for_picture(name, lambda p: share_of(p, CLIPPED) > 0.3, "saturation")
    wait_for(lambda: window.figure(r"(.*)% saturated") > 30, "the share of saturated pixels")


def test_stopping_freezes_the_picture(launch):
    window = launch()
    assert window.figure(r"(.*) frames/s") > 0
    window.find("320 × 240")

    window.press("Stop")
    window.find("Stopped")
    wait_for(
        lambda: np.array_equal(window.picture("Depth image"), window.picture("Depth image")),
        "a still picture",
    )
    still = window.picture("Depth image")

    window.press("Start")
    window.wait_for_picture("Depth image", lambda p: share_changed(still, p) > 0.005, "movement")
    window.find("Stop", "push button")


def test_the_cloud_orbits_pans_zooms_and_resets(launch, tofscope_cli, tmp_path):
    path = tmp_path / "room.mcap"
    source = ["virtual:epc660", "--set", "integration_time=400us"]
    tofscope_cli("record", *source, "--frames", 1, "-o", path)
    window = launch(path)
    home = window.wait_for_picture(CLOUD, lambda p: coloured(p).mean() > 0.2, "a cloud")

    for move in (
        lambda: window.drag(CLOUD, "image", 0.5, 0.7),
        lambda: window.drag(CLOUD, "image", 0.5, 0.7, button=3),
        lambda: xdotool("click", "--repeat", 3, 5),
        lambda: xdotool("key", "--repeat", 6, "Left"),
    ):
        window.focus()
        move()
        window.wait_for_picture(CLOUD, lambda p: share_changed(home, p) > 0.15, "another view")
        window.press("Reset View")
        window.wait_for_picture(CLOUD, lambda p: share_changed(home, p) == 0, "the first view")


def test_a_real_capture_shows_an_image_and_a_cloud(launch, tofscope_cli, samples, tmp_path):
    path = tmp_path / "arm.mcap"
    tofscope_cli("import", samples / "epc660-dcs/DCS04.bin", "--format", "epc660-dcs", "-o", path)
    window = launch(path)

    window.wait_for_picture(CLOUD, lambda p: coloured(p).mean() > 0.2, "a cloud")
    depth = window.picture("Depth image")
    assert coloured(depth).mean() > 0.65
    # 5,034 of its 76,800 pixels overflowed.
    assert 0.055 < share_of(depth, CLIPPED) < 0.07
    window.find("6.6% saturated")

    window.find("Modulation frequency")
    assert not window.has("Integration time")


def test_without_gl_the_controls_and_recording_remain(launch, tofscope_cli, tmp_path):
    # Newer versions of GTK read the second variable.
    window = launch(GDK_DEBUG="gl-disable", GDK_DISABLE="gl")
    window.find(".*need OpenGL 3.3.*")

    window.enter("Integration time value", "4ms")
    wait_for(lambda: window.figure(r"(.*)% saturated") > 30, "saturation")
    window.record()
    assert tofscope_cli("info", *tmp_path.glob("*.mcap"))["frames"] >= 10
