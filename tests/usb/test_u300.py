"""The S110D on a fake U300, through the shipped program and unmodified libusb."""

import numpy as np
import pytest

U300 = "usb:3674:0101"

GO_ACTIVE = "A1 B0 04 00 0D 00 00 00 00 00 FF 00 00 00 00 00"
GO_S1 = "A1 B0 04 00 0D 00 00 00 00 00 00 01 01 00 00 00"
GO_S2 = "A1 B0 04 00 0D 00 00 00 00 00 01 01 02 00 00 00"
SET_LANES = "A1 B0 04 00 06 00 7E 00 00 00 2F 01 30 00 00 00"
SET_LIMITS = "A1 B0 04 00 06 00 29 00 00 00 26 02 64 00 B8 0B"
PADDING = " 00" * 60

VENDORS_PAUSES = {"read_pause": 100, "write_pause": 100, "write_interval": 1000}


def actions(board):
    """The log without the reads and the announcements, and packets without their padding."""
    return [line.removeprefix("6: ").removesuffix(PADDING) for line in board.report().log
            if not line.startswith(("2:", "4:", "5:"))]


def follows(log, first, second):
    return (first, second) in zip(log, log[1:])


def script(bench, line):
    (bench.cli.folder / "script.txt").write_text(line + "\n")
    return ["script", U300, "script.txt", "--unsafe"]


@pytest.mark.parametrize("usb_id", ["3674:0101", "03a4:8778"])
def test_it_is_listed_without_being_touched(bench, usb_id):
    bench.description.unlink()
    board = bench.add(id=usb_id)
    assert f"usb:{usb_id}" in bench.cli.run("list")[0]
    assert board.report().counters["urbs"] == board.report().counters["detached"] == 0


def test_opening_a_waiting_module_writes_nothing_and_gives_the_driver_back(bench):
    board = bench.add()
    output = bench.cli.run("info", U300)[0]
    assert "S110D" in output and "calibrated" in output
    counters = board.report().counters
    assert [counters[name] for name in ("writes", "detached", "bound", "claimed")] == [0, 2, 2, 0]


def test_a_device_that_had_no_driver_gets_none(bench):
    board = bench.add(driver="none")
    bench.cli.run("info", U300)
    assert board.report().counters["bound"] == 0


def test_a_register_changes_the_picture(bench):
    bench.add()
    assert np.all(bench.cli.plane(U300, "depth") == 1500)
    bench.cli.run("set", U300, "g_offset=-25")
    assert "-25" in bench.cli.run("get", U300, "g_offset")[0]
    assert np.all(bench.cli.plane(U300, "depth") == 1475)


@pytest.mark.parametrize("options", [{}, {"isochronous": 1}], ids=["bulk", "isochronous"])
@pytest.mark.parametrize("mode, frame", [(0, "1600x961"), (1, "800x961"), (2, "400x961")])
def test_each_mode_records_the_right_depth(bench, mode, frame, options):
    board = bench.add(**options)
    bench.cli.run("set", U300, f"mode={mode}")
    before = len(actions(board))
    assert bench.cli.json("record", U300, "--frames", 2, "-o", "wall.mcap")["frames"] == 2
    assert np.abs(bench.cli.plane("wall.mcap", "depth", "--frame", 1) - 1500).max() <= 0.5
    assert [action for action in actions(board)[before:] if action != "setting 2"] == [
        GO_ACTIVE, f"commit {frame}", *[SET_LANES] * (mode > 0), GO_S1, "stop"]
    assert not board.report().light_on


def test_the_requests_are_those_of_the_vendors_library(bench):
    board = bench.add()
    bench.cli.plane(U300, "depth", "--set", "depth_min_limit=100", "--set", "depth_max_limit=3m")
    log = board.report().log
    assert follows(log, "5: A1 B2 46 00 04 00", "4: read")
    assert follows(log, "5: A1 B3 17 2D A2 00", "2: read")
    assert follows(log, "5: 29 00 00 00 10 00", "6: " + SET_LIMITS + PADDING)
    assert follows(log, "5: 00 00 00 00 10 00", "6: " + GO_ACTIVE + PADDING)
    assert follows(log, "5: 00 00 00 00 10 00", "6: " + GO_S1 + PADDING)


def test_the_light_can_be_kept_off(bench):
    board = bench.add()
    assert np.all(np.isnan(bench.cli.plane(U300, "depth", "--set", "illumination=off")))
    assert actions(board)[-4].startswith("A1 B0 04 00 07 00 00 00 00 00 FF 00 00")


@pytest.mark.parametrize("mute", [0, 1])
def test_a_module_that_was_just_powered_is_woken_with_two_writes(bench, mute):
    board = bench.add("s110d,cold=on", mute_asleep=mute)
    bench.describe(write_pause=100)  # Opening waits as long, and the module boots meanwhile.
    assert "S110D" in bench.cli.run("state", U300, "s1")[0] + bench.cli.run("info", U300)[0]
    assert actions(board) == [GO_S2, GO_S1]


def test_the_shipped_description_keeps_the_vendors_pauses(bench):
    bench.description.unlink()
    board = bench.add("s110d,cold=on,distance=1500,noise=off", **VENDORS_PAUSES)
    assert np.all(bench.cli.plane(U300, "depth") == 1500)
    assert board.report().counters["writes"] == 4


def test_the_video_begins_only_when_its_lanes_can_be_set_at_once(bench):
    """What comes in between may be damaged, and a second of that would end the stream."""
    bench.add(commit_pause=200)
    bench.describe(write_interval=200)
    assert np.all(bench.cli.plane(U300, "depth", "--set", "mode=2") == 1500)


def test_slow_writes_cost_no_frames(bench):
    bench.add(**VENDORS_PAUSES)
    frames, drops = map(int, bench.client("write"))
    assert frames > 4 and drops == 0


@pytest.mark.parametrize("pause", VENDORS_PAUSES)
def test_the_fake_flags_a_broken_pause(bench, pause):
    board = bench.add(**{pause: 100_000})
    board.expects_violations = True
    bench.cli.run("set", U300, "g_offset=1", "depth_max_limit=2m")
    assert set(board.report().violations) == {f"{pause} was not kept"}


def test_the_fake_flags_forbidden_commands(bench):
    board = bench.add()
    board.expects_violations = True
    bench.client("misbehave")
    assert board.report().violations == ["command 0x2D20 must never be sent",
                                         "command 0x09 was sent over USB"]


@pytest.mark.parametrize("command, words", [
    ("17 2D", "never sends it"), ("19 2D", "never sends it"), ("23 2D", "never sends it"),
    ("05 2D", "never sends it"), ("18 2D", "never sends it"),
    ("FF FF", "never sends it"), ("09 00", "send_mode_command"),
])
def test_no_script_can_send_a_forbidden_command(bench, command, words):
    board = bench.add()
    bench.cli.refuse(2, words, *script(bench, f"i2c w A1 B0 04 00 {command}" + " 00" * 10))
    assert board.report().counters["writes"] == 0


def test_the_bridge_itself_refuses_a_forbidden_command(bench):
    board = bench.add()
    bench.client("try-harm")
    assert board.report().counters["urbs"] == 0


def test_a_description_can_change_the_sequence(bench):
    board = bench.add()
    board.expects_violations = True
    bench.describe(send_mode_command=1, data_lanes=0x31)
    bench.cli.refuse(1, "frames arrive with", "record", U300, "--set", "mode=2", "-o", "out.mcap")
    assert board.report().violations == ["command 0x09 was sent over USB"]
    assert "A1 B0 04 00 06 00 7E 00 00 00 30 01 31 00 00 00" in actions(board)


def test_another_module_is_refused_and_left_alone(bench):
    board = bench.add(name="000S100D")
    bench.cli.refuse(1, 'calls itself "000S100D", not S110D', "info", U300)
    assert actions(board) == []


def test_a_live_session_resumes_with_its_settings_after_a_replug(bench):
    for plugged in (True, False, False):
        bench.add(plugged=plugged, serial="same")
    bench.client("session")
