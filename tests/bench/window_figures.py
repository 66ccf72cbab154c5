"""Figures of the window at 1280x720, under Xvfb and software OpenGL."""

import math
import os
import subprocess
import time

from desktop import home_variables, private_desktop, wait_for

SECONDS = 5
MOUSE_HZ = 125
SOURCES = {"epc660": ["--set=integration_time=400us"], "s110d": [], "gc1za": []}


def xdotool(*arguments):
    return subprocess.check_output(["xdotool", *map(str, arguments)], text=True)


def list_times(log, kind):
    lines = log.read_text().split("\n")[:-1]
    return [int(line.split()[1]) / 1e6 for line in lines if line.startswith(kind)]


def count_rate(log, kind, keys, action):
    xdotool("key", keys, "sleep", 1)
    start = time.monotonic()
    xdotool(*action)
    end = time.monotonic()
    return sum(start < moment < end for moment in list_times(log, kind)) / (end - start)


def drag_in_circles():
    steps = [word for step in range(SECONDS * MOUSE_HZ)
             for word in ("mousemove", round(450 + 80 * math.cos(step / 25)),
                          round(300 + 80 * math.sin(step / 25)), "sleep", 1 / MOUSE_HZ)]
    return [*steps[:3], "mousedown", 1, *steps, "mouseup", 1]


def measure_camera(program, model, home):
    home.mkdir()
    log = home / "draws.txt"
    start = time.monotonic()
    with log.open("w") as output, subprocess.Popen(
            [program, f"virtual:{model}", *SOURCES[model]], stdout=output,
            env=os.environ | home_variables(home) | {"GTK_A11Y": "none"}) as window:
        try:
            first = wait_for(lambda: list_times(log, "image"), "the first frame")[0]
            xdotool("windowfocus", xdotool("search", "--onlyvisible", "--name", "– Tofscope"))
            return {"first_frame_s": first - start,
                    "depth_view_fps": count_rate(log, "image", "ctrl+1", ["sleep", SECONDS]),
                    "dragged_cloud_fps": count_rate(log, "cloud", "ctrl+3", drag_in_circles())}
        finally:
            window.terminate()


def measure(build):
    """The first camera also pays for compiling the shaders, as a user's first start does."""
    with private_desktop() as folder:
        for model in SOURCES:
            yield model, measure_camera(build / "tests/bench/bench-window", model, folder / model)
