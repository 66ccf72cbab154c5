"""Recordings of each released format version still open, and give what they gave then.

The files under kept/ stand for users' own. Add to them when the format grows; never renew them.
"""

import hashlib
import json
from pathlib import Path

import numpy as np
import pytest

KEPT = Path(__file__).parent / "kept"


@pytest.mark.parametrize("name", ["v1-epc660", "v1-s110d", "v1-gc1za"])
def test_kept_recording(cli, name):
    path = KEPT / f"{name}.mcap"
    expected = json.loads((KEPT / f"{name}.json").read_text())

    assert expected["info"].items() <= cli.json("info", path).items()
    assert cli.json("get", path, *expected["settings"]) == expected["settings"]
    assert [event["text"] for event in cli.json("events", path)["events"]] == expected["events"]
    for plane, digest in expected["sha256"].items():
        assert hashlib.sha256(cli.plane(path, plane, "--frames", ":")).hexdigest() == digest

    # Rays come from the system's sine, so points are compared by value.
    cloud, amplitude = cli.plane(path, "cloud"), cli.plane(path, "amplitude")
    for row, column, *values in expected["points"]:
        assert [*cloud[row, column], amplitude[row, column]] == pytest.approx(values, abs=1e-3)
    assert np.nanmean(cloud, axis=(0, 1), dtype=float) == pytest.approx(expected["mean"], abs=1e-5)
