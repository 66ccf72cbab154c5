"""Runs tofscope-cli in a folder of the test's own."""

import json
import os
import subprocess
import time

import numpy as np

TIMEOUT = 120


def wait_for(condition):
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def settings(*assignments):
    """The options that make those NAME=VALUE. One string may hold several, between spaces."""
    return [f"--set={assignment}" for assignment in " ".join(assignments).split()]


class Cli:
    def __init__(self, folder):
        self.folder = folder

    def start(self, *arguments, **options):
        return subprocess.Popen(
            [os.environ["TOFSCOPE_CLI"], *map(str, arguments)],
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            errors="replace",
            **options,
        )

    def run(self, *arguments, status=0, **options):
        """Returns the standard output and the standard error."""
        process = self.start(*arguments, **options)
        output, messages = process.communicate(timeout=TIMEOUT)
        assert process.returncode == status, messages
        return output, messages

    def json(self, *arguments):
        return json.loads(self.run(*arguments, "--json")[0])

    def list_virtual(self):
        """A test must leave alone any real camera that is attached."""
        return [source for source in self.json("list")["sources"] if source["virtual"]]

    def refuse(self, status, words, *arguments, **options):
        output, messages = self.run(*arguments, status=status, **options)
        assert words in messages, messages
        assert output == ""

    def plane(self, source, name, *options):
        self.run("export", source, "--plane", name, "-o", "plane.npy", "--overwrite", *options)
        return np.load(self.folder / "plane.npy")

    def traffic(self, trace):
        """The lines of a --trace file without their times, as "20 w a2 r 12 bf"."""
        return [line.partition(" ")[2] for line in (self.folder / trace).read_text().splitlines()]

    def writes(self, trace):
        """Those of its lines that read nothing."""
        return [line for line in self.traffic(trace) if " r" not in line]
