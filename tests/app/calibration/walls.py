"""Virtual walls, and what the calibration tests ask of them."""

from pathlib import Path

import numpy as np
from cli import settings

# Made from wall(1000, seed=7, noise="off") with --frames 4, by the first release that could.
KEPT = Path(__file__).parent / "kept" / "v1-epc660.tofcal"


def wall(distance, model="epc660", seed=7, **options):
    keys = {"distance": distance, "errors": "on", "pace": "off", "seed": seed, **options}
    return f"virtual:{model}," + ",".join(f"{key}={value}" for key, value in keys.items())


def errors(cli, distance, *options, **unit):
    """Of each pixel's Z, without noise, at an exposure that suits the distance."""
    exposure = settings(f"integration_time={100 * (distance / 1000) ** 2}us")
    depth = cli.plane(wall(distance, noise="off", **unit), "depth", *exposure, *options)
    return depth - distance


def rms(values):
    return np.sqrt(np.nanmean(np.square(values)))


def rays(cli, source, *options):
    cloud = cli.plane(source, "cloud", *options).astype(float)
    return cloud / np.linalg.norm(cloud, axis=-1, keepdims=True)


def ros_lens(width=320, height=240, matrix=(300, 0, 150, 0, 310, 125, 0, 0, 1),
             model="plumb_bob", distortion=(-0.1, 0.02, 0.001, -0.002, 0)):
    return (f"image_width: {width}\nimage_height: {height}\n"
            f"camera_matrix:\n  rows: 3\n  cols: 3\n  data: {list(matrix)}\n"
            f"distortion_model: {model}\n"
            f"distortion_coefficients:\n  rows: 1\n  cols: {len(distortion)}\n"
            f"  data: {list(distortion)}\n")
