"""An S110D on a MIPI host: V4L2 and i2c-dev, at their ioctls."""

import pytest
from bench import assert_wall, describe, logged, wire
from cli import TIMEOUT, wait_for

LARGE = (480, 640)


def connect(fake, switches=None, **options):
    video = wire(fake, "s110d", "i2c-dev", "v4l2", **options)[0]
    node = {"type": "v4l2", "device": "/dev/video7"}
    return video, describe(fake, "s110d", "i2c-dev", video=node, switches=switches or {})


@pytest.mark.parametrize("options, mode, chosen", [
    ({}, 0, "pRAA 2560x961"),
    ({"planes": 1, "align": 256}, 1, "pRAA 1280x961"),
    ({"shift": 6, "align": 512}, 2, "RG10 640x961"),
    ({"shift": 0, "planes": 1, "sizes": "640x961"}, 2, "RG10 640x961"),
])
def test_layouts(fake, options, mode, chosen):
    video, path = connect(fake, {"sample_shift": options.get("shift", 6)}, **options)
    assert str(path) in [source["source"] for source in fake.cli.json("list")["sources"]]
    assert fake.cli.json("list")["video_devices"] == []
    assert_wall(fake.cli.plane(path, "depth", "--set", f"mode={mode}"), LARGE)
    report = video.report()
    assert report.log == ["format " + chosen, "on", "off"]
    assert report.counters["buffers"] == 0 and not report.light_on


@pytest.mark.parametrize("fault, stage", [
    ("skip", "bridge"), ("flagged", "bridge"), ("short", "decoder")])
def test_damage_is_counted(fake, fault, stage):
    video, path = connect(fake, align=256)
    video.fault(fault, after=4, count=2)
    result = fake.cli.json("record", path, "-o", "x.mcap", "--frames", 8, "--set", "mode=2")
    assert (result["frames"], result["dropped"], result["dropped_by"][stage]) == (8, 2, 2)


@pytest.mark.parametrize("options, fault, words", [
    ({"sizes": "640x961"}, None, "but the video device offers pRAA 640x961 (768800 bytes)"),
    ({"metadata": 1}, None, "does not capture video"),
    ({}, "busy", "/dev/video7 is busy"),
    ({}, "unlinked", "not set up for pRAA 2560x961; use media-ctl"),
])
def test_errors_name_the_fix(fake, options, fault, words):
    video, path = connect(fake, **options)
    if fault:
        video.fault(fault)
    fake.cli.refuse(1, words, "export", path, "--plane", "depth", "-o", "x.npy")
    assert video.report().counters["buffers"] == 0 and not video.report().light_on


def test_unplugging(fake):
    video, path = connect(fake)
    process = fake.cli.start("record", path, "-o", "x.mcap", "--set", "mode=2")
    wait_for(lambda: process.poll() or video.report().counters["frames"] > 5)
    video.unplug()
    assert "/dev/video7 was unplugged" in process.communicate(timeout=TIMEOUT)[1]
    assert process.returncode == 1 and not video.report().light_on
    assert logged(video, "format") == ["pRAA 640x961"]
    fake.cli.refuse(1, "/dev/video7 does not exist", "info", path)
