"""NumPy and Pillow read what app/formats writes."""

import os
import subprocess

import numpy as np
import pytest
from PIL import Image

WORDS = [[0, 1, 256], [1500, 0x1234, 65535]]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("formats")
    subprocess.run([os.environ["WRITE_FORMATS"]], cwd=path, check=True)
    return path


@pytest.mark.parametrize("dtype, expected", [
    ("uint8", [0, 1, 2, 127, 128, 255]),
    ("uint16", WORDS),
    ("float32", [[[0.5, -1, 2], [np.nan] * 3, [0.25, 0, 1.5]]]),
])
def test_npy(folder, dtype, expected):
    array = np.load(folder / f"{dtype}.npy", mmap_mode="r")
    np.testing.assert_array_equal(array, np.array(expected, dtype), strict=True)
    assert array.offset % 64 == 0


@pytest.mark.parametrize("name, expected", [
    ("gray8", [[0, 1, 2], [127, 128, 255]]),
    ("gray16", WORDS),
    ("rgb8", [[[0, 1, 2]], [[127, 128, 255]]]),
])
def test_png(folder, name, expected):
    with Image.open(folder / f"{name}.png") as image:
        assert np.array(image).tolist() == expected


def test_ply_holds_only_valid_points(folder):
    header, body = (folder / "cloud.ply").read_bytes().split(b"end_header\n")
    assert [line for line in header.decode().splitlines() if not line.startswith("comment ")] == [
        "ply",
        "format binary_little_endian 1.0",
        "element vertex 2",
        *(f"property float {name}" for name in ("x", "y", "z", "intensity")),
    ]
    assert b"metres" in header and b"x right, y down, z forward" in header
    assert np.frombuffer(body, "<f4").tolist() == [0.5, -1, 2, 100, 0.25, 0, 1.5, 300.5]


def test_pcd_is_organised(folder):
    header, body = (folder / "cloud.pcd").read_bytes().split(b"DATA binary\n")
    assert [line for line in header.decode().splitlines() if not line.startswith("#")] == [
        "VERSION 0.7", "FIELDS x y z intensity", "SIZE 4 4 4 4", "TYPE F F F F", "COUNT 1 1 1 1",
        "WIDTH 3", "HEIGHT 1", "VIEWPOINT 0 0 0 1 0 0 0", "POINTS 3",
    ]
    assert b"metres" in header and b"x right, y down, z forward" in header
    np.testing.assert_array_equal(np.frombuffer(body, "<f4"),
                                  [0.5, -1, 2, 100, *[np.nan] * 3, 2047, 0.25, 0, 1.5, 300.5])


def test_csv(folder):
    assert (folder / "float32.csv").read_text() == (
        "0.100000001,nan,1500\n3.40282347e+38,-1.40129846e-45,1000.00006\n")
    text = (folder / "cloud.csv").read_text()
    assert text.endswith("\n# x,y,z,intensity\n0.5,-1,2,100\n0.25,0,1.5,300.5\n")
    assert "metres" in text and "x right, y down, z forward" in text
