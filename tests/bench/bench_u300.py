"""Records the S110D's mode 0 from the fake U300, through libusb, and prints what arrived.

Usage: bench_u300.py TOFSCOPE_CLI FAKE [FRAMES]. The camera keeps real time, so a host that is too
slow drops frames. The fake, which draws every frame, shares the machine.
"""

import os
import sys
import tempfile
from pathlib import Path

from fake_usb import Fake

FRAME_BYTES = 3_075_200


def record(name, n_frames, *options):
    with tempfile.TemporaryDirectory() as folder, Fake(Path(folder), sys.argv[2]) as fake:
        fake.add("u300", camera=fake.camera("s110d,pace=on"))
        before = os.times()
        result = fake.cli.json("record", "usb:3674:0101", "--frames", n_frames, "-o", "bench.mcap",
                               *options)
        after = os.times()
    rate = (result["frames"] - 1) / result["seconds"]
    cpu = sum(after[2:4]) - sum(before[2:4])
    print(f"U300 mode 0, {name}: {result['frames']} frames, {rate:.2f} fps, "
          f"{rate * FRAME_BYTES / 1e6:.1f} MB/s, {result['dropped']} dropped, "
          f"{1e3 * cpu / result['frames']:.1f} ms of CPU a frame")


def main():
    os.environ["TOFSCOPE_CLI"] = os.path.abspath(sys.argv[1])
    n_frames = sys.argv[3] if len(sys.argv) > 3 else 300
    record("raw only", n_frames, "--raw-only")
    record("with the standard topics", n_frames)


if __name__ == "__main__":
    main()
