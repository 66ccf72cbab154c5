"""Foxglove's MCAP and ROS 2 readers get the same pixels and settings from a recording."""

import json
import subprocess
from pathlib import Path

import numpy as np

JUDGE = Path(__file__).parents[2] / "judges" / "read-mcap.mjs"


def test_foxglove_reads_a_recording(cli, recording):
    report = json.loads(subprocess.check_output(["node", JUDGE, recording, cli.folder]))
    raw = cli.plane(recording, "raw", "--frames", "0:5")

    def messages(topic):
        return [message["fields"] for message in report["messages"] if message["topic"] == topic]

    assert report["profile"] == "ros2"
    assert all(report["checksums"].values())
    assert report["metadata"]["tofscope"]["format_version"] == "1"
    assert [json.loads(m["data"])["sequence"] for m in messages("/tofscope/frame")] == [*range(5)]
    settings = json.loads(messages("/tofscope/settings")[0]["data"])
    assert settings["camera"]["integration_time"] == 200
    for k in range(4):
        images = messages(f"/tofscope/raw/dcs{k}")
        assert {(i["width"], i["height"], i["encoding"]) for i in images} == {(320, 240, "16UC1")}
        pixels = [np.fromfile(image["data"], "<u2").reshape(240, 320) for image in images]
        assert np.array_equal(pixels, raw[:, k])
