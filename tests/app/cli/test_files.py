"""The record command, and what is left of its file when something goes wrong."""

import fcntl
import os
import signal

import numpy as np
import pytest
from cli import TIMEOUT, wait_for
from mishaps import claim_version_9, full_disk


def test_replay_equals_live(cli, recording):
    live = cli.plane("virtual:epc660,pace=off", "cloud", "--frames", "0:5",
                     "--set", "integration_time=200us")
    assert live.shape == (5, 240, 320, 3)
    assert cli.plane(recording, "cloud", "--frames", ":").tobytes() == live.tobytes()
    assert cli.plane(recording, "cloud", "--frame", 3).tobytes() == live[3].tobytes()


def test_recording_keeps_its_settings(cli, recording):
    info = cli.json("info", recording)
    assert (info["frames"], info["dropped"], info["finished"]) == (5, 0, True)
    assert info["messages"] == sum(topic["messages"] for topic in info["topics"])
    assert cli.json("get", recording, "integration_time", "--frame", 4) == {"integration_time": 200}
    cli.refuse(2, "its frames are 0 to 4", "export", recording, "--frame", 5, "-o", "x.npy")
    cli.refuse(2, "cannot change in a recording", "export", recording, "-o", "x.npy",
               "--set", "integration_time=5")


def test_host_settings_reprocess_and_are_recorded(cli, recording):
    amplitude = cli.plane(recording, "amplitude")
    cli.run("record", recording, "-o", "gated.mcap", "--set", "host.min_amplitude=300")
    assert cli.json("info", "gated.mcap")["frames"] == 5
    assert np.array_equal(cli.plane("gated.mcap", "status") == 3, amplitude < 300)


def test_seconds_and_drops(cli):
    result = cli.json("record", "virtual:epc660,pace=off,fault=lost:9", "-o", "x.mcap",
                      "--seconds", 0.5)
    assert result["dropped"] == result["dropped_by"]["bridge"] == 1
    assert 0.45 < result["seconds"] < 0.5
    info = cli.json("info", "x.mcap")
    assert (info["frames"], info["dropped"]) == (result["frames"], 1)


def test_a_copy_counts_the_gaps_of_its_original(cli):
    cli.run("record", "virtual:s110d,pace=off,fault=lost:3:4", "-o", "x.mcap", "--frames", 6,
            "--raw-only")
    result = cli.json("record", "x.mcap", "-o", "copy.mcap", "--raw-only")
    assert (result["frames"], result["dropped"]) == (6, 4)
    assert cli.json("info", "copy.mcap")["dropped_by"]["unknown"] == 4


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_a_recording_that_opens(cli, number):
    path = cli.folder / "x.mcap"
    process = cli.start("record", "virtual:epc660", "-o", path, "--trace", "i2c.txt")
    wait_for(lambda: path.exists() and path.stat().st_size > 2e6)
    process.send_signal(number)
    process.communicate(timeout=TIMEOUT)

    info = cli.json("info", path)
    assert info["frames"] >= 2
    assert cli.plane(path, "raw", "--frame", info["frames"] - 1).shape == (4, 240, 320)
    assert info["finished"] == (number != signal.SIGKILL)
    if number != signal.SIGKILL:
        assert process.returncode == 0
        assert (cli.folder / "i2c.txt").read_text().endswith(" 20 w a4 00\n")


def test_a_signal_while_opening_keeps_the_old_file_and_the_light_off(cli):
    (cli.folder / "x.mcap").write_text("old")
    os.mkfifo(cli.folder / "trace")
    with open(cli.folder / "trace", "r+b", buffering=0) as plug:
        # A full pipe holds the camera's thread at its first transaction.
        plug.write(bytes(fcntl.fcntl(plug, fcntl.F_GETPIPE_SZ)))
        process = cli.start("record", "virtual:epc660,pace=off", "-o", "x.mcap", "--overwrite",
                            "--trace", "trace", "--frames", 1)
        wait_for(lambda: len(os.listdir(f"/proc/{process.pid}/task")) > 1)
        process.send_signal(signal.SIGINT)
        with open(cli.folder / "trace", "rb") as trace:
            plug.close()
            assert b" w a4 01\n" not in trace.read()
    assert "before the recording began" in process.communicate(timeout=TIMEOUT)[1]
    assert (process.returncode, (cli.folder / "x.mcap").read_text()) == (1, "old")


def test_the_light_does_not_wait_for_a_slow_reader(cli):
    os.mkfifo(cli.folder / "pipe")
    process = cli.start("record", "virtual:epc660,pace=off", "-o", "pipe", "--frames", 2,
                        "--trace", "i2c.txt")
    with open(cli.folder / "pipe", "rb") as pipe:
        wait_for(lambda: " w a4 01\n" in (cli.folder / "i2c.txt").read_text())
        wait_for(lambda: (cli.folder / "i2c.txt").read_text().endswith(" 20 w a4 00\n"))
        (cli.folder / "x.mcap").write_bytes(pipe.read())
    process.communicate(timeout=TIMEOUT)
    assert (process.returncode, cli.json("info", "x.mcap")["frames"]) == (0, 2)


def test_a_full_disk_stops_the_recording(cli):
    cli.refuse(1, "what reached the disk still opens", "record", "virtual:epc660,pace=off", "-o",
               "x.mcap", preexec_fn=full_disk(3 << 20))
    assert cli.json("info", "x.mcap")["frames"] >= 4


def test_damage_costs_only_its_frames(cli, recording):
    last = cli.plane(recording, "raw", "--frame", 4)
    data = bytearray(recording.read_bytes())
    data[50000] ^= 0xFF
    recording.write_bytes(data)
    assert np.array_equal(cli.plane(recording, "raw", "--frame", 4), last)
    cli.refuse(1, "room.mcap", "export", recording, "-o", "x.npy")
    result = cli.json("record", recording, "-o", "rest.mcap")
    assert result["frames"] + result["dropped"] == 5 and result["dropped"] in (1, 2)


def test_overwrite_spares_the_markers_and_the_trace(cli):
    record = ["record", "virtual:epc660,pace=off", "--frames", 1, "--overwrite", "-o", "x"]
    cli.refuse(2, "both the output and the trace", *record, "--trace", "./x")
    (cli.folder / "x").write_text("lamp on\n")
    cli.refuse(2, "both an input and an output", *record, "--markers", "x")
    assert (cli.folder / "x").read_text() == "lamp on\n"


def test_a_failed_call_leaves_a_trace_only_if_it_has_lines(cli):
    cli.refuse(2, "did you mean", "info", "virtual:epc66", "--trace", "i2c.txt")
    assert not (cli.folder / "i2c.txt").exists()
    cli.refuse(2, "unknown setting", "get", "virtual:epc660", "nothing", "--trace", "i2c.txt")
    assert " 20 w " in (cli.folder / "i2c.txt").read_text()


def test_a_warning_with_nowhere_to_go_stays_out_of_the_recording(cli):
    cli.run("record", "virtual:s110d,pace=off,fault=overheat:3", "-o", "x.mcap", "--frames", 10,
            "--raw-only", status=1, preexec_fn=lambda: os.closerange(0, 3))
    assert cli.run("recover", "x.mcap", "-o", "checked.mcap")[1] == ""
    assert cli.json("info", "x.mcap")["finished"]


def test_newer_format_and_junk_are_refused(cli, recording):
    claim_version_9(recording)
    cli.refuse(1, "format version 9", "export", recording, "-o", "x.npy")
    cli.refuse(1, "format version 9", "events", recording)
    recording.write_text("not a recording")
    cli.refuse(1, "MCAP", "info", recording)
