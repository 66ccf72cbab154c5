"""An epc660 in front of a wall, for the fake kits. It shares nothing with the product."""

import threading

import numpy as np

WALL_MM = 1500
BOX_MM = 900  # fills the field's rows below 100 and columns below 120: the top left
LIGHT_MM_PER_US = 299792.458
DLL_STEP_MM = 2.1e-3 * LIGHT_MM_PER_US / 2

# Ray angles in degrees, for each 0.25 mm of image radius, from ESPROS's lens tables.
STANDARD = [0, 2.71, 5.41, 8.11, 10.81, 13.51, 16.21, 18.91, 21.62, 24.32, 27.04, 29.76, 32.50,
            35.24, 37.99, 40.76, 43.55]
WIDE = [0, 3.89, 7.80, 11.71, 15.65, 19.63, 23.65, 27.74, 31.91, 36.19, 40.59, 45.17, 49.99,
        55.12, 60.73, 67.08, 74.87]

POWER_UP = {0x22: 0x34, 0x25: 0x35, 0x28: 0x3A, 0x2B: 0x3F, 0x3C: 0x26, 0x7D: 0x04, 0x80: 0x3F,
            0x85: 0x01, 0x88: 0x0B, 0x89: 0x03, 0x8B: 0x01, 0x90: 0xCC, 0x91: 0x03, 0x92: 0x34,
            0x97: 0x04, 0x98: 0x01, 0x99: 0x43, 0x9A: 0x06, 0x9B: 0x7D, 0x9E: 0x07, 0x9F: 0xFF,
            0xA1: 0x01, 0xA2: 0x07, 0xA3: 0xFF, 0xA5: 0x07, 0xAE: 0x01, 0xCA: 0x20, 0xCB: 0x03,
            0xCC: 0x41, 0xE9: 0xFF}


def depth_of_scene(rows, columns):
    """At those pixels of the whole field."""
    return np.where((rows[:, None] < 100) & (columns < 120), BOX_MM, WALL_MM)


class FakeKit:
    """What both fakes have: a chip, a log, complaints, and faults to come."""

    def __init__(self, angles):
        self.lens = np.polynomial.Polynomial.fit(np.arange(17) / 4, angles, 8)
        self.registers = bytearray(256)
        self.eeprom = bytearray(256)
        for address, value in POWER_UP.items():
            self.registers[address] = value
        self.eeprom[0xF6:0xFC] = bytes([0x01, 0x2C, 0x00, 0x4D, 2, 7])
        self.writable = {0x11, 0x71, 0x72, 0x8B, 0xAE}
        self.log = []
        self.complaints = []
        self.faults = {}  # by a command's name and how many of those came before it
        self.counts = {}
        self.images = 0
        self.has_box, self.offset_mm = True, 0
        self.planes = None  # to send instead of the scene
        self.stopping = threading.Event()
        self.threads = []

    def spawn(self, work):
        def run():
            try:
                work()
            except OSError:
                pass  # the other end has left
            except Exception as error:
                self.complaints.append(repr(error))

        self.threads.append(threading.Thread(target=run))
        self.threads[-1].start()

    def close(self):
        self.stopping.set()
        for thread in self.threads:
            thread.join()

    def fail(self, name, fault, after=0, count=1):
        for n in range(after, after + count):
            self.faults[name, self.counts.get(name, 0) + n] = fault

    def take_fault(self, name):
        self.counts[name] = self.counts.get(name, 0) + 1
        return self.faults.get((name, self.counts[name] - 1))

    def read_register(self, address):
        if address != 0x12:
            return self.registers[address]
        self.registers[0x11] = (self.registers[0x11] + 1) % 256
        return self.eeprom[self.registers[0x11] - 1]

    def write_register(self, address, value):
        if address not in self.writable:
            self.complaints.append(f"0x{address:02x} was written behind the firmware's back")
        self.registers[address] = value

    def sample(self, rows, columns, mhz, us, dcs):
        """One plane of those pixels. Its amplitude is 1 LSB for each microsecond."""
        radius = 0.02 * np.hypot(rows[:, None] - 119.5, columns - 159.5)
        angle = np.radians(self.lens(radius))
        depth = depth_of_scene(rows, columns) if self.has_box else WALL_MM
        distance = depth / np.cos(angle) + self.offset_mm
        if self.registers[0xAE] == 4:
            distance += self.registers[0x73] * DLL_STEP_MM
        phase = 4 * np.pi * mhz * distance / LIGHT_MM_PER_US
        return np.rint(2048 + us * np.cos(phase - dcs * np.pi / 2)).clip(0, 4095).astype("<u2")

    def gray(self, rows, columns, us):
        return np.full((len(rows), len(columns)), 2048 + us // 2, "<u2")
