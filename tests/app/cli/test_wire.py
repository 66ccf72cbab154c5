"""The undecoded bytes that a recording can keep."""

import numpy as np
import pytest


@pytest.mark.parametrize("model, size, form, passed_over", [
    ("epc660", 153_600, "epc660-tcmi", 0),
    ("s110d", 3_075_200, "s110d-raw10", 2),
])
def test_the_bytes_decode_again_to_the_recorded_planes(cli, model, size, form, passed_over):
    setup = ["--set", "temperature_interval=off"] if model == "epc660" else []
    result = cli.json("record", f"virtual:{model},pace=off", "--frames", 2, "--wire", *setup,
                      "-o", "x.mcap")
    listed = cli.json("wire", "x.mcap", "-o", "wire.bin")["wire_frames"]
    assert (result["wire_frames"], result["wire_dropped"]) == (len(listed), 0)
    assert listed == [{"sequence": n, "bytes": size} for n in range(len(listed))]

    cli.run("import", "wire.bin", "--format", form, "-o", "again.mcap")
    assert np.array_equal(cli.plane("again.mcap", "raw", "--frame", passed_over + 1),
                          cli.plane("x.mcap", "raw", "--frame", 1))


def test_lost_and_broken_frames_show(cli):
    cli.run("record", "virtual:s110d,pace=off,fault=lost:2,fault=short:3", "--set", "mode=2",
            "--frames", 2, "--wire", "-o", "x.mcap")
    listed = cli.json("wire", "x.mcap", "-o", "all.bin")["wire_frames"]
    assert [tuple(frame.values()) for frame in listed[1:4]] == [
        (1, 768_800), (3, 384_400), (4, 768_800)]

    cli.run("wire", "x.mcap", "--frame", 2, "-o", "one.bin")
    assert (cli.folder / "one.bin").read_bytes() == \
        (cli.folder / "all.bin").read_bytes()[2 * 768_800:][:384_400]


def test_the_time_limit_holds_when_nothing_decodes(cli):
    result = cli.json("record", "virtual:s110d,pace=off,fault=short:0:1000", "--set", "mode=2",
                      "--seconds", 0.2, "--wire", "-o", "x.mcap")
    assert result["frames"] == 0
    assert len(cli.json("wire", "x.mcap", "-o", "wire.bin")["wire_frames"]) in (6, 7)


def test_refusals(cli, recording):
    cli.refuse(1, "record it again with --wire", "wire", recording, "-o", "wire.bin")
    cli.refuse(2, "not from a recording", "record", recording, "--wire", "-o", "copy.mcap")
    cli.run("record", "virtual:gc1za,pace=off", "--frames", 1, "--wire", "-o", "y.mcap")
    cli.run("wire", "y.mcap", "--frame", 99, "-o", "wire.bin", status=2)
    assert not (cli.folder / "wire.bin").exists()
