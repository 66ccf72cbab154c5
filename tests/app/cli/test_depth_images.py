"""Other people's depth: ROS 2 recordings from Foxglove's writer, and PNG files from Pillow."""

import struct
import zlib

import numpy as np
import pytest
import ros_files
from PIL import Image
from projection import miss_in_pixels
from ros_files import camera_info, image

SHAPE = (6, 8)
DEPTH, INFO = "/camera/depth/image_raw", "/camera/depth/camera_info"
MILLIMETRES = np.random.default_rng(5).integers(1, 65536, (3, *SHAPE)).astype("u2")
MILLIMETRES[:, 0, 0] = 0
WALL = np.full(SHAPE, 1000, "u2")


def write(cli, *messages, **options):
    return ros_files.write(cli.folder / "theirs.mcap", messages, options=options)


def as_depth(millimetres):
    return np.where(millimetres > 0, millimetres, np.nan).astype("f4")


def assert_equal(got, expected):
    assert np.array_equal(got, expected, equal_nan=True)


def assert_projects(cloud, intrinsics, model="plumb_bob", d=()):
    assert miss_in_pixels(cloud, intrinsics, model, d)[~np.isnan(cloud[..., 2])].max() < 1e-3


@pytest.mark.parametrize("encoding, dtype, padding", [
    ("16UC1", "<u2", 0), ("16UC1", ">u2", 3), ("mono16", "<u2", 16)])
def test_millimetres(cli, encoding, dtype, padding):
    path = write(cli, camera_info(INFO, SHAPE), *[
        image(DEPTH, pixels.astype(dtype), encoding, n, padding)
        for n, pixels in enumerate(MILLIMETRES)])
    info = cli.json("info", path)
    assert (info["model"], info["frames"], info["seconds"]) == ("depth", 3, 0.08)
    assert_equal(cli.plane(path, "depth", "--frames", ":"), as_depth(MILLIMETRES))
    settings = cli.json("get", path)
    assert {name for name in settings if not name.startswith("host.")} == {"encoding"}
    assert settings["encoding"] == "millimetres"
    cli.refuse(2, "no amplitude", "export", path, "--plane", "amplitude", "-o", "x.npy")


@pytest.mark.parametrize("dtype, padding", [("<f4", 0), (">f4", 5)])
def test_metres_keep_their_precision_and_reasons(cli, dtype, padding):
    metres = np.random.default_rng(6).uniform(0.1, 200, SHAPE).astype("f4")
    metres[0, :5] = np.nan, np.inf, -np.inf, 0, -1
    path = write(cli, image(DEPTH, metres.astype(dtype), "32FC1", padding=padding),
                 camera_info(INFO, SHAPE))
    expected = metres * np.float32(1000)
    expected[0, :5] = np.nan

    assert cli.json("record", path, "-o", "ours.mcap")["frames"] == 1
    for source in (path, "ours.mcap"):
        high, low = cli.plane(source, "raw").astype("u4")
        assert_equal(high << 16 | low, metres.view("u4"))
        assert_equal(cli.plane(source, "depth"), expected)
        assert list(cli.plane(source, "status")[0, :6]) == [5, 4, 4, 5, 4, 0]


@pytest.mark.parametrize("model, d", [
    ("plumb_bob", [-0.2, 0.05, 0.002, -0.001, 0.01]), ("plumb_bob", [-0.2, 0.05, 0, 0]), ("", []),
    ("equidistant", [-0.09, 0.01, -0.002, 0.0003]),
    ("rational_polynomial", [0.55, -0.02, 0.001, -0.002, -0.003, 0.89, 0.09, -0.014])])
def test_lenses_survive_recording(cli, model, d):
    intrinsics = (7, 8, 3.2, 2.6)
    path = write(cli, image(DEPTH, WALL),
                 camera_info(INFO, SHAPE, intrinsics, distortion_model=model, d=d))
    cloud = cli.plane(path, "cloud")
    assert_projects(cloud, intrinsics, model, d)

    cli.run("record", path, "-o", "ours.mcap")
    assert_equal(cli.plane("ours.mcap", "cloud"), cloud)
    sent = {m["topic"]: m["fields"] for m in ros_files.read(cli.folder / "ours.mcap")["messages"]}
    assert sent["/tofscope/depth/camera_info"]["d"][:len(d)] == d
    assert "/tofscope/amplitude/image_raw" not in sent


def test_binning_and_region(cli):
    roi = {"x_offset": 100, "y_offset": 40, "width": 16, "height": 24}
    path = write(cli, image(DEPTH, WALL),
                 camera_info(INFO, (480, 640), (500, 520, 320, 240), binning_x=2, binning_y=4,
                             roi=roi))
    assert_projects(cli.plane(path, "cloud"), (250, 130, 110, 50))


def test_a_rectified_image_takes_the_projection(cli):
    path = write(cli, image("/camera/depth/image_rect", WALL),
                 camera_info(INFO, SHAPE, d=[0.3] * 5, p=[9, 0, 4, 0, 0, 11, 3, 0, 0, 0, 1, 0]))
    assert_projects(cli.plane(path, "cloud"), (9, 11, 4, 3))


@pytest.mark.parametrize("options", [{}, {"chunkSize": 1}, {"useChunks": False}])
@pytest.mark.parametrize("order, focal_lengths", [
    ("c0 i0 c1 i1 c2 i2", [10, 11, 12]), ("i0 c0 i1 c1 i2 c2", [10, 11, 12]),
    ("c0 i0 i1 c2 i2", [10, 10, 12]), ("i0 i1 c1 i2", [11, 11, 11])])
def test_each_image_gets_the_lens_of_its_time(cli, options, order, focal_lengths):
    path = write(cli, *[
        image(DEPTH, WALL, n=int(n)) if kind == "i"
        else camera_info(INFO, SHAPE, (10 + int(n), 10, 0, 0), int(n))
        for kind, n in order.split()], **options)
    clouds = cli.plane(path, "cloud", "--frames", ":")
    assert 1 / clouds[:, 0, 1, 0] == pytest.approx(focal_lengths)
    assert_equal(cli.plane(path, "cloud", "--frame", 1), clouds[1])


@pytest.mark.parametrize("others, chosen", [
    ([("/depth_camera/ir/image_raw", "16UC1")], ("/depth_camera/depth/image_raw", "mono16")),
    ([("/left/image_raw", "mono16")], ("/tof/image_raw", "16UC1")),
    ([("/tof/image_raw", "16UC1"), ("/depth/colored", "rgb8")], ("/tof/depth_image", "mono16")),
    ([("/aligned_depth_to_color/image_raw", "16UC1")], ("/depth/image_raw", "16UC1"))])
def test_the_choice_of_topic(cli, others, chosen):
    path = write(cli, *[
        message for topic, encoding in [*others, chosen] for message in
        (image(topic, WALL, encoding), camera_info(topic.rsplit("/", 1)[0] + "/camera_info", SHAPE))
    ])
    assert cli.json("info", path)["identity"]["depth_topic"] == chosen[0]
    assert f"taking depth from {chosen[0]}," in cli.run("get", path)[1]


def test_a_camera_info_elsewhere_is_found_by_its_frame(cli):
    path = write(cli, image(DEPTH, WALL, frame_id="tof"),
                 camera_info("/a", SHAPE, frame_id="rgb"), camera_info("/b", SHAPE, frame_id="tof"))
    assert cli.json("info", path)["identity"]["camera_info_topic"] == "/b"


INFRARED = [image("/ir/image_raw", WALL, "mono16"), camera_info("/ir/camera_info", SHAPE)]


@pytest.mark.parametrize("messages, words", [
    (INFRARED, "has no ROS 2 depth images"),
    ([*INFRARED, image(DEPTH, WALL)], f"CameraInfo is missing on {INFO}"),
    ([image(DEPTH, WALL), camera_info(INFO, SHAPE, (0, 0, 0, 0))], "holds no calibration"),
    ([image(DEPTH, WALL), camera_info(INFO, (480, 640))], "its CameraInfo is for 640x480"),
    ([image(DEPTH, WALL), camera_info(INFO, SHAPE, distortion_model="fov", d=[1])], '"fov" with 1'),
    ([image(DEPTH, WALL), camera_info(INFO, SHAPE, d=[1] * 14)], "with 14 coefficients"),
    ([image(DEPTH, WALL, width=9), camera_info(INFO, SHAPE)], "cannot hold 9 pixels"),
    ([image(DEPTH, WALL, width=1 << 31), camera_info(INFO, SHAPE)], "must have 1 to 4096"),
    ([image(DEPTH, WALL, height=7), camera_info(INFO, SHAPE)], "claims 7 rows")])
def test_what_is_missing_is_named(cli, messages, words):
    path = write(cli, *messages)
    cli.refuse(1, words, "export", path, "-o", "x.npy")
    assert cli.json("info", path)["messages"] == len(messages)


@pytest.mark.parametrize("name, words", [
    ("ouster_ros1", 'profile "ros1" and holds /img_node/range_image (sensor_msgs/Image)'),
    ("ros2_all_types", "/test/sensor_msgs/image (sensor_msgs/msg/Image)"),
    ("ros2_talker", "/topic (std_msgs/msg/String)")])
def test_other_files_say_what_they_hold(cli, samples, name, words):
    messages = cli.run("get", samples / "mcap-recordings" / f"{name}.mcap", status=1)[1]
    assert words in messages and "has no ROS 2 depth images" in messages


def test_it_is_no_camera(cli):
    assert "depth" not in [source["model"] for source in cli.json("list")["sources"]]
    cli.refuse(2, "unknown camera model", "get", "virtual:depth")


def import_png(cli, *arguments, status=0):
    return cli.run("import", *arguments, "--format", "depth-png", "-o", "x.mcap", "--overwrite",
                   status=status)[1]


def save_png(path, width, height, rows, interlaced=False):
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = struct.pack(">4sII5B", b"IHDR", width, height, 16, 0, 0, 0, interlaced)
    data = zlib.compress(b"".join(b"\0" + row.astype(">u2").tobytes() for row in rows))
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + chunk(header) + chunk(b"IDAT" + data) + chunk(b"IEND"))


def test_png_lenses(cli):
    names = [f"{n}.png" for n in range(3)]
    for name, pixels in zip(names, MILLIMETRES):
        Image.fromarray(pixels).save(cli.folder / name)

    assert import_png(cli, *names).count("sees 70 degrees across") == 1
    assert_equal(cli.plane("x.mcap", "depth", "--frames", ":"), as_depth(MILLIMETRES))
    assert_projects(cli.plane("x.mcap", "cloud"), (5.712592, 5.712592, 3.5, 2.5))
    assert import_png(cli, "0.png", "--fov", 90) == ""
    assert_projects(cli.plane("x.mcap", "cloud"), (4, 4, 3.5, 2.5))
    assert import_png(cli, "0.png", "--intrinsics", "50,60,-1,2.25") == ""
    assert_projects(cli.plane("x.mcap", "cloud"), (50, 60, -1, 2.25))

    for options in (["--fov=180"], ["--fov=wide"], ["--intrinsics=1,2,3"], ["--size=8x6"],
                    ["--intrinsics=0,1,2,3"], ["--fov=9", "--intrinsics=1,1,1,1"]):
        assert options[0].split("=")[0] in import_png(cli, "0.png", *options, status=2)
    cli.refuse(2, "--fov does not apply", "import", "0.png", "--format", "epc660-dcs", "--fov", 9,
               "-o", "y.mcap")


def test_an_interlaced_png(cli):
    passes = [(0, 0, 8, 8), (0, 4, 8, 8), (4, 0, 8, 4), (0, 2, 4, 4), (2, 0, 4, 2), (0, 1, 2, 2),
              (1, 0, 2, 1)]
    rows = [row for y, x, down, across in passes for row in MILLIMETRES[0][y::down, x::across]]
    save_png(cli.folder / "a.png", 8, 6, rows, interlaced=True)
    import_png(cli, "a.png")
    assert_equal(cli.plane("x.mcap", "depth"), as_depth(MILLIMETRES[0]))


def test_other_pngs_are_refused(cli):
    good, bad = cli.folder / "good.png", cli.folder / "bad.png"
    save_png(good, 8, 6, MILLIMETRES[0])
    data = good.read_bytes()
    for make, words in [
        (lambda: Image.new("L", (8, 6)).save(bad), "is 8-bit grey, and only 16-bit grey"),
        (lambda: Image.new("RGB", (8, 6)).save(bad), "is 8-bit colour"),
        (lambda: save_png(bad, 2**31 - 1, 2**31 - 1, []), "has 2147483647x2147483647 pixels, and"),
        (lambda: save_png(bad, 8, 2, WALL[:2]), "has 8x2 pixels, but the files before it have 8x6"),
        (lambda: save_png(bad, 8, 6, WALL[:2]), "is a damaged PNG file"),
        (lambda: bad.write_bytes(data[:-20]), "is a damaged PNG file: it is cut off"),
        (lambda: bad.write_bytes(data[:60] + b"???" + data[63:]), "is a damaged PNG file"),
        (lambda: bad.write_bytes(b""), "is not a PNG file"),
    ]:
        make()
        assert f"bad.png {words}" in import_png(cli, good, bad, status=1)
    assert not (cli.folder / "x.mcap").exists()


def test_a_real_image_comes_back_exactly(cli, samples):
    path = samples / "azure-kinect" / "depth.png"
    pixels = np.array(Image.open(path)).astype("u2")
    import_png(cli, path)
    assert_equal(cli.plane("x.mcap", "depth"), as_depth(pixels))

    # With the camera's own lens, out to the corners.
    intrinsics = (504.6076, 504.7325, 332.7811, 348.8297)
    d = [0.547940, -0.020971, 0.0000206, -0.0000721, -0.002652, 0.889679, 0.086130, -0.013910]
    path = write(cli, image(DEPTH, np.maximum(pixels, 1)), camera_info(
        INFO, pixels.shape, intrinsics, distortion_model="rational_polynomial", d=d))
    assert_projects(cli.plane(path, "cloud"), intrinsics, d=d)
