"""seeds.py SEED_RECORDINGS FOLDER: writes well-formed inputs, in a folder for each fuzz target."""

import os
import pathlib
import shutil
import subprocess
import sys
from struct import pack

ROOT = pathlib.Path(__file__).parents[2]
SAMPLES = pathlib.Path(os.environ["TOFSCOPE_SAMPLES"])


def read_all(folder, *patterns):
    return [path.read_bytes() for pattern in patterns for path in sorted(folder.glob(pattern))]


def cdr():
    """Every string has four bytes, so that no field needs padding but the doubles."""
    start, header = b"\0\1\0\0", pack("<iII4s", 5, 6, 4, b"tof")
    return [start + pack("<I4s", 4, b"run"),
            start + header + pack("<III6sBxII8x", 2, 2, 6, b"16UC1", 0, 4, 8),
            start + header + pack("<III12sI4x5d30d6IB", 240, 320, 10, b"plumb_bob", 5, *[0.1] * 5,
                                  *[300] * 30, *[0] * 7)]


def wire_epc660():
    return [b"\0" + pack("<H3B", 0x1000, 3, 1, 0) + bytes(range(32))]


def wire_s110d():
    return [b"\4" + bytes(range(162)), b"\xC4" + bytes(7)]


def wire_gc1za():
    def picture(n_lines, word):
        return (pack("<5H", 0xC000 | word, 640, 0x8000, 20, n_lines) +
                pack("<5H", 0, 660, 0, 0, 2))

    return [b"\0" + picture(0, 0) + picture(240, 99) + picture(480, 999), b"\2\4ab", b"\3\3a"]


def uvc_descriptors():
    def descriptors(*bodies):
        data = b"".join(bytes([len(body) + 1]) + body for body in bodies)
        return pack("<BBH5B", 9, 2, len(data) + 9, 2, 1, 0, 0x80, 250) + data

    def interface(number, alternate, n_endpoints, subclass):
        return bytes([4, number, alternate, n_endpoints, 14, subclass, 0, 0])

    control = [interface(0, 0, 0, 1), pack("<BBHHIBB", 0x24, 1, 0x110, 39, 48000000, 1, 1),
               pack("<3B16s6B", 0x24, 6, 3, b"u" * 16, 1, 1, 1, 1, 1, 0)]
    formats = [pack("<4B16s6B", 0x24, 4, 1, 1, b"YUY2", 16, 1, 0, 0, 0, 0),
               pack("<4BHH4IBI", 0x24, 5, 1, 0, 320, 240, 0, 0, 153600, 333333, 1, 333333)]
    return [descriptors(*control, interface(1, 0, 1, 2), *formats, b"\5\x81\2\0\4\0"),
            descriptors(*control, interface(1, 0, 0, 2), *formats, interface(1, 1, 1, 2),
                        b"\5\x81\5\0\4\1", b"\x30\x0F\1\0\x80")]


def uvc_payloads():
    payloads = [b"\2\x80ab", b"\2\x82cd", pack("<BBI6x", 12, 0x8F, 1000) + b"ef"]
    return [pack("<BBI", 16, 32, 48000000) +
            b"".join(bytes([0x40 | len(payload)]) + payload for payload in payloads)]


def kits():
    image = pack(">B3H8xH4xhH", 1, 4, 2, 1, 100, 4000, 25) + bytes(16)
    answer = b"\6\x12"

    def serial(kind, body):
        return pack("<BBI", 0xFA, kind, len(body)) + body + b"\xBE\xBA\xFE\xCA"

    def datagram(offset, piece):
        return pack(">BHIHI8x", 20 + len(piece), 7, len(image), len(piece), offset) + piece

    return [b"\0\x2Bjunk" + serial(0, answer) + serial(1, image),
            b"\1\x2B\xFF\xFF\xAA\x55" + pack(">I", 2) + answer + b"\xFF\xFF\x55\xAA",
            b"\2\0" + image, b"\3\0" + datagram(30, image[30:]) + datagram(0, image[:30]),
            b"\4\2" + pack("<2h", 24000, 12000), b"\4\1" + pack("<Ih", 2, 2120)]


def script():
    texts = ["i2c w 11 FB\ni2c r 12 01  # the version\ni2c w A2 07 FF\ni2c w A4 03\n",
             "i2c w A1 B0 01 00 0D 00 00 00 00 00 00 00 00\r\ni2c r A1 B3 F0 F2 08\r\n",
             "i2c w A1 B0 04 00 06 00 29 00 00 00 26 02 64 00 B8 0B\n",
             "i2c w 05 00 C8\ni2c w 01 02\ni2c r 02\n", "Program\n" + "01" * 20 + "\n"]
    return [text.encode() for text in texts] + [texts[0].encode("utf-16")]


def lens():
    rows = [(8 * i, round(0.53 * i, 2)) for i in range(9)]
    texts = [
        "image_width: 640\nimage_height: 480\n"
        "camera_matrix: {rows: 3, cols: 3, data: [650, 0, 322, 0, 651, 238, 0, 0, 1]}\n"
        "distortion_model: equidistant\n"
        "distortion_coefficients: {rows: 1, cols: 4, data: [-0.1, 0.01, 0, 0]}\n",
        "<?xml version='1.0'?><opencv_storage><camera_matrix type_id='opencv-matrix'><rows>3</rows>"
        "<cols>3</cols><dt>d</dt><data>300 0 160 0 300 120 0 0 1</data></camera_matrix>"
        "</opencv_storage>",
        "angle;radius\n" + "".join(f"{angle};{radius}\n".replace(".", ",")
                                   for angle, radius in rows)]
    return ([text.encode() for text in texts] + read_all(SAMPLES, "espros-lens/*.csv") +
            read_all(SAMPLES, "calibration-files/*ml"))


def calibration():
    own_lens = pack("<HH10p9d", 320, 240, b"plumb_bob", 300, 300, 160, 120, -0.1, 0, 0, 0, 0)
    band = pack("<44dHH4h", 12, 40, 100, 300, *[0.5] * 40, 2, 2, 1, -2, 3, -4)
    return [b"\x89TOFCAL\n" + pack("<I7p2pdB", 1, b"epc660", b"7", 14, 0) + own_lens + b"\0\0\1" +
            band]


def yaml():
    return read_all(ROOT / "data", "plans/*.yaml", "profiles/*.yaml", "bridges/**/*.yaml",
                    "registers/depth.yaml", "registers/s110d.yaml")


def mcap():
    return read_all(SAMPLES, "mcap-conformance/**/*.mcap")[::40]


def main():
    seed_recordings, folder = sys.argv[1], pathlib.Path(sys.argv[2])

    shutil.rmtree(folder, ignore_errors=True)
    for make in (calibration, cdr, kits, lens, mcap, script, uvc_descriptors, uvc_payloads,
                 wire_epc660, wire_gc1za, wire_s110d, yaml):
        own = folder / make.__name__.replace("_", "-")
        own.mkdir(parents=True)
        for number, seed in enumerate(make()):
            (own / f"seed-{number}").write_bytes(seed)
    subprocess.run([pathlib.Path(seed_recordings).resolve(), folder / "mcap"], check=True)


if __name__ == "__main__":
    main()
