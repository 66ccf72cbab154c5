"""The TOFcam-660's firmware, on loopback or on a pseudo-terminal."""

import os
import random
import select
import socket
import struct
import tty

import numpy as np
from fake_chip import WIDE, FakeKit

NEVER = {30, 31, 32, 33, 34, 35, 40, 41, 111, 200}
SINCE = {56: 36, 57: 43, 60: 48}
MHZ = [12, 24, 6, 3, 1.5, 0.75]
ACKNOWLEDGE, REFUSED = b"\x00", b"\xff"
SLOW_SECONDS = 0.5  # from the acknowledge to the image
SERIAL_END = bytes.fromhex("be ba fe ca")


class FakeTofcam(FakeKit):
    IMAGE, TIME, WRITE, STOP, FIRST = 7, 1, 42, 6, 37

    def __init__(self, minor=50, roi_end="on", bottom_first=False):
        """`roi_end` is "on" the second corner, "before" it, or before it and "strict"."""
        super().__init__(WIDE)
        self.writable.add(0x88)
        self.minor, self.roi_end, self.bottom_first = minor, roi_end, bottom_first
        self.roi = (0, 0, 320, 240)
        self.times = (700, 2000, 0, 50)
        self.max_us = 4000
        self.mhz, self.binning, self.hdr, self.compensation = 12, 0, 2, b"\1\1\1\1"
        self.transport, self.host = 0, None
        self.light_on = True  # as if another program had left it streaming

    def run(self, body):
        """Returns the answer and any image."""
        command, parameters = struct.unpack(">H", body[:2])[0], body[2:]
        value = parameters[0]
        if command in NEVER:
            self.complaints.append(f"command {command} must never be sent")
        if self.minor < SINCE.get(command, 0):
            return b"\x01\x00\x02", None
        if command in (5, 7):
            self.light_on = value != 0
            return ACKNOWLEDGE, self.capture(command)
        if command == 43:
            return bytes([6, self.read_register(value)]), None
        return {36: struct.pack(">BHH", 3, 301, 78), 37: struct.pack(">BHH", 2, 3, self.minor),
                56: struct.pack(">B4H", 10, *self.times), 74: struct.pack(">Bh", 4, 4125),
                }.get(command) or self.change(command, parameters, value), None

    def change(self, command, parameters, value):
        if command == 0:
            left, top, right, bottom = struct.unpack(">4H", parameters[:8])
            if self.roi_end == "strict" and top != 240 - bottom:
                return b"\x01\x00\x05"
            beyond = self.roi_end == "on"
            self.roi = (left, top, right + beyond, bottom + beyond)
        elif command == 1:
            self.times = [min(us, self.max_us) for us in struct.unpack(">4H", parameters[:8])]
        elif command == 6:
            self.light_on = False
        elif command == 23:
            self.mhz = MHZ[value]
            self.registers[0x85] = int(24 / self.mhz) - 1
        elif command == 24:
            self.binning = value
        elif command == 25:
            self.hdr = value
        elif command == 28:
            self.compensation = parameters[:4]
        elif command == 29:
            self.registers[0x73] = value
        elif command == 38:
            self.host = socket.inet_ntoa(parameters[:4])
        elif command == 42:
            self.write_register(value, parameters[1])
        elif command == 57:
            self.transport = value
        elif command not in (39, 60):
            return REFUSED
        return ACKNOWLEDGE

    def capture(self, command):
        if self.hdr or any(self.compensation):
            self.complaints.append("the samples would not be raw")
        self.images += 1
        left, top, right, bottom = self.roi
        down, across = self.binning & 1, self.binning >> 1
        rows = np.arange(top, bottom - down, 1 + down) + down / 2
        columns = np.arange(left, right - across, 1 + across) + across / 2
        rows = rows[::-1] if self.bottom_first else rows
        if command == 5:
            kind, planes = 3, self.gray(rows, columns, self.times[3])
        else:
            kind = 4
            planes = np.stack([self.sample(rows, columns, self.mhz, self.times[0], n)
                               for n in range(4)])
        header = struct.pack(">B10HhH", 1, kind, len(columns), len(rows), *self.roi,
                             *self.times[:3], 4350, 25)
        return header + (self.planes or planes.tobytes())

    def obey(self, request, body):
        """Returns False to go away."""
        self.log.append(request)
        fault = self.take_fault(struct.unpack(">H", body[:2])[0])
        if fault == "silent":
            self.stopping.wait()
        if fault in ("gone", "silent"):
            return False
        answer, image = (REFUSED, None) if fault == "refuse" else self.run(body)
        if image and fault in ("short", "long"):
            image = image[:-100] if fault == "short" else image + bytes(100)
        self.send(answer, image, fault)
        return fault != "cut"

    def read_exactly(self, fd, count):
        data = b""
        while len(data) < count and not self.stopping.is_set():
            if select.select([fd], [], [], 0.02)[0]:
                more = os.read(fd, count - len(data))
                if not more:
                    break
                data += more
        return data if len(data) == count else None


class FakeEthernetTofcam(FakeTofcam):
    def __init__(self, tcp_images=False, port=0, image_port=0, **options):
        super().__init__(**options)
        self.listener = socket.create_server(("127.0.0.1", port))
        self.port = self.listener.getsockname()[1]
        self.image_listener = socket.create_server(("127.0.0.1", 0))
        self.image_connection = None
        self.udp = socket.socket(type=socket.SOCK_DGRAM)
        self.udp.bind(("127.0.0.1", 0))
        with socket.socket(type=socket.SOCK_DGRAM) as free:
            free.bind(("127.0.0.1", 0))
            chosen = (self.image_listener if tcp_images else free).getsockname()[1]
        self.image_port = image_port or chosen
        self.place = f"127.0.0.1:{self.port}"
        self.source = f"tofcam:{self.place},image_port={self.image_port}"
        self.source += ",images=tcp" * tcp_images
        self.last_datagrams = []
        self.spawn(self.serve)

    def serve(self):
        with self.listener, self.image_listener, self.udp:
            while not self.stopping.is_set():
                if select.select([self.listener], [], [], 0.02)[0]:
                    with self.listener.accept()[0] as self.connection:
                        staying = self.converse()
                    if self.image_connection:
                        self.image_connection.close()
                    self.image_connection = None
                    if not staying:
                        return

    def converse(self):
        while head := self.read_exactly(self.connection.fileno(), 8):
            if head[:4] != bytes.fromhex("ff ff aa 55"):
                continue
            rest = self.read_exactly(self.connection.fileno(), struct.unpack(">I", head[4:])[0] + 4)
            if not rest:
                break
            assert rest[-4:] == bytes.fromhex("ff ff 55 aa")
            if not self.obey(head + rest, rest[:-4]):
                return False
        return True

    def send(self, answer, image, fault):
        length = 2**31 if fault == "huge" else len(answer)
        self.connection.sendall(b"\xff\xff\xaa\x55" + struct.pack(">I", length) + answer
                                + b"\xff\xff\x55\xaa")
        if fault == "slow":
            self.stopping.wait(SLOW_SECONDS)
        if image and self.transport:
            self.image_connection = self.image_connection or self.image_listener.accept()[0]
            self.image_connection.sendall(image[:1000] if fault == "cut" else image)
        elif image:
            self.send_datagrams(image, fault)

    def wrap(self, image):
        offsets = range(0, len(image), 1400)
        return [struct.pack(">HIHIII", self.images, len(image), len(image[at:at + 1400]), at,
                            len(offsets), index) + image[at:at + 1400]
                for index, at in enumerate(offsets)]

    def send_datagrams(self, image, fault):
        datagrams = self.wrap(image)
        if fault == "stranger":
            with socket.socket(type=socket.SOCK_DGRAM) as stranger:
                stranger.bind(("127.0.0.2", 0))
                self.burst(stranger, self.wrap(image[:25] + bytes(len(image) - 25)))
        elif fault == "jumbled":
            datagrams = datagrams * 2 + self.last_datagrams[:5] + [b"", b"junk" * 9]
            random.Random(self.images).shuffle(datagrams)
        elif fault in ("lost", "cut"):
            del datagrams[3]
        elif fault == "none":
            datagrams = []
        self.last_datagrams = self.wrap(image)
        self.burst(self.udp, datagrams)

    def burst(self, sender, datagrams):
        """Loopback is faster than any cable, so this lets the reader's queue empty now and then."""
        for index, datagram in enumerate(datagrams):
            while index % 32 == 31 and self.is_queued() and not self.stopping.wait(0.001):
                pass
            sender.sendto(datagram, (self.host, self.image_port))

    def is_queued(self):
        with open("/proc/net/udp") as table:
            rows = [line.split() for line in table]
        return any(row[1].endswith(f":{self.image_port:04X}") and int(row[4][9:], 16) > 100000
                   for row in rows)


class FakeSerialTofcam(FakeTofcam):
    def __init__(self, **options):
        super().__init__(**options)
        self.junk = b""
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        os.set_blocking(self.master, False)
        self.place = os.ttyname(self.slave)
        self.source = "tofcam:" + self.place
        self.spawn(self.serve)

    def serve(self):
        try:
            while request := self.read_exactly(self.master, 39):
                assert request[0] == 0xF5 and request[35:] == SERIAL_END
                if not self.obey(request, request[1:35]):
                    return
        finally:
            os.close(self.master)
            os.close(self.slave)

    def send(self, answer, image, fault):
        body = image or answer
        packet = self.junk + struct.pack("<BBI", 0xFA, bool(image), len(body)) + body + SERIAL_END
        left = memoryview(packet[:1000] if fault in ("cut", "lost") else packet)
        while left and not self.stopping.is_set():
            if select.select([], [self.master], [], 0.02)[1]:
                left = left[os.write(self.master, left):]
