"""Foxglove's readers decode what the MCAP writer writes. example.h says what that is."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

JUDGE = Path(__file__).parents[2] / "judges" / "read-mcap.mjs"


@pytest.mark.parametrize("name, compression", [("none.mcap", ""), ("zstd.mcap", "zstd")])
def test_foxglove_reads_the_example(tmp_path, name, compression):
    subprocess.run([os.environ["WRITE_EXAMPLE"]], cwd=tmp_path, check=True)
    report = json.loads(subprocess.check_output(["node", JUDGE, tmp_path / name, tmp_path]))

    assert (report["profile"], report["library"]) == ("ros2", "example")
    assert all(report["checksums"].values())
    assert report["compressions"] == [compression] * 6
    assert report["metadata"] == {"camera": {"model": "µ", "a": ""}, "totals": {"dropped": "3"}}
    assert report["attachments"] == [
        {"name": "lens.yaml", "mediaType": "application/yaml", "text": "fx: 200"}
    ]
    assert [(c["topic"], c["schema"], c["metadata"]) for c in report["channels"]] == [
        ("/note", "std_msgs/msg/String", {"offered_qos_profiles": ""}),
        ("/image", "sensor_msgs/msg/Image", {"offered_qos_profiles": ""}),
    ]
    assert report["statistics"] == {
        "type": "Statistics",
        "messageCount": "24",
        "schemaCount": 2,
        "channelCount": 2,
        "attachmentCount": 1,
        "metadataCount": 2,
        "chunkCount": 6,
        "messageStartTime": "1000000000",
        "messageEndTime": "12000000000",
        "channelMessageCounts": {"1": "12", "2": "12"},
    }

    for n in range(12):
        note, image = report["messages"][2 * n:2 * n + 2]
        assert note["fields"] == {"data": f"frame {n}"}
        assert (image["sequence"], int(image["logTime"])) == (n, (n + 1) * 10**9)
        assert int(image["publishTime"]) == (n + 1) * 10**9 - 5
        samples = np.fromfile(image["fields"].pop("data"), "<u2")
        np.testing.assert_array_equal(samples, (1000 * n + 7 * np.arange(41 * 30)) % 4096)
        assert image["fields"] == {
            "header": {"stamp": {"sec": n, "nsec": 999999995}, "frame_id": "tof_optical"},
            "height": 30,
            "width": 41,
            "encoding": "16UC1",
            "is_bigendian": 0,
            "step": 82,
        }
