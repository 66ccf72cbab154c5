"""Lens files as people save them, and those that cannot be right."""

import numpy as np
import pytest
from cli import settings
from walls import rays, ros_lens

CAMERA = "virtual:epc660,distance=1000,noise=off,pace=off"

# An equisolid lens of 3.4 mm, which no polynomial gives exactly.
RADII = np.arange(41) / 10
ANGLES = np.degrees(2 * np.arcsin(RADII / 6.8))
ROWS = [(f"{angle:.4f}", f"{radius:.1f}") for angle, radius in zip(ANGLES, RADII)]


def table(form="{},{}", heading="Angle, RP\n", rows=ROWS):
    return heading + "".join(form.format(*row) + "\n" for row in rows)


def show(cli, content):
    (cli.folder / "lens").write_bytes(content if isinstance(content, bytes) else content.encode())
    return cli.json("calibrate", "lens", "--show")


def miss_in_pixels(cli, path, angles, radii):
    """The most by which a pixel's ray belongs at another radius of the table."""
    found = np.degrees(np.arccos(rays(cli, CAMERA, "--lens", path)[..., 2]))
    radius = np.hypot(*np.meshgrid(np.arange(320) - 159.5, np.arange(240) - 119.5))
    inside = radius < radii[-1] / 0.02
    assert np.isfinite(found).all() and found.max() < 90
    return np.abs(np.interp(found, angles, radii) / 0.02 - radius)[inside].max()


def test_table_is_followed_to_the_corners(cli):
    show(cli, table())
    assert miss_in_pixels(cli, "lens", ANGLES, RADII) < 0.03


def test_every_espros_table(cli, samples):
    paths = sorted((samples / "espros-lens").glob("*.csv"))
    assert len(paths) == 6
    for path in paths:
        angles, radii = np.loadtxt(path, delimiter=",", skiprows=1).T
        # The narrow table's radii are rounded to half a pixel.
        assert miss_in_pixels(cli, path, angles, radii) < (0.3 if "narrow" in path.name else 0.1)


@pytest.mark.parametrize("content", [
    table(heading=""),
    table("{};{}", "Objektiv 3,4 mm: f\u00fcr epc660\n;\nAngle;RP\n")
    .replace(".", ",").encode("cp1252"),
    table("{}\t{}", "ANGLE\tRP\n").replace("\n", "\r\n").encode("utf-16"),
    table('"{}","{}"').replace(".", ",").encode("utf-8-sig"),
    table("{1}, {0},", "radius (mm), angle (deg),\n\n"),
    "size = 41\n" + table("{0}", "angle\n") + "\n" + table("{1}", "radius\n"),
], ids=range(6))
def test_table_as_people_save_it(cli, content):
    assert show(cli, content) == show(cli, table())


def test_notes_above_opencvs_first_line(cli):
    assert show(cli, "# Bench 2\n\n# wide\n%YAML:1.0\n" + ros_lens()) == show(cli, ros_lens())


@pytest.mark.parametrize("words, content", [
    ("lens:3: the camera matrix is transposed",
     ros_lens(matrix=(300, 0, 0, 0, 300, 0, 160, 120, 1))),
    ("lens:3: the centre (400, 120) lies outside",
     ros_lens(matrix=(300, 0, 400, 0, 300, 120, 0, 0, 1))),
    ("lens:1: the lens is for 320x180 pixels, which is another aspect ratio", ros_lens(height=180)),
    ("lens:3: a focal length of 5.3", ros_lens(matrix=(5.3, 0, 160, 0, 5.3, 120, 0, 0, 1))),
    ("lens:3: the focal lengths are 0 and 0", ros_lens(matrix=[0] * 9)),
    ("lens:3: camera_matrix has 8 numbers", ros_lens(matrix=[1] * 8)),
    ('lens:3: in camera_matrix, ".nan" is not', ros_lens().replace("310", ".nan")),
    ('lens:7: unknown distortion model "plum_bob"', ros_lens(model="plum_bob")),
    ("lens:8: there are 5 coefficients, but equidistant has 4",
     ros_lens(model="equidistant", distortion=[0.1] * 5)),
    ("lens:8: the distortion turns back", ros_lens(distortion=(-2, 0, 0, 0, 0))),
    ('lens:8: unknown key "distortion_coeficients"; did you mean',
     ros_lens().replace("coeff", "coef")),
    ("gives no image size", ros_lens(matrix=(600, 0, 319, 0, 600, 239, 0, 0, 1)).split("\n", 2)[2]),
    ("lens:3:", "<opencv_storage>\n<a>\n</b>\n"),
    ("lens:2: camera_matrix has 1 numbers",
     "<s>\n<camera_matrix>\n<data>1</data></camera_matrix></s>"),
    ("lens:5: the radius 0.1 is not above", table().replace(",0.3", ",0.1")),
    ('lens:5: the radius "0.3x"', table().replace(",0.3", ",0.3x")),
    ("lens:2: expected 2 values", table().replace(".", ",")),
    ("the first column is the angle", table("{1},{0}", "")),
    ("41 angles, but 40 radii", table("{0}", "angle\n") + table("{1}", "radius\n", ROWS[1:])),
], ids=lambda value: value[:30])
def test_refusals(cli, words, content):
    (cli.folder / "lens").write_text(content)
    cli.refuse(1, words, "export", CAMERA, "--plane", "cloud", "-o", "a.npy", "--lens", "lens")


def test_table_is_refused_on_another_sensor(cli):
    show(cli, table())
    cli.refuse(1, "epc660's sensor", "info", "virtual:gc1za", "--lens", "lens")


def test_table_with_an_empty_cell(cli):
    (cli.folder / "lens").write_text(table().replace(",0.3", ","))
    cli.refuse(1, "lens:5: expected 2 values on this line, not 1; fill it in", "calibrate", "lens",
               "--show")


@pytest.mark.parametrize("option, path, guesses", [
    ("--lens", "lens", False), ("--calibration", "lens", False), ("--calibration", "none", True),
])
def test_png_warns_only_of_a_lens_that_is_guessed(cli, option, path, guesses):
    show(cli, ros_lens())
    cli.run("export", CAMERA, "--plane", "depth", "-o", "z.png")
    messages = cli.run("import", "z.png", "--format", "depth-png", option, path, "-o", "z.mcap")[1]
    assert ("has no lens" in messages) == guesses


def test_lens_is_scaled_and_follows_the_picture(cli):
    show(cli, ros_lens())
    whole = rays(cli, CAMERA, "--calibration", "lens")
    show(cli, ros_lens(640, 480, (600, 0, 300.5, 0, 620, 250.5, 0, 0, 1)))
    binned = (whole[::2, ::2] + whole[1::2, ::2] + whole[::2, 1::2] + whole[1::2, 1::2]) / 4
    for assignments, expected in [
        ([], whole),
        (["roi=epc635"], whole[90:150, 80:240]),
        (["row_reduction=quarter"], whole[::4]),
        (["binning=both"], binned),
        (["mode=dual_phase"], (whole[::2] + whole[1::2]) / 2),
    ]:
        found = rays(cli, CAMERA, "--lens", "lens", *settings(*assignments))
        assert np.abs(found - expected).max() < 1e-5


@pytest.mark.parametrize("model, across, down", [("s110d", 90, 68), ("gc1za", 54.6, 41.4)])
def test_default_lens_has_the_datasheets_field(cli, model, across, down):
    found = rays(cli, f"virtual:{model},distance=1000,noise=off,pace=off")
    height, width, _ = found.shape
    ends = [(found[height // 2, 0], found[height // 2, -1]),
            (found[0, width // 2], found[-1, width // 2])]
    assert [np.degrees(np.arccos(a @ b)) for a, b in ends] == pytest.approx([across, down], abs=0.6)
