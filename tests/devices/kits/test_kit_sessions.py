"""A live session on a kit that goes away and comes back, through drive-session."""

import os
import subprocess
import threading

import pytest
from cli import TIMEOUT

SETTINGS = ("roi_top_left_x=84 roi_bottom_right_x=243 roi_top_left_y=94 modulation_frequency=3 "
            "integration_time=250 dll_coarse_steps=9 dll_fine_steps=300 demodulation_delay=3 ")


@pytest.fixture
def session():
    """Starts a session and waits until it is ready. One that hangs is killed."""
    started = []

    def start_session(source, state, assignments):
        command = [os.environ["TOFSCOPE_DRIVE_SESSION"], source, state, *assignments.split()]
        process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        started.append((process, threading.Timer(TIMEOUT, process.kill)))
        started[-1][1].start()
        assert process.stdout.readline() == "ready\n"
        return process

    yield start_session
    for process, timer in started:
        timer.cancel()
        process.kill()
        process.communicate()


def assert_resumed(process, state):
    assert process.stdout.read() == {"start": "running\n", "stay": "stopped\n"}[state]
    assert process.wait() == 0


def assert_delays(kit):
    assert list(kit.registers[0x71:0x74]) == [0x01, 0x2C, 9]
    assert (kit.registers[0x8B], kit.registers[0xAE]) == (3, 4)


@pytest.mark.parametrize("state", ["start", "stay"])
def test_an_evaluation_kit_that_restarts_gets_its_settings_back(start, session, state):
    kit = start("evalkit")
    process = session(kit.source, state, SETTINGS + "mode=hdr_2dcs integration_time_2=1500 "
                      "row_reduction=half frame1_abs=off")
    kit.close()
    assert f"the kit at {kit.place}" in process.stdout.readline()

    fresh = start("evalkit", port=kit.port)
    assert_resumed(process, state)
    assert (fresh.roi, fresh.mhz, fresh.light_on) == ([84, 243, 94, 125], 3, False)
    assert {"enableHDR": 1, "enablePiDelay": 0, "setIntegrationTime3D": 250, "setABS": 0,
            "setIntegrationTime3DHDR": 1500, "setRowReduction": 1}.items() <= fresh.state.items()
    assert_delays(fresh)


@pytest.mark.parametrize("state", ["start", "stay"])
@pytest.mark.parametrize("link", ["udp", "serial"])
def test_a_tofcam_that_restarts_gets_its_settings_back(start, session, tmp_path, link, state):
    kit = start(link)
    by_id = tmp_path / "by-id"
    by_id.symlink_to(kit.place)
    process = session(kit.source if link == "udp" else f"tofcam:{by_id}", state,
                      SETTINGS + "binning=vertical")
    by_id.unlink()
    kit.close()
    assert "check its power and its cable" in process.stdout.readline()

    ports = {"port": kit.port, "image_port": kit.image_port} if link == "udp" else {}
    fresh = start(link, **ports)
    by_id.symlink_to(fresh.place)
    assert_resumed(process, state)
    assert (fresh.roi, fresh.mhz, fresh.binning) == ((80, 88, 240, 152), 3, 1)
    assert (fresh.times[0], fresh.light_on) == (250, False)
    assert_delays(fresh)


@pytest.mark.parametrize("link", ["evalkit", "udp"])
def test_a_stopped_kit_that_falls_silent_is_missed(start, session, link):
    """As when its power or a network cable is pulled, which closes no connection."""
    kit = start(link)
    process = session(kit.source, "stay", "roi=epc635")
    kit.fail(kit.FIRST, "silent", after=1)
    assert f"the kit at {kit.place} does not answer" in process.stdout.readline()
    assert kit.images == 0 and not kit.light_on
