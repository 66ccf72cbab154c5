"""Every camera gets its views and its panel from the same code."""

import re
from pathlib import Path

import numpy as np
import pytest

from desktop import wait_for
from window import BUTTON, coloured

UI = Path(__file__).parents[2] / "ui"


@pytest.mark.parametrize("model, size, groups_to_toggle, far_limit", [
    ("s110d", "640 × 480", ["Picture", "Limits"], "Depth max limit value"),
    ("gc1za", "320 × 240", [], "Depth range far value"),
])
def test_a_range_register_changes_the_picture(launch, model, size, groups_to_toggle, far_limit):
    window = launch(f"virtual:{model}")
    window.find(size)
    window.wait_for_picture("Depth image", lambda p: coloured(p).mean() > 0.4, "a depth image")
    wait_for(lambda: window.percent_valid() > 90, "a full picture")

    for group in groups_to_toggle:
        window.click(group, "label")
    window.enter(far_limit, "1.6m")
    wait_for(lambda: window.percent_valid() < 50, "the back of the room to go")


def test_colour_reaches_the_cloud(launch):
    def has_red_ball(picture):
        red, green, blue = np.moveaxis(picture, 2, 0)
        return ((red > 2 * green) & (red > 2 * blue) & (red > 40)).sum() > 150

    window = launch("virtual:gc1za")
    window.wait_for_picture("Colour image", has_red_ball, "the ball in the colour image")
    window.wait_for_picture("Point cloud view", has_red_ball, "the ball in the cloud")
    window.click("True Colour", "(push|toggle) button")
    window.wait_for_picture("Point cloud view", lambda p: not has_red_ball(p), "depth colours")


def test_an_error_is_explained(launch):
    window = launch("virtual:gc1za,fault=overheat:60")
    window.find("gc1za: .*temperature.*")
    window.find("Start", "push button")
    window.find("The camera has stopped: .*temperature.*")
    window.find("Light off")
    assert window.has_state("State Error", BUTTON, "pressed")
    assert not window.has_state("State Run", BUTTON, "sensitive")
    window.press("Recover")
    window.find("Light on")


def test_no_camera_or_register_is_named_under_ui(tofscope_cli):
    code = "".join(path.read_text() for path in UI.rglob("*") if path.is_file())
    for source in tofscope_cli("list")["sources"]:
        fields = tofscope_cli("registers", source["model"])["fields"]
        assert source["model"] not in code
        assert [f["name"] for f in fields if re.search(f'"{f["name"]}"', code)] == []


def test_every_marked_string_is_offered_to_translators():
    marked = [str(path.relative_to(UI.parent)) for path in UI.rglob("*.[cu]*")
              if re.search(r"gi18n\.h|translatable=", path.read_text())]
    assert sorted(marked) == (UI.parent / "po" / "POTFILES").read_text().split()
