"""What the tests of bare cameras share."""

import json

import numpy as np

WALL = "scene=wall,distance=1500,noise=off"
FX3 = "usb:04b4:00f9"

# Frames that hold each camera's, with the Panasonic's blanking.
FRAMES = {"epc660": "320x240", "gc1za": "672x480", "s110d": "1600x961,800x961,400x961"}

# For a fake U300 as its options, and for its description as switches.
NO_PAUSES = {"read_pause": 0, "write_pause": 0, "write_interval": 0}


def wire(fake, model, adapter, video="uvc", bus=None, scene=WALL, **options):
    """Returns the video device and the adapter, with a camera on both. `bus` has the adapter's
    options."""
    camera = fake.camera(f"{model},{scene}")
    if video != "v4l2":
        options.setdefault("frames", FRAMES[model])
    return (fake.add(video, camera=camera, **options),
            fake.add(adapter, camera=camera, **(bus or {})))


def describe(fake, model, adapter, name="bench.yaml", video=None, **more):
    """Writes one of the user's descriptions. JSON is also YAML."""
    path = fake.folder / "config" / "tofscope" / "bridges" / name
    control = {"type": adapter, **({"device": "/dev/i2c-7"} if adapter == "i2c-dev" else {})}
    if "device" not in (video or {}):
        video = {"type": "uvc", "usb": "04b4:00f9", **(video or {})}
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"camera": model, "video": video, "control": control, **more}))
    return path


def assert_wall(depth, shape):
    assert depth.shape == shape
    assert np.isfinite(depth).mean() > 0.95
    assert np.nanmax(np.abs(depth - 1500)) < 40 and abs(np.nanmean(depth) - 1500) < 3


def logged(device, kind):
    return [line[len(kind) + 1:] for line in device.report().log if line.startswith(kind + " ")]
