"""Where a lens puts points, by the closed forms of OpenCV's manual."""

import numpy as np


def miss_in_pixels(cloud, intrinsics, model, d, scale=1):
    """How far each point falls from its own pixel, in a picture `scale` times the cloud's size."""
    fx, fy, cx, cy = intrinsics
    k1, k2, p1, p2, k3, k4, k5, k6 = [*d, *[0] * 8][:8]
    x, y = np.moveaxis(cloud[..., :2].astype(float) / cloud[..., 2:], -1, 0)
    r2 = x * x + y * y + 1e-30
    if model == "equidistant":
        angle = np.arctan(np.sqrt(r2))
        bend, p1, p2 = angle * np.polyval([*d[::-1], 1], angle**2) / np.sqrt(r2), 0, 0
    else:
        bend = np.polyval([k3, k2, k1, 1], r2) / np.polyval([k6, k5, k4, 1], r2)
    rows, columns = (np.indices(x.shape) + 0.5) * scale - 0.5
    across = fx * (x * bend + 2 * p1 * x * y + p2 * (r2 + 2 * x * x)) + cx - columns
    down = fy * (y * bend + p1 * (r2 + 2 * y * y) + 2 * p2 * x * y) + cy - rows
    return np.hypot(across, down)
