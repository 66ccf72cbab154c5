"""The frames that both sides of the benchmark work on: real ones where present, else virtual."""

import subprocess

import cv2
import numpy as np


def aligned(shape, dtype):
    """An empty array that starts on a cache line, as the product's planes and OpenCV's own do."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    block = np.zeros(size + 64, np.uint8)
    start = -block.ctypes.data % 64
    return block[start:start + size].view(dtype).reshape(shape)


def copy_of(array, dtype=None):
    copy = aligned(array.shape, dtype or array.dtype)
    copy[...] = array
    return copy


class Frames:
    """Each method returns an array and says where it came from."""

    def __init__(self, cli, samples, scratch):
        self.cli, self.samples, self.scratch = cli, samples, scratch

    def export(self, model, plane):
        path = self.scratch / "plane.npy"
        subprocess.run([self.cli, "export", f"virtual:{model},pace=off", "--plane", plane,
                        "-o", path, "--overwrite"], check=True, stdout=subprocess.DEVNULL)
        return np.load(path)

    def dcs(self):
        path = self.samples / "epc660-dcs" / "DCS04.bin"
        if path.exists():
            return copy_of(np.fromfile(path, "<u2").reshape(4, 240, 320)), "real"
        return copy_of(self.export("epc660", "raw")[:4]), "virtual"

    def depth(self):
        """In mm, 640x480, and NaN where invalid."""
        path = self.samples / "azure-kinect" / "depth.png"
        if not path.exists():
            return copy_of(self.export("s110d", "depth")), "virtual"
        depth = copy_of(cv2.imread(str(path), cv2.IMREAD_UNCHANGED)[48:528], np.float32)
        depth[depth == 0] = np.nan
        return depth, "real"

    def mosaic(self):
        color = self.export("gc1za", "color").astype(np.uint16) << 4
        mosaic = copy_of(color[..., 1])
        mosaic[::2, ::2] = color[::2, ::2, 0]
        mosaic[1::2, 1::2] = color[1::2, 1::2, 2]
        return mosaic, "virtual"

    def s110d_planes(self):
        return copy_of(self.export("s110d", "raw"), np.uint16), "virtual"
