"""Unplugging in every state, failed requests, and the errors that name their fix."""

import signal

import numpy as np
import pytest
from cli import TIMEOUT, wait_for
from fake_usb import ALWAYS, give_up_overriding_permissions

U300 = "usb:3674:0101"
UNPLUGGED = "USB device 3674:0101 was unplugged"
RECORD = ["record", U300, "--set", "mode=2", "-o", "out.mcap"]


def count_opening_requests(bench, board):
    bench.cli.run("info", U300)
    return board.report().counters["urbs"]


def has_recorded_a_frame(bench):
    process = bench.cli.start("info", "out.mcap")
    messages = process.communicate(timeout=TIMEOUT)[1]
    return process.returncode == 0 and "no whole frame" not in messages


def start_recording(bench, board):
    """On a busy machine, any number of frames may be sent before the start is complete."""
    process = bench.cli.start(*RECORD)
    wait_for(lambda: process.poll() is not None or
             (board.report().counters["frames"] > 12 and has_recorded_a_frame(bench)))
    return process


def check_recording_is_whole(bench):
    output, messages = bench.cli.run("info", "out.mcap")
    assert messages == ""
    assert (bench.cli.folder / "out.mcap").read_bytes().endswith(b"\x89MCAP0\r\n")
    assert np.abs(bench.cli.plane("out.mcap", "depth") - 1500).max() <= 0.5


@pytest.mark.parametrize("fault", ["unplug", "control_unplug"])
@pytest.mark.parametrize("after", [0, 1, 11, 30])
def test_unplugging_while_opening(bench, fault, after):
    bench.add().fault(fault, after)
    bench.cli.refuse(1, UNPLUGGED, "info", U300)


@pytest.mark.parametrize("step", range(4))
def test_unplugging_while_writing(bench, step):
    board = bench.add()
    bench.cli.run("set", U300, "g_offset=1")
    board.fault("control_unplug", board.report().counters["urbs"] - 4 + step)
    bench.cli.refuse(1, UNPLUGGED, "set", U300, "g_offset=2")


@pytest.mark.parametrize("step", range(0, 24, 3))
def test_unplugging_while_starting(bench, step):
    board = bench.add()
    board.fault("unplug", count_opening_requests(bench, board) + step)
    bench.cli.refuse(1, UNPLUGGED, *RECORD)


@pytest.mark.parametrize("options", [{}, {"isochronous": 1}], ids=["bulk", "isochronous"])
@pytest.mark.parametrize("way", ["between frames", "in_unplug"])
def test_unplugging_while_streaming_closes_the_recording(bench, way, options):
    board = bench.add(**options)
    process = start_recording(bench, board)
    if way == "in_unplug":
        board.fault(way, after=1)
    else:
        board.unplug()
    assert UNPLUGGED in process.communicate(timeout=TIMEOUT)[1]
    assert process.returncode == 1
    check_recording_is_whole(bench)


@pytest.mark.parametrize("fault, after", [
    ("control_unplug", 0), ("control_unplug", 3), ("cancel_unplug", 0), ("cancel_unplug", 3),
])
def test_unplugging_while_stopping(bench, fault, after):
    board = bench.add()
    process = start_recording(bench, board)
    board.fault(fault, after)
    process.send_signal(signal.SIGINT)
    messages = process.communicate(timeout=TIMEOUT)[1]
    assert process.returncode == 0 or (process.returncode == 1 and UNPLUGGED in messages), messages
    assert board.report().counters["faults"] == 1
    check_recording_is_whole(bench)


def test_damaged_frames_are_counted_as_drops(bench):
    board = bench.add()
    board.fault("flagged", after=20)
    board.fault("short", after=22)
    board.fault("skip", after=24, count=2)
    board.fault("oversized", after=27)
    result = bench.cli.json(*RECORD, "--frames", 26, "--raw-only", "--set", "frame_rate=30")
    assert (result["frames"], result["dropped"]) == (26, 5)


@pytest.mark.parametrize("fault, words", [
    ("control_stall", "USB stall"), ("control_timeout", "does not answer; unplug it"),
    ("control_error", "try a shorter cable"),
])
def test_a_failed_request_is_named_and_the_driver_is_given_back(bench, fault, words):
    board = bench.add()
    board.fault(fault, after=6)
    bench.cli.refuse(1, words, "info", U300)
    assert board.report().counters["bound"] == 2
    bench.cli.run("info", U300)


def test_a_stalled_write_is_rolled_back(bench):
    board = bench.add()
    bench.cli.run("set", U300, "g_offset=1")
    board.fault("control_stall", board.report().counters["urbs"] - 3)
    bench.cli.refuse(1, "nothing was changed", "set", U300, "g_offset=2")
    assert "1 mm" in bench.cli.run("get", U300, "g_offset")[0]


def test_no_permission(bench):
    board = bench.add(plugged=False)
    board.fault("denied")
    board.plug()
    options = {"preexec_fn": give_up_overriding_permissions}
    assert U300 in bench.cli.run("list", **options)[0]
    bench.cli.refuse(1, 'no permission; run "tofscope-cli udev-rules', "info", U300, **options)


def test_busy(bench):
    board = bench.add()
    process = start_recording(bench, board)
    bench.cli.refuse(1, "busy; close the other program", "info", U300)
    process.send_signal(signal.SIGINT)
    process.communicate(timeout=TIMEOUT)
    assert process.returncode == 0
    assert board.report().counters["bound"] == 2


def test_a_failed_claim_gives_the_driver_back(bench):
    board = bench.add()
    board.fault("busy", after=1)
    bench.cli.refuse(1, "busy", "info", U300)
    assert board.report().counters["bound"] == 2


def test_not_attached(bench):
    bench.cli.refuse(1, "is not attached; check its cable", "info", U300)


def test_several_are_told_apart_by_serial_number(bench):
    bench.add(serial="A1")
    second = bench.add(serial="B2")
    bench.cli.refuse(2, "3674:0101:A1 on port 2-1, 3674:0101:B2 on port 2-2", "info", U300)
    bench.cli.run("info", U300 + ":B2")
    assert second.report().counters["urbs"] > 0


@pytest.mark.parametrize("options, fault, words", [
    ({}, "no_memory", "usbfs_memory_mb"),
    ({"isochronous": 1}, "no_memory", "usbfs_memory_mb"),
    ({"isochronous": 1}, "no_bandwidth", "no bandwidth left"),
    ({}, "other_frame", "answers with another"),
    ({"payload": 0}, None, "gives no payload size"),
    ({"isochronous": 1, "payload": 50000}, None, "needs 50000 bytes in each interval"),
    ({"speed": 480}, None, "needs 92 MB/s, but USB device 3674:0101 is on a USB 2 link"),
    ({"speed": 480, "frames": "400x961"}, None, "USB 2 link, so use a USB 3 port"),
    ({"frames": "640x480"}, None, "offers no frame of 3075200 bytes"),
    ({"patch": "26:0"}, None, "impossible length"),
    ({"patch": "60:4"}, None, "no extension unit 3"),
    ({"patch": "117:6"}, None, "no uncompressed video"),
], ids=str)
def test_what_keeps_it_from_streaming_is_named(bench, options, fault, words):
    board = bench.add(**options)
    if fault:
        board.fault(fault, count=ALWAYS)
    bench.cli.refuse(1, words, "record", U300, "-o", "out.mcap")
    report = board.report()
    assert not report.light_on and report.counters["bound"] == 2


def test_usb_2_carries_mode_0_at_a_quarter_of_the_rate(bench):
    bench.add(speed=480)
    assert np.all(bench.cli.plane(U300, "depth", "--set", "frame_rate=7.5") == 1500)
