"""The evaluation kit's server, on loopback."""

import select
import socket
import struct

import numpy as np
from fake_chip import STANDARD, FakeKit

SWITCHES = {"enableHorizontalBinning": 0, "enableVerticalBinning": 0, "setRowReduction": 0,
            "enablePiDelay": 1, "enableDualMGX": 0, "enableHDR": 0, "setABS": 1, "selectMode": 0,
            "enableIllumination": 1, "enableSaturation": 0, "enableAdcOverflow": 0, "loadConfig": 1,
            "correctGrayscaleGain": 1, "correctGrayscaleOffset": 1, "setModulationFrequency": 1,
            "setIntegrationTime2D": 5000, "setIntegrationTime3D": 700,
            "setIntegrationTime3DHDR": 700}


def words(*numbers):
    return struct.pack(f"<{len(numbers)}h", *numbers)


class FakeEvalkit(FakeKit):
    IMAGE, TIME, WRITE, STOP = "getDCSSorted", "setIntegrationTime3D", "w", "enableIllumination"
    FIRST = "version"

    def __init__(self, clock_mhz=96, prefixed=False, port=0):
        super().__init__(STANDARD)
        self.writable.add(0x73)
        self.clock_mhz, self.prefixed = clock_mhz, prefixed
        self.state = dict(SWITCHES)
        self.roi = [4, 323, 6, 125]
        self.update_registers()
        self.listener = socket.create_server(("127.0.0.1", port))
        self.port = self.listener.getsockname()[1]
        self.place = f"127.0.0.1:{self.port}"
        self.source = "evalkit:" + self.place
        self.spawn(self.serve)

    @property
    def light_on(self):
        return bool(self.state["enableIllumination"])

    @property
    def mhz(self):
        return self.clock_mhz / 4 / 2 ** self.state["setModulationFrequency"]

    def serve(self):
        with self.listener:
            while not self.stopping.is_set():
                if select.select([self.listener], [], [], 0.02)[0]:
                    with self.listener.accept()[0] as connection:
                        if not self.answer(connection):
                            return

    def answer(self, connection):
        request = connection.recv(256)
        name, *arguments = request.decode("latin-1").removesuffix("\n").split(" ")
        fault = self.take_fault(name)
        self.log.append(request)
        reply = words(-1) if fault == "refuse" else self.run(name, arguments)
        if fault == "long":
            reply += bytes(1000)
        if self.prefixed:
            reply = struct.pack("<I", len(reply)) + reply
        if fault == "silent":
            self.stopping.wait()
        if fault not in ("gone", "silent"):
            try:
                connection.sendall(reply[:len(reply) // 2] if fault in ("short", "cut") else reply)
            except ConnectionError:
                pass
        return fault not in ("gone", "cut")

    def run(self, name, arguments):
        if name in ("r", "w"):
            address, *values = (int(word, 16) for word in arguments)
            if name == "r":
                return words(*(self.read_register(address + i) for i in range(values[0])))
            for i, value in enumerate(values):
                self.write_register(address + i, value)
            return words(len(values))
        if name in SWITCHES or name == "setROI":
            return words(self.change(name, *(int(word, 0) for word in arguments)))
        if name in ("getDCSSorted", "getBWSorted", "getDCSTOFAndGrayscaleSorted"):
            self.images += 1
            return self.planes or self.capture(name).tobytes()
        if name == "getModulationFrequencies":
            khz = [self.clock_mhz * 250 >> i for i in range(6)]
            return struct.pack("<8i", *khz, khz[0], 36000)
        return {"version": words(21200), "stopVideo": words(0),
                "getTemperature": words(401, 402, 403, 406, 355, -15)}.get(name, words(-1))

    def change(self, name, value, *others):
        state = self.state
        if name == "setROI":
            if (others[0] - value + 1 < 6 << state["enableHorizontalBinning"]
                    or others[2] - others[1] + 1 < 2 << state["setRowReduction"]):
                return -1
            self.roi = [value, *others]
        elif name.startswith("setIntegrationTime3D") and value > 4000:
            return -1
        else:
            state[name] = value
        if name == "enableVerticalBinning":
            state["setRowReduction"] = max(state["setRowReduction"], 1) if value else 0
        if name == "loadConfig":
            state["enableIllumination"] = value
        if name == "setModulationFrequency":
            self.registers[0x71:0x74] = bytes(3)
        self.update_registers()
        return 0 if name.startswith(("setROI", "setIntegration", "setModulation")) else value

    def count_planes(self):
        if not self.state["loadConfig"]:
            return 1
        return 2 << self.state["enablePiDelay"] >> self.state["enableDualMGX"]

    def update_registers(self):
        state, registers = self.state, self.registers
        us = state["setIntegrationTime3D" if state["loadConfig"] else "setIntegrationTime2D"]
        clocks = [int(time * self.mhz * 4) for time in (us, state["setIntegrationTime3DHDR"])]
        multiplier = max(clocks) // 65536 + 1
        registers[0x85] = 2 ** state["setModulationFrequency"] - 1
        registers[0x92] = (self.count_planes() - 1) << 4 | state["enableHDR"] << 3 | 4
        registers[0x94] = ((state["enableHDR"] | state["enableDualMGX"]) << 7
                           | state["enableVerticalBinning"] << 5 | state["setRowReduction"] << 2
                           | state["enableHorizontalBinning"] * 0x11)
        registers[0x96:0x9C] = struct.pack(">HHBB", *self.roi)
        registers[0x9E:0xA4] = struct.pack(">3H", max(clocks[1] // multiplier - 1, 0), multiplier,
                                           max(clocks[0] // multiplier - 1, 0))
        for address in 0x22, 0x25, 0x28, 0x2B:
            registers[address] = registers[address] & 0x0F | 0x30 * state["setABS"]

    def capture(self, name):
        state, (left, right, top, bottom) = self.state, self.roi
        binned = state["enableHorizontalBinning"]
        columns = np.arange(left - 4, right - 3, 1 << binned) + binned / 2
        rows = np.r_[top - 6:bottom - 5, 245 - bottom:246 - top][::1 << state["setRowReduction"]]
        rows = rows + state["enableVerticalBinning"] / 2
        gray = self.gray(rows, columns, state["setIntegrationTime2D"])
        if not state["loadConfig"]:
            return gray
        us = np.full((len(rows), 1), state["setIntegrationTime3D"] * self.light_on)
        odd = np.arange(len(rows))[:, None] % 2
        if state["enableHDR"]:
            us[1::2] = state["setIntegrationTime3DHDR"] * self.light_on
        planes = [self.sample(rows, columns, self.mhz, us,
                              2 * n + odd if state["enableDualMGX"] else n)
                  for n in range(self.count_planes())]
        return np.stack(planes + [gray] * ("Grayscale" in name))
