"""Recovered files, judged by Foxglove's readers."""

import json
import struct

import numpy as np
import pytest
import ros_files
from cli import TIMEOUT, wait_for
from mishaps import MAGIC_SIZE, claim_version_9, find_chunks, full_disk


def check_recovery(cli, path):
    original = path.read_bytes()
    result = cli.json("recover", path, "-o", "whole.mcap")
    report = ros_files.read(cli.folder / "whole.mcap")
    sequences = [json.loads(m["fields"]["data"])["sequence"] for m in report["messages"]
                 if m["topic"] == "/tofscope/frame"]

    assert path.read_bytes() == original
    assert all(report["checksums"].values())
    assert result["messages"] == len(report["messages"])
    assert result["frames"] == len(sequences) == cli.json("info", path)["frames"] >= 2
    assert result["dropped"] == sequences[-1] - sequences[0] + 1 - len(sequences)
    assert report["metadata"]["tofscope.dropped"]["unknown"] == str(result["dropped"])
    assert cli.run("info", "whole.mcap")[1] == ""
    assert np.array_equal(cli.plane("whole.mcap", "raw", "--frames", ":"),
                          cli.plane(path, "raw", "--frames", ":"))
    return result


def test_a_killed_recorder(cli):
    path = cli.folder / "x.mcap"
    process = cli.start("record", "virtual:epc660", "-o", path)
    wait_for(lambda: path.exists() and path.stat().st_size > 2e6)
    process.kill()
    process.communicate(timeout=TIMEOUT)
    check_recovery(cli, path)


def test_a_full_disk(cli):
    cli.run("record", "virtual:epc660,pace=off,fault=lost:5", "-o", "x.mcap", status=1,
            preexec_fn=full_disk(3 << 20))
    assert check_recovery(cli, cli.folder / "x.mcap")["dropped_by"]["unknown"] == 1


def test_refusals_write_nothing(cli, recording):
    cli.refuse(2, "both an input and an output", "recover", recording, "-o", recording,
               "--overwrite")
    cli.refuse(1, "cannot write", "recover", recording, "-o", "x.mcap", preexec_fn=full_disk(9999))
    claim_version_9(recording)
    cli.refuse(1, "format version 9", "recover", recording, "-o", "x.mcap")
    assert list(cli.folder.iterdir()) == [recording]


@pytest.mark.parametrize("size", [MAGIC_SIZE, 20, 60, 200, 5000])
def test_a_prefix_with_no_frame_says_so(cli, recording, size):
    recording.write_bytes(recording.read_bytes()[:size])
    for command in (["info"], ["recover", "-o", "x.mcap"]):
        output, messages = cli.run(*command, recording, "--json")
        assert (json.loads(output)["frames"], json.loads(output)["dropped"]) == (0, 0)
        assert "holds no whole frame" in messages
    cli.refuse(1, "holds no whole frame", "get", recording)
    assert cli.json("info", "x.mcap")["finished"]


def write_foreign(cli, **options):
    images = [ros_files.image("/grey", np.full((4, 4), n, "u1"), "mono8", n) for n in range(6)]
    return ros_files.write(
        cli.folder / "theirs.mcap", images, options={"chunkSize": 1, **options},
        metadata={"bench": {"lamp": "on"}},
        attachments=[{"name": "lens.yaml", "mediaType": "application/yaml", "text": "fx: 200"}])


@pytest.mark.parametrize("options", [{}, {"useChunks": False}, {"useMessageIndex": False}])
def test_someone_elses_file_keeps_everything(cli, options):
    expected = ros_files.read(write_foreign(cli))
    path = write_foreign(cli, **options)
    path.write_bytes(path.read_bytes()[:-1])
    result = cli.json("recover", path, "-o", "whole.mcap")
    report = ros_files.read(cli.folder / "whole.mcap")

    assert result == {"output": "whole.mcap", "messages": 6, "warnings": []}
    for key in ("profile", "library", "metadata", "attachments", "messages"):
        assert report[key] == expected[key]


def test_each_piece_of_damage_gets_one_warning(cli):
    path = write_foreign(cli)
    data = bytearray(path.read_bytes().replace(b"fx: 200", b"fx: 900"))
    chunks = [position for position, _ in find_chunks(data)]
    data[chunks[1] + 100] ^= 1
    data[chunks[3]:chunks[3] + 60] = bytes(60)
    struct.pack_into("<Q", data, chunks[4] + 25, 1 << 40)
    path.write_bytes(data[:-1])

    result = cli.json("recover", path, "-o", "whole.mcap")
    report = ros_files.read(cli.folder / "whole.mcap")
    assert [int(m["logTime"]) // ros_files.FRAME_NS - 25 for m in report["messages"]] == [0, 2, 5]
    assert report["attachments"] == []
    for warning, words in zip(result["warnings"], [
        f"the chunk at byte {chunks[1]} is damaged", f"from byte {chunks[3]} are damaged",
        "claims 1099511627776 bytes, and the limit is 256 MiB", "the attachment at byte",
    ], strict=True):
        assert words in warning
    assert "the limit is 256 MiB" in cli.run("info", path)[1]
