"""ROS 2 recordings, written and read by Foxglove's libraries."""

import json
import subprocess
from pathlib import Path

JUDGES = Path(__file__).parents[1] / "judges"
FRAME_NS = 40_000_000


def message(topic, kind, n, frame_id, fields):
    """Of frame n, which is taken at 1 s + 40 n ms."""
    stamp = {"sec": 1, "nsec": n * FRAME_NS, "nanosec": n * FRAME_NS}
    return {"topic": topic, "type": kind, "time": 10**9 + n * FRAME_NS,
            "fields": {"header": {"stamp": stamp, "frame_id": frame_id}, **fields}}


def image(topic, pixels, encoding="16UC1", n=0, padding=0, frame_id="", **fields):
    rows = [row.tobytes() + b"\xff" * padding for row in pixels]
    return message(topic, "Image", n, frame_id, {
        "height": pixels.shape[0], "width": pixels.shape[1], "encoding": encoding,
        "is_bigendian": int(pixels.dtype.byteorder == ">"), "step": len(rows[0]),
        "data": b"".join(rows).hex(), **fields})


def camera_info(topic, shape, intrinsics=(50, 60, 3, 2), n=0, frame_id="", **fields):
    fx, fy, cx, cy = intrinsics
    return message(topic, "CameraInfo", n, frame_id, {
        "height": shape[0], "width": shape[1], "distortion_model": "plumb_bob", "d": [0] * 5,
        "k": [fx, 0, cx, 0, fy, cy, 0, 0, 1], "r": [1, 0, 0, 0, 1, 0, 0, 0, 1],
        "p": [fx, 0, cx, 0, 0, fy, cy, 0, 0, 0, 1, 0], **fields})


def write(path, messages, **plan):
    subprocess.run(["node", JUDGES / "write-mcap.mjs", path], check=True, text=True,
                   input=json.dumps({"messages": messages, **plan}))
    return path


def read(path):
    """Fails unless the file is finished, indexed and true to its checksums."""
    command = ["node", JUDGES / "read-mcap.mjs", path, path.parent / "images"]
    return json.loads(subprocess.check_output(command))
