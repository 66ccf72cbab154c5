"""The formats of export: PNG, its colour maps, PLY and CSV."""

import numpy as np
import pytest
from PIL import Image

ROOM = "virtual:epc660,pace=off"
YELLOW, VIOLET, PINK, BLACK = [255, 234, 64], [77, 51, 150], [255, 51, 102], [0, 0, 0]


def picture(cli, name):
    return np.array(Image.open(cli.folder / name))


def colours(pixels):
    return np.unique(pixels, axis=0).tolist()


def join_scenes(cli, *scenes):
    """A recording with one frame of each scene."""
    np.array([cli.plane(f"{ROOM},{scene}", "raw", "--set", f"integration_time={time}")
              for scene, time in scenes]).tofile(cli.folder / "scenes.bin")
    cli.run("import", "scenes.bin", "--format", "epc660-dcs", "-o", "scenes.mcap")


@pytest.mark.parametrize("plane", ["depth", "distance", "amplitude", "status", "raw"])
def test_png(cli, recording, plane):
    expected = np.nan_to_num(cli.plane(recording, plane, "--frame", 2).astype(float))
    files = cli.json("export", recording, "--plane", plane, "--frames=1:3", "-o", "p.png")["files"]
    assert files == ["p-000001.png", "p-000002.png"]
    pixels = picture(cli, files[1])
    assert np.array_equal(pixels, np.floor(expected + 0.5).reshape(-1, 320))


def test_png_warns_of_what_does_not_fit(cli):
    _, messages = cli.run("export", "virtual:epc660,distance=70m,pace=off", "-o", "far.png",
                          "--set", "modulation_frequency=0.75", "--set", "integration_time=100ms")
    assert "above 65535" in messages


def test_ply(cli, recording):
    cloud = cli.plane(recording, "cloud")
    valid = cli.plane(recording, "status") == 0
    cli.run("export", recording, "--plane", "cloud", "-o", "room.ply")
    header, body = (cli.folder / "room.ply").read_bytes().split(b"end_header\n", 1)
    assert f"element vertex {valid.sum()}\n" in header.decode()
    assert np.array_equal(np.frombuffer(body, "<f4").reshape(-1, 4)[:, :3], cloud[valid])
    assert np.allclose(cloud[valid][:, 2] * 1000, cli.plane(recording, "depth")[valid], atol=0.01)


@pytest.mark.parametrize("plane", ["depth", "distance"])
def test_colour_map_with_a_range(cli, plane):
    source = [ROOM, "--set", "integration_time=2ms", "--set", "host.min_amplitude=900"]
    values, status = (cli.plane(ROOM, name, *source[1:]) for name in (plane, "status"))
    result = cli.json("export", *source, "--plane", plane, "--colormap", "--range", "170cm:2m",
                      "-o", "x.png")
    pixels = picture(cli, "x.png")
    assert result["scale"] == {"min": 1700, "max": 2000, "unit": "mm", "gamma": 1}
    assert colours(pixels[values <= 1700]) == [YELLOW]
    assert colours(pixels[values >= 2000]) == [VIOLET]
    assert colours(pixels[(status == 1) | (status == 2)]) == [PINK]
    assert colours(pixels[status > 2]) == [BLACK]


@pytest.mark.parametrize("options, low, high", [([], 0, 2048), (["--range", "100:500"], 100, 500)])
def test_amplitude_has_a_gamma_of_two(cli, recording, options, low, high):
    result = cli.json("export", recording, "--plane=amplitude", "--colormap", *options,
                      "-o", "x.png")
    grey = 255 * np.sqrt(np.clip((cli.plane(recording, "amplitude") - low) / (high - low), 0, 1))
    unclipped = ~np.isin(cli.plane(recording, "status"), [1, 2])
    assert result["scale"] == {"min": low, "max": high, "unit": "counts", "gamma": 2}
    assert np.abs(picture(cli, "x.png") - grey[..., None])[unclipped].max() < 1


def test_each_status_has_its_colour(cli):
    options = ["--set", "integration_time=2ms", "--set", "host.min_amplitude=900"]
    status = cli.plane(ROOM, "status", *options)
    legend = cli.json("export", ROOM, *options, "--plane=status", "--colormap",
                      "-o", "x.png")["legend"]
    table = np.array([list(bytes.fromhex(colour[1:])) for colour in legend.values()])
    assert len(np.unique(status)) >= 3 and len(colours(table)) == len(legend)
    assert (legend["saturated"], legend["no_return"]) == ("#ff3366", "#000000")
    assert np.array_equal(picture(cli, "x.png"), table[status])


def test_a_range_keeps_the_scale_of_its_first_frame_with_depth(cli):
    join_scenes(cli, ("distance=11m", "1us"), ("distance=1500,noise=off", "200us"),
                ("distance=2500", "800us"))
    export = ["export", "scenes.mcap", "--colormap"]
    assert cli.json(*export, "--frame", 0, "-o", "dark.png")["scale"] is None
    alone = cli.json(*export, "--frame", 1, "-o", "near.png")["scale"]
    assert 1380 <= alone["min"] <= 1400 and 1600 <= alone["max"] <= 1620

    assert cli.json(*export, "--frames", ":", "-o", "x.png")["scale"] == alone
    assert not picture(cli, "x-000000.png").any()
    assert np.array_equal(picture(cli, "x-000001.png"), picture(cli, "near.png"))
    assert picture(cli, "x-000002.png")[120, 160].tolist() == VIOLET


@pytest.mark.parametrize("model, plane, words", [
    ("epc660", "depth", "(z) in millimetres"), ("epc660", "distance", "ray in millimetres"),
    ("epc660", "amplitude", "counts"), ("epc660", "status", "3=low_amplitude"),
    ("epc660", "raw", "240 rows each"), ("gc1za", "bayer", "counts")])
def test_csv_of_an_image(cli, model, plane, words):
    source = f"virtual:{model},pace=off"
    expected = cli.plane(source, plane, "--frame", 1)
    files = cli.json("export", source, "--plane", plane, "--frames=1:3", "-o", "x.csv")["files"]
    assert files == ["x-000001.csv", "x-000002.csv"]
    path = cli.folder / files[0]
    np.testing.assert_array_equal(np.loadtxt(path, delimiter=",").astype(expected.dtype),
                                  expected.reshape(-1, expected.shape[-1]))
    assert words in path.read_text().partition("\n")[0]


@pytest.mark.parametrize("model", ["epc660", "gc1za"])
def test_csv_of_a_cloud(cli, model):
    source = f"virtual:{model},pace=off"
    columns = [cli.plane(source, "cloud"), cli.plane(source, "amplitude")]
    if model == "gc1za":
        columns.append(cli.plane(source, "color")[::2, ::2])
    cli.run("export", source, "--plane", "cloud", "-o", "x.csv")
    assert np.array_equal(np.loadtxt(cli.folder / "x.csv", delimiter=",").astype("f4"),
                          np.dstack(columns)[cli.plane(source, "status") == 0])


@pytest.mark.parametrize("words, options", [
    ("end it in .npy", "-o x.tiff"),
    ("did you mean depth", "--plane dept -o x.csv"),
    ("a .ply file holds the plane cloud", "--plane depth -o x.ply"),
    ("a .pcd file holds the plane cloud", "--plane status -o x.pcd"),
    ("a .mcap file holds the plane cloud", "--plane raw -o x.mcap"),
    ("cannot hold the cloud", "--plane cloud --colormap -o x.png"),
    ("three numbers for each pixel", "--plane color -o x.csv"),
    ("no colour image", "--plane bayer -o x.csv"),
    ("not a colour map", "--colormap -o x.npy"),
    ("raw has no colour map", "--plane raw --colormap -o x.png"),
    ("add --colormap", "--range 1m:2m -o x.png"),
    ("leave out --range", "--plane status --colormap --range 0:5 -o x.png"),
    ("give MIN:MAX", "--colormap --range 2m -o x.png"),
    ("is not a length", "--colormap --range 1m: -o x.png"),
    ("is not a length", "--colormap --range 1ms:2ms -o x.png"),
    ("is not a length", "--colormap --range 0:inf -o x.png"),
    ("is not a number", "--plane amplitude --colormap --range 0:2m -o x.png"),
    ("MIN must be below MAX", "--colormap --range 1m:1000 -o x.png"),
    ("must be within", "--colormap --range -1e300:1e300 -o x.png"),
])
def test_refusals_make_no_file(cli, words, options):
    cli.refuse(2, words, "export", ROOM, "--frames", "0:2", *options.split())
    assert not list(cli.folder.iterdir())
