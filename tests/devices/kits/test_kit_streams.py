"""What happens to a kit between frames and while it is stopped, through drive-kit."""

import os
import subprocess
import time

import numpy as np
import pytest
from cli import TIMEOUT, wait_for

START = "roi=epc635 start frame "


def start_driver(kit, steps):
    command = [os.environ["TOFSCOPE_DRIVE_KIT"], *kit.source.split(":", 1), *steps.split()]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True)


def finish(process):
    output, _ = process.communicate(timeout=TIMEOUT)
    assert process.returncode == 0
    return output.splitlines()


def test_an_image_under_way_keeps_its_settings(kit):
    steps = "ask integration_time=200 frame ask poll ask binning=both frame ask stop"
    lines = finish(start_driver(kit, START + steps))
    frames = [line.split() for line in lines if line != "asked"]
    assert [frames[0][:2], frames[-1][:2]] == [["160x60", "700"], ["80x30", "200"]]
    for _, us, first, second in frames:
        assert np.hypot(int(first) - 2048, int(second) - 2048) == pytest.approx(int(us), abs=1)
    assert len(frames) == kit.images and not kit.light_on


def test_a_pump_does_not_wait_for_a_silent_kit(kit):
    kit.fail(kit.IMAGE, "silent", after=1)
    lines = finish(start_driver(kit, START + "ask ask frame"))
    assert lines[1:3] == ["asked", "asked"]
    assert lines[3].startswith(f"gone: epc660: the kit at {kit.place} does not answer")


def test_a_stopped_serial_tofcam_is_missed_without_traffic(start):
    kit = start("serial")
    process = start_driver(kit, "watch")
    assert process.stdout.readline() == "watching\n"
    n_commands = len(kit.log)
    time.sleep(1)  # A network kit would be asked three times meanwhile.
    kit.close()
    assert finish(process)[0].startswith(f"gone: the kit at {kit.place} was unplugged")
    assert len(kit.log) == n_commands


@pytest.mark.parametrize("link", ["udp", "evalkit"])
def test_a_stopped_network_kit_is_asked_only_for_its_version(start, link):
    kit = start(link)
    process = start_driver(kit, "watch")
    assert process.stdout.readline() == "watching\n"
    n_commands = len(kit.log)
    wait_for(lambda: len(kit.log) >= n_commands + 2)
    kit.close()
    assert finish(process)[0].startswith(f"gone: the kit at {kit.place} ")
    assert set(kit.log[n_commands:]) == {kit.log[0]}
