"""Each stage beside its peers: one thread, the same frames, buffers made beforehand, in turns."""

import ctypes
import statistics
import time

import cv2
import numpy as np
import open3d

from frames import aligned, copy_of

ROUNDS = 301
RANGE_MM = 299792458e3 / (2 * 12e6)
MIN_AMPLITUDE = 25
FOCAL_LENGTH = 505
SIGMA_MM = 30


class Stage:
    """Our kernel with its arguments, and its peers. The first peer is the one to beat."""

    def __init__(self, kernel, *arguments):
        self.kernel = kernel
        self.arrays = [item for item in arguments if isinstance(item, np.ndarray)]
        self.arguments = [ctypes.c_void_p(item.ctypes.data) if isinstance(item, np.ndarray)
                          else item for item in arguments]
        self.peers = {}
        self.checks = []

    def run(self, isa):
        self.kernel(isa, *self.arguments)

    def check(self, what, ours, theirs, where, tolerance):
        self.checks.append((what, ours, theirs, where, tolerance))

    def compare(self):
        """Returns the largest difference of each check, and raises if it is too large."""
        differences = {}
        for what, ours, theirs, where, tolerance in self.checks:
            gaps = np.abs(ours().astype(np.float64) - theirs())[where()]
            if gaps.size == 0 or not gaps.max() <= tolerance:
                raise AssertionError(f"{what}: off by {gaps.max(initial=0)}, above {tolerance}")
            differences[what] = {"difference": float(gaps.max()), "tolerance": tolerance}
        return differences

    def make_copy(self):
        """Reads and writes as many bytes in all as the kernel's own arrays hold."""
        source = aligned(sum(array.nbytes for array in self.arrays) // 2, np.uint8)
        source[:] = 1
        target = copy_of(source)
        return lambda: np.copyto(target, source)


def phase(kernels, frames):
    dcs, origin = frames.dcs()
    shape = dcs.shape[1:]
    distance, amplitude, x, y, angle, length = (aligned(shape, np.float32) for _ in range(6))
    status, marks, weak, sound, clipped = (aligned(shape, np.uint8) for _ in range(5))
    low, high = aligned(shape, np.uint16), aligned(shape, np.uint16)
    nans, twos = copy_of(np.full(shape, np.nan, np.float32)), copy_of(np.full(shape, 2, np.uint8))

    def opencv():
        # Taking the differences the other way round adds the half turn of formula [2].
        cv2.subtract(dcs[0], dcs[2], x, dtype=cv2.CV_32F)
        cv2.subtract(dcs[1], dcs[3], y, dtype=cv2.CV_32F)
        cv2.cartToPolar(x, y, length, angle)
        cv2.addWeighted(angle, RANGE_MM / (2 * np.pi), angle, 0, 0, angle)
        cv2.addWeighted(length, 0.5, length, 0, 0, length)
        cv2.min(cv2.min(cv2.min(dcs[0], dcs[1], low), dcs[2], low), dcs[3], low)
        cv2.max(cv2.max(cv2.max(dcs[0], dcs[1], high), dcs[2], high), dcs[3], high)
        cv2.bitwise_or(cv2.compare(low, 0, cv2.CMP_EQ, sound),
                       cv2.compare(high, 4095, cv2.CMP_GE, clipped), clipped)
        cv2.bitwise_and(cv2.compare(length, MIN_AMPLITUDE, cv2.CMP_LT, weak), 3, marks)
        cv2.copyTo(twos, clipped, marks)
        cv2.copyTo(nans, marks, angle)

    def numpy():
        samples = dcs.astype(np.float32)
        across, up = samples[2] - samples[0], samples[3] - samples[1]
        strength = np.sqrt(across**2 + up**2) / 2
        result = (np.arctan2(up, across) + np.pi) * (RANGE_MM / (2 * np.pi))
        result[(strength < MIN_AMPLITUDE) | np.any((dcs == 0) | (dcs >= 4095), axis=0)] = np.nan
        return result

    def off_the_seam():
        return (status == 0) & (distance > 1) & (distance < RANGE_MM - 1)

    spare = aligned(shape, np.float32), aligned(shape, np.float32)
    stage = Stage(kernels.bench_phase, dcs, dcs[0].size, distance, amplitude, status)
    stage.peers = {"OpenCV subtract, cartToPolar, scale, masks": opencv,
                   "OpenCV cartToPolar alone": lambda: cv2.cartToPolar(x, y, *spare),
                   "NumPy": numpy}
    stage.check("distance, mm", lambda: distance, lambda: angle, off_the_seam, 0.5)
    stage.check("distance against NumPy, mm", lambda: distance, numpy, off_the_seam, 0.05)
    stage.check("amplitude", lambda: amplitude, lambda: length, lambda: status == 0, 0.01)
    stage.check("status", lambda: status, lambda: marks, lambda: status != 1, 0)
    return stage, origin


def cloud(kernels, frames, k1=0):
    depth, origin = frames.depth()
    height, width = depth.shape
    metres = copy_of(depth / 1000)
    ours, theirs = (aligned((height, width, 3), np.float32) for _ in range(2))
    centre = (width - 1) / 2, (height - 1) / 2
    matrix = np.float32([[FOCAL_LENGTH, 0, centre[0]], [0, FOCAL_LENGTH, centre[1]], [0, 0, 1]])
    image = open3d.geometry.Image(np.nan_to_num(metres))
    pinhole = open3d.camera.PinholeCameraIntrinsic(width, height, FOCAL_LENGTH, FOCAL_LENGTH,
                                                   *centre)

    def with_open3d():
        return open3d.geometry.PointCloud.create_from_depth_image(image, pinhole)

    kernels.bench_make_rays.restype = ctypes.c_void_p
    rays = ctypes.c_void_p(kernels.bench_make_rays(width, height, FOCAL_LENGTH,
                                                   ctypes.c_double(k1)))
    stage = Stage(kernels.bench_cloud, rays, depth, aligned(depth.shape, np.float32), ours)
    words = copy_of(np.nan_to_num(depth), np.uint16)
    stage.peers = {"OpenCV rgbd depthTo3d": lambda: cv2.rgbd.depthTo3d(metres, matrix, theirs),
                   "OpenCV rgbd depthTo3d, from 16 bits":
                   lambda: cv2.rgbd.depthTo3d(words, matrix, theirs),
                   "Open3D": with_open3d}
    stage.check("points, m", lambda: ours, lambda: theirs, lambda: depth > 0, 1e-5)
    stage.check("points against Open3D, m", lambda: ours[depth > 0],
                lambda: np.asarray(with_open3d().points), lambda: ..., 1e-5)
    return stage, origin


def cloud_by_table(kernels, frames):
    """A lens with any distortion takes a table of rays. This one's is too small to move a point,
    so that the peers, which take none, still agree."""
    return cloud(kernels, frames, k1=1e-9)


def smoothing(kernel, frames, name, peer, size, tolerance, *arguments):
    depth, origin = frames.depth()
    filled = copy_of(np.nan_to_num(depth))
    ours, theirs = aligned(depth.shape, np.float32), aligned(depth.shape, np.float32)
    inside = cv2.erode(np.uint8(depth > 0), np.ones((size, size)), borderValue=0) > 0

    stage = Stage(kernel, depth, ours, depth.shape[1], depth.shape[0], *arguments)
    stage.peers = {name: lambda: peer(filled, theirs)}
    stage.check("depth, mm", lambda: ours, lambda: theirs, lambda: inside, tolerance)
    stage.check("invalid pixels", lambda: np.isnan(ours), lambda: np.isnan(depth), lambda: ..., 0)
    return stage, origin


def median(kernels, frames):
    stage, origin = smoothing(kernels.bench_median, frames, "OpenCV medianBlur",
                              lambda source, target: cv2.medianBlur(source, 3, target), 3, 0)
    words = copy_of(np.nan_to_num(frames.depth()[0]), np.uint16)
    filtered = copy_of(words)
    stage.peers["OpenCV medianBlur, on 16 bits"] = lambda: cv2.medianBlur(words, 3, filtered)
    return stage, origin


def bilateral(kernels, frames):
    return smoothing(kernels.bench_bilateral, frames, "OpenCV bilateralFilter",
                     lambda source, target: cv2.bilateralFilter(source, 5, SIGMA_MM, 2, target),
                     5, 2, SIGMA_MM)


def demosaic(kernels, frames):
    mosaic, origin = frames.mosaic()
    height, width = mosaic.shape
    ours, theirs = aligned((height, width, 3), np.uint8), aligned((height, width, 3), np.uint16)

    stage = Stage(kernels.bench_demosaic, mosaic, ours, width, height)
    stage.peers = {"OpenCV cvtColor": lambda: cv2.cvtColor(mosaic, cv2.COLOR_BayerBG2RGB, theirs)}
    stage.check("colour, of 255", lambda: ours, lambda: theirs >> 4, lambda: np.s_[1:-1, 1:-1], 1)
    return stage, origin


def pack_raw10(planes):
    """The S110D's mode 0: a byte to a sample, four samples to five bytes, after one more line."""
    samples = np.ascontiguousarray(planes.transpose(1, 2, 0)).view(np.uint8).reshape(-1, 4)
    low = np.bitwise_or.reduce((samples & 3) << np.uint8([0, 2, 4, 6]), axis=1)
    return np.concatenate([np.zeros(3200, np.uint8), np.column_stack([samples >> 2, low]).ravel()])


def unpack(kernels, frames):
    planes, origin = frames.s110d_planes()
    wire, ours = copy_of(pack_raw10(planes)), aligned(planes.shape, np.uint16)
    target = copy_of(wire)

    stage = Stage(kernels.bench_unpack, wire, ours)
    stage.peers = {"a memory copy of the frame": lambda: np.copyto(target, wire)}
    stage.check("words", lambda: ours, lambda: planes, lambda: ..., 0)
    return stage, origin


STAGES = [phase, cloud, cloud_by_table, median, bilateral, demosaic, unpack]


def time_in_turns(functions):
    """The median time of each in microseconds. Each is timed on its second call in a row, so that
    none pays for what another swept out of the caches."""
    times = [[] for _ in functions]
    for _ in range(ROUNDS):
        for function, taken in zip(functions, times):
            function()
            start = time.perf_counter_ns()
            function()
            taken.append(time.perf_counter_ns() - start)
    return [statistics.median(taken) / 1000 for taken in times]


def list_isas(kernels):
    kernels.bench_name_isa.restype = ctypes.c_char_p
    names = []
    while name := kernels.bench_name_isa(len(names)):
        names.append(name.decode())
    return names


def measure(make_stage, kernels, frames):
    """Returns a row for each peer. The first has the stage's plain name."""
    stage, origin = make_stage(kernels, frames)
    isas = list_isas(kernels)
    ours = [lambda isa=isa: stage.run(isa) for isa in range(len(isas))]
    copy_us, *times = time_in_turns([stage.make_copy(), *ours, *stage.peers.values()])
    by_isa, peers_us = times[:len(isas)], times[len(isas):]
    shared = {"ours_us": by_isa[-1], "ours_us_by_isa": dict(zip(isas, by_isa)), "copy_us": copy_us,
              "frames": origin, "agreement": stage.compare()}
    return [{"name": make_stage.__name__ + (f" ({peer})" if index else ""), "peer": peer,
             "peer_us": peer_us, "ratio": peer_us / by_isa[-1], **shared}
            for index, (peer, peer_us) in enumerate(zip(stage.peers, peers_us))]
