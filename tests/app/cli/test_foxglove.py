"""Foxglove's MCAP and ROS 2 readers get the same pixels from a recording of each camera."""

import json

import numpy as np
import pytest
import ros_files
from projection import miss_in_pixels

RAW_PLANES = {
    "epc660": ["dcs0", "dcs1", "dcs2", "dcs3"],
    "s110d": ["x", "y", "z", "a"],
    "gc1za": ["depth", "ir"],
}


class Judged:
    """Three frames of the room, as the judge decodes them."""

    def __init__(self, cli, model, *options):
        cli.run("record", f"virtual:{model},pace=off", "-o", "x.mcap", "--frames", 3, *options)
        self.report = ros_files.read(cli.folder / "x.mcap")

    def messages(self, topic):
        return [m["fields"] for m in self.report["messages"] if m["topic"] == f"/tofscope/{topic}"]

    def images(self, topic, encoding, dtype="<u2"):
        images = self.messages(topic)
        assert {image["encoding"] for image in images} == {encoding}
        return np.array([np.fromfile(i["data"], dtype).reshape(i["height"], -1) for i in images])


def rounded(plane):
    return np.floor(np.nan_to_num(plane) + np.float32(0.5))


@pytest.mark.parametrize("model", RAW_PLANES)
def test_same_pixels(cli, model):
    def ours(plane):
        return cli.plane("x.mcap", plane, "--frames", "0:3")

    judged = Judged(cli, model)
    report = judged.report
    times = [int(message["logTime"]) for message in report["messages"]]
    assert (report["profile"], set(report["compressions"])) == ("ros2", {"zstd"})
    assert all(report["checksums"].values())
    assert report["metadata"]["tofscope"]["format_version"] == "1"
    assert times == sorted(times)
    assert [json.loads(m["data"])["sequence"] for m in judged.messages("frame")] == [0, 1, 2]

    for name, planes in zip(RAW_PLANES[model], ours("raw").swapaxes(0, 1), strict=True):
        assert np.array_equal(judged.images(f"raw/{name}", "16UC1"), planes)
    assert np.array_equal(judged.images("depth/image_raw", "16UC1"), rounded(ours("depth")))
    assert np.array_equal(judged.images("amplitude/image_raw", "mono16"),
                          rounded(ours("amplitude")))
    if model == "gc1za":
        assert np.array_equal(judged.images("color/image_raw", "rgb8", "u1"),
                              ours("color").reshape(3, 480, -1))
        assert np.array_equal(judged.images("raw/bayer", "16UC1"), ours("bayer"))


@pytest.mark.parametrize("model, topic, scale", [
    ("epc660", "depth", 1), ("s110d", "depth", 1), ("gc1za", "depth", 1), ("gc1za", "color", 2)])
def test_camera_info_projects_the_cloud_onto_its_pixels(cli, model, topic, scale):
    info = Judged(cli, model).messages(f"{topic}/camera_info")[0]
    fx, _, cx, _, fy, cy, *_ = info["k"]
    distortion, d = info["distortion_model"], info["d"]
    misses = miss_in_pixels(cli.plane("x.mcap", "cloud"), (fx, fy, cx, cy), distortion, d, scale)

    assert len(d) == (4 if distortion == "equidistant" else 5)
    assert (info["height"], info["width"]) == (scale * misses.shape[0], scale * misses.shape[1])
    # The S110D's own X and Y are whole millimetres.
    assert np.nanmax(misses) < (1 if model == "s110d" else 0.01)


def test_raw_only_replays_the_same(cli):
    topics = {c["topic"] for c in Judged(cli, "epc660", "--raw-only").report["channels"]}
    assert "/tofscope/raw/dcs0" in topics
    assert not [topic for topic in topics if topic.endswith(("image_raw", "camera_info"))]
    live = cli.plane("virtual:epc660,pace=off", "cloud")
    assert cli.plane("x.mcap", "cloud").tobytes() == live.tobytes()


@pytest.mark.parametrize("model", RAW_PLANES)
def test_exported_point_clouds(cli, model):
    def ours(plane):
        return cli.plane("x.mcap", plane, "--frames", "1:3")

    headers = [image["header"] for image in Judged(cli, model).messages("depth/image_raw")]
    assert cli.json("export", "x.mcap", "--frames", "1:3", "-o", "y.mcap")["files"] == ["y.mcap"]
    report = ros_files.read(cli.folder / "y.mcap")
    assert report["profile"] == "ros2" and all(report["checksums"].values())
    assert [(c["topic"], c["schema"]) for c in report["channels"]] == [
        ("/tofscope/depth/points", "sensor_msgs/msg/PointCloud2")]
    assert [message["sequence"] for message in report["messages"]] == [1, 2]

    names = ["x", "y", "z", "intensity", *["rgb"] * (model == "gc1za")]
    expected = np.concatenate([ours("cloud"), ours("amplitude")[..., None]], axis=-1)
    _, height, width, _ = expected.shape
    points = []
    for message, header in zip(report["messages"], headers[1:], strict=True):
        points.append(np.fromfile(message["fields"].pop("data"), "<f4"))
        assert message["fields"] == {
            "header": header, "height": height, "width": width,
            "fields": [{"name": name, "offset": 4 * i, "datatype": 7, "count": 1}
                       for i, name in enumerate(names)],
            "is_bigendian": False, "is_dense": False,
            "point_step": 4 * len(names), "row_step": 4 * len(names) * width}

    points = np.reshape(points, (2, height, width, len(names)))
    np.testing.assert_array_equal(points[..., :4], expected)
    if model == "gc1za":
        assert np.array_equal(points.view("u1")[..., 18:15:-1], ours("color")[:, ::2, ::2])
