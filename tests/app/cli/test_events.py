"""Writes, states and markers in recordings."""

import os
import signal
import subprocess

from cli import TIMEOUT, wait_for


def events(cli, kind, *options):
    listed = cli.json("events", "x.mcap", *options)["events"]
    return [(event["frame"], event["text"]) for event in listed if event["kind"] == kind]


def test_the_set_up_is_part_of_the_session(cli):
    cli.run("record", "virtual:gc1za,pace=off", "-o", "x.mcap", "--frames", 2,
            "--set", "edge_del=7")
    assert (0, "edge_del=7") in events(cli, "write")
    assert events(cli, "state") == [(0, "idle"), (0, "run")]
    assert events(cli, "i2c") == []
    assert {(0, "61 w 22 07"), (0, "61 w 02 03")} <= set(events(cli, "i2c", "--i2c"))
    assert "write   edge_del=7\n" in cli.run("events", "x.mcap")[0]


def test_a_fault_is_recorded_with_its_cause(cli):
    cli.run("record", "virtual:gc1za,pace=off,fault=overheat:6", "-o", "x.mcap", status=1)
    frame, text = events(cli, "state")[-1]
    assert text.startswith("error: ") and "temperature" in text
    assert frame == cli.json("info", "x.mcap")["frames"] > 0


def test_a_list_that_may_be_short_says_so(cli, recording):
    assert cli.run("events", recording)[1] == ""
    recording.write_bytes(recording.read_bytes()[:50000])
    assert "was cut off" in cli.run("events", recording)[1]


def test_markers_from_a_pipe(cli):
    os.mkfifo(cli.folder / "pipe")
    process = cli.start("record", "virtual:epc660", "-o", "x.mcap", "--markers", "pipe")
    wait_for((cli.folder / "x.mcap").exists)
    for count, line in enumerate(["lamp on – 5 %\r\n", "\n"], 1):
        (cli.folder / "pipe").write_text(line)
        wait_for(lambda: len(events(cli, "marker")) == count)
        frame, _ = events(cli, "marker")[-1]
        wait_for(lambda: cli.json("info", "x.mcap")["frames"] > frame)
    process.send_signal(signal.SIGINT)
    process.communicate(timeout=TIMEOUT)

    (first, name), (second, number) = events(cli, "marker")
    assert (name, number) == ("lamp on – 5 %", "2")
    assert first < second


def test_markers_need_no_input(cli):
    cli.run("record", "virtual:epc660", "-o", "x.mcap", "--frames", 3, "--markers", "-",
            stdin=subprocess.DEVNULL)
    assert events(cli, "marker") == []
    cli.refuse(1, "cannot read markers from gone", "record", "virtual:epc660", "-o", "y.mcap",
               "--markers", "gone")
    cli.refuse(1, "Is a directory", "record", "virtual:epc660", "-o", "y.mcap", "--frames", 1,
               "--markers", ".")


def test_endless_markers_do_not_keep_a_recording_from_ending(cli):
    with subprocess.Popen(["yes"], stdout=subprocess.PIPE) as lines:
        cli.run("record", "virtual:epc660", "-o", "x.mcap", "--frames", 5, "--markers", "-",
                stdin=lines.stdout)
    assert cli.json("info", "x.mcap")["frames"] == 5
    assert {text for _, text in events(cli, "marker")} == {"y"}
