"""Starts a fake program (tests/usb/fake.h) and runs other programs against its devices.

    with Fake(tmp_path) as fake:
        board = fake.add("u300", camera=fake.camera("s110d,distance=1500"))
        fake.cli.run("info", "usb:3674:0101")
        board.fault("control_stall", after=3)

Leaving the block fails if a device or its camera saw something forbidden.
"""

import collections
import ctypes
import json
import os
import subprocess
import types

from cli import TIMEOUT, Cli

ALWAYS = 10**9

PR_CAPBSET_DROP = 24
CAP_DAC_OVERRIDE = 1


def give_up_overriding_permissions():
    """For preexec_fn, so that a node's mode also binds a test that runs as root."""
    if os.geteuid() == 0:
        assert ctypes.CDLL(None).prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE, 0, 0, 0) == 0


def find_fake():
    """A sanitizer slows a fake down too, so $TOFSCOPE_PLAIN_BUILD may name another build."""
    build, _, path = os.environ["TOFSCOPE_FAKE"].rpartition("/tests/")
    return f"{os.environ.get('TOFSCOPE_PLAIN_BUILD', build)}/tests/{path}"


def with_option(variable, option):
    return {variable: ":".join(filter(None, [os.environ.get(variable), option]))}


class Device:
    def __init__(self, fake, name):
        self.fake = fake
        self.name = name
        self.expects_violations = False

    def plug(self):
        self.fake.ask("plug", self.name)

    def unplug(self):
        self.fake.ask("unplug", self.name)

    def fault(self, kind, after=0, count=1):
        """Counts from now, and replaces any fault of that kind."""
        self.fake.ask("fault", self.name, kind, after, count)

    def report(self):
        """Has log, violations, light_on and counters, in which a missing one is 0."""
        report = types.SimpleNamespace(**self.fake.ask("report", self.name))
        report.counters = collections.Counter(report.counters)
        return report


class FakeCli(Cli):
    def __init__(self, fake):
        super().__init__(fake.folder)
        self.fake = fake

    def start(self, *arguments, **options):
        return super().start(*arguments, env=self.fake.environment, **options)


class Fake:
    """`environment` puts any program under the fake, with `folder`/config as its configuration."""

    def __init__(self, folder, program=None):
        self.folder = folder
        self.devices = []
        self.n_cameras = 0
        self.cli = FakeCli(self)
        self.environment = {
            **os.environ,
            **with_option("LD_PRELOAD", "libumockdev-preload.so.0"),
            **with_option("ASAN_OPTIONS", "verify_asan_link_order=0"),
            "XDG_CONFIG_HOME": str(folder / "config"),
        }

        # The fake keeps its devices to the end, and umockdev warns of any client that is killed.
        own = {**self.environment, "G_DEBUG": "", **with_option("TSAN_OPTIONS", "report_bugs=0")}
        own["ASAN_OPTIONS"] += ":detect_leaks=0"
        self.process = subprocess.Popen([program or find_fake()], env=own,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.root = json.loads(self.process.stdout.readline())["root"]
        self.environment["UMOCKDEV_DIR"] = self.root

    def __enter__(self):
        return self

    def __exit__(self, kind, *details):
        try:
            for device in self.devices if kind is None else []:
                violations = device.report().violations
                assert device.expects_violations or not violations, violations
        finally:
            self.process.communicate(timeout=TIMEOUT)

    def ask(self, *words):
        print(*words, file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())

    def camera(self, source):
        """Takes "MODEL,KEY=VALUE...". It loses no frame unless that has pace=on."""
        self.n_cameras += 1
        name = f"camera{self.n_cameras}"
        self.ask("camera", name, source if "pace=" in source else source + ",pace=off")
        return name

    def add(self, kind, plugged=True, **options):
        device = Device(self, f"{kind}-{len(self.devices) + 1}")
        self.ask("add", device.name, kind, *(f"{key}={value}" for key, value in options.items()))
        self.devices.append(device)
        if plugged:
            device.plug()
        return device

    def run(self, program, *arguments):
        """Runs a test program and returns its lines. One that starts with "fake " is a command to
        the fake instead, and the program reads the answer from its standard input."""
        lines = []
        with subprocess.Popen(["timeout", str(4 * TIMEOUT), program, *map(str, arguments)],
                              cwd=self.folder, env=self.environment, text=True,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as client:
            for line in client.stdout:
                if line.startswith("fake "):
                    print(json.dumps(self.ask(*line.split()[1:])), file=client.stdin, flush=True)
                else:
                    lines.append(line.rstrip("\n"))
        assert client.returncode == 0, lines
        return lines
