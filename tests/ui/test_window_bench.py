"""A whole session at the bench with each camera, on a fake USB bus so that it can be unplugged."""

import re

import numpy as np
import pytest
from bench import describe, wire

from desktop import wait_for
from window import BUTTON, SAVED, coloured, xdotool

WALL = "distance=1500,pace=on"
NO_PAUSES = {"read_pause": 0, "write_pause": 0, "write_interval": 0}


def attach_u300(fake):
    switches = "".join(f"  {name}: 0\n" for name in [*NO_PAUSES, "wake_pause"])
    folder = fake.folder / "config/tofscope/bridges"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "u300.yaml").write_text('camera: s110d\nvideo: {type: uvc, usb: "3674:0101"}\n'
                                      f"control: {{type: u300}}\nswitches:\n{switches}")
    return [fake.add("u300", camera=fake.camera(f"s110d,{WALL}"), serial="same", **NO_PAUSES)]


def attach(fake, model, adapter):
    if not adapter:
        return attach_u300(fake)
    describe(fake, model, adapter)
    return wire(fake, model, adapter, scene=WALL, serial="same")


def change_and_undo(window, setting, blinding):
    """The value leaves no pixel of the wall valid."""
    window.search(setting)
    window.enter(f"{setting} value", blinding)
    window.find("Applied")
    wait_for(lambda: window.percent_valid() < 5, "the wall to go")
    window.wait_for_picture("Depth image", lambda p: coloured(p).mean() < 0.05, "a dark image")
    window.press("Undo")
    wait_for(lambda: window.percent_valid() > 90, "the wall to come back")


def record_replay_and_export(window, folder):
    window.start_recording()
    window.enter("Marker name", "lamp <on>")
    window.press("Stop Recording")
    frames = int(re.fullmatch(SAVED, window.find(SAVED).name)[1])
    window.press("Replay")
    window.find(f"{frames} / {frames}")
    window.find("1 write or marker", "image")
    window.drag("Position", "slider", 0.95, -0.05)
    window.find(f"1 / {frames}")

    window.export(folder / "wall.npy", kind=2)
    window.find("Exported 1 frame to .*wall.npy")
    assert np.nanmedian(np.load(folder / "wall.npy")) == pytest.approx(1500, abs=15)


@pytest.mark.parametrize("model, adapter, title, setting, blinding, idle, running", [
    ("epc660", "cp2112", "ESPROS epc660.*", "Integration time", "1us", "Ready", "Run"),
    ("s110d", None, "CubeEye S110D.*", "Depth max limit", "1m", "S1", "Active"),
    ("gc1za", "mcp2221a", "Panasonic.*", "Depth range far", "1m", "Standby", "Run"),
], ids=["epc660", "s110d", "gc1za"])
def test_a_session(fake, launch, tmp_path, model, adapter, title, setting, blinding, idle, running):
    window = launch("virtual:gc1za", **fake.variables)
    window.close_source()
    window.find("No camera is attached.")
    devices = attach(fake, model, adapter)
    window.press(title)
    window.find("Light on")
    wait_for(lambda: window.percent_valid() > 90, "the wall")
    change_and_undo(window, setting, blinding)

    window.press(f"State {idle}")
    window.find("Light off")
    assert window.has_state(f"State {idle}", BUTTON, "pressed")
    assert not devices[0].report().light_on
    window.press(f"State {running}")
    window.find("Light on")

    window.drag_between("Depth image", (0.4, 0.4), (0.6, 0.6))
    window.find(r"Region \d+ × \d+")
    assert window.figure(r"Mean depth ([\d.]+) mm") == pytest.approx(1500, abs=15)

    window.press("Redo")
    wait_for(lambda: window.percent_valid() < 5, "the wall to go again")
    wait_for(lambda: window.has_state("Undo", BUTTON, "sensitive"), "the write to be read back")
    for device in devices:
        device.unplug()
    window.find("The camera is disconnected.*")
    attach(fake, model, adapter)
    wait_for(lambda: not window.has("The camera is disconnected.*"), "the camera to be back")
    window.find(".* frames/s")
    assert window.percent_valid() < 5
    xdotool("key", "ctrl+z")
    wait_for(lambda: window.percent_valid() > 90, "the wall after the replug")

    record_replay_and_export(window, tmp_path)
    assert window.list_unnamed_controls() == []
