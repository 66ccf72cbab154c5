"""OpenCV judges our rays: each must project back onto its pixel."""

import json
import re

import cv2
import numpy as np
import pytest
from walls import rays

MATRIX = np.array([[410.5, 0, 243.2], [0, 408.1, 183.9], [0, 0, 1]])
LIMIT_PX = 0.01


def find_miss(cli, path, size, matrix, distortion, fisheye=False, shrink=1):
    """A lens of many pixels is tried on a smaller picture, but judged in its own pixels."""
    width, height = size[0] // shrink, size[1] // shrink
    cv2.imwrite(str(cli.folder / "z.png"), np.full((height, width), 1000, np.uint16))
    cli.run("import", "z.png", "--format", "depth-png", "-o", "z.mcap", "--raw-only", "--overwrite")
    points = rays(cli, "z.mcap", "--lens", path).reshape(-1, 1, 3)
    project = cv2.fisheye.projectPoints if fisheye else cv2.projectPoints
    pixels = np.stack(np.meshgrid(np.arange(width), np.arange(height)), -1).reshape(-1, 1, 2)
    targets = (pixels + 0.5) * shrink - 0.5

    def miss(tried, target):
        found = project(tried, np.zeros(3), np.zeros(3), matrix, np.ravel(distortion))[0]
        return np.linalg.norm(found - target, axis=-1).ravel()

    # A rational model whose divisor crosses zero has a hairline ring that no ray reaches. There
    # ours is held against the best of the rays round it.
    misses = miss(points, targets)
    scales = np.linspace((0.999, 0.999, 1), (1.001, 1.001, 1), 20001).reshape(-1, 1, 3)
    for index in np.flatnonzero(misses >= LIMIT_PX)[:10]:
        best = miss(points[index] * scales, targets[index]).min()
        misses[index] -= best if best < 2 * LIMIT_PX else 0
    return misses.max()


@pytest.mark.parametrize("suffix", ["yml", "xml"])
@pytest.mark.parametrize("distortion, fisheye", [
    ([-0.45, 0.19, 0.002, -0.001, 0], 0),
    ([0.9, 0.6, 0.002, -0.001], 0),
    ([0.55, -0.02, 2e-4, -7e-4, -0.003, 0.89, 0.09, -0.014] + [0] * 6, 0),
    ([-0.09, 0.01, -0.002, 0.0003], 1),
])
def test_files_that_opencv_writes(cli, suffix, distortion, fisheye):
    path = cli.folder / f"lens.{suffix}"
    storage = cv2.FileStorage(str(path), cv2.FILE_STORAGE_WRITE)
    for key, value in [("calibration_time", "Mon Jan 4 10:00:00"), ("image_width", 480),
                       ("image_height", 360), ("board_width", 9), ("fisheye_model", fisheye),
                       ("cameraMatrix", MATRIX), ("distCoeffs", np.array([distortion], float).T)]:
        storage.write(key, value)
    storage.release()
    assert find_miss(cli, path, (480, 360), MATRIX, distortion, fisheye, shrink=2) < LIMIT_PX


@pytest.mark.parametrize("name, shrink", [
    ("ros_plumb_bob.yaml", 1), ("ros_rational_polynomial.yaml", 6),
    ("ros_equidistant_flow.yaml", 2)])
def test_ros_samples(cli, samples, name, shrink):
    path = samples / "calibration-files" / name
    text = path.read_text()
    size = [int(re.search(rf"image_{side}: (\d+)", text)[1]) for side in ("width", "height")]
    matrix, distortion = (json.loads(re.search(rf"{key}.*?(\[.*?\])", text, re.S)[1])
                          for key in ("camera_matrix", "distortion_coefficients"))
    assert find_miss(cli, path, size, np.reshape(matrix, (3, 3)), distortion, "equidistant" in name,
                     shrink) < LIMIT_PX


@pytest.mark.parametrize("name, size, keys", [
    ("opencv_kinect2_ir.yaml", (512, 424), ("cameraMatrix", "distortionCoefficients")),
    ("opencv_tutorial.yml", (640, 480), ("Camera_Matrix", "Distortion_Coefficients")),
    ("opencv_tutorial.xml", (640, 480), ("Camera_Matrix", "Distortion_Coefficients")),
])
def test_opencv_samples(cli, samples, name, size, keys):
    path = samples / "calibration-files" / name
    storage = cv2.FileStorage(str(path), cv2.FILE_STORAGE_READ)
    assert find_miss(cli, path, size, *(storage.getNode(key).mat() for key in keys)) < LIMIT_PX
