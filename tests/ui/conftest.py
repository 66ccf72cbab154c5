import json
import os
import subprocess

import pytest

from desktop import home_variables
from fake_usb import Fake
from window import Window


@pytest.fixture
def launch(desktop, tmp_path):
    """Opens a window whose home is tmp_path. It must end well, and without a GTK warning."""
    windows = []
    settings = tmp_path / "config" / "gtk-4.0" / "settings.ini"
    settings.parent.mkdir(parents=True)
    # On a busy machine a drag's press could count as a long one, which makes a slider move finely.
    settings.write_text("[Settings]\ngtk-enable-animations=false\ngtk-long-press-time=600000\n")

    def start(*arguments, program="TOFSCOPE", **variables):
        command = [os.environ[program], *arguments]
        variables |= home_variables(tmp_path) | {"G_DEBUG": "fatal-warnings"}
        windows.append(Window(command, variables, tmp_path / f"stderr-{len(windows)}.txt"))
        windows[-1].find("Sources", "push button")
        return windows[-1]

    yield start
    for window in windows:
        window.end()


@pytest.fixture
def fake(desktop, tmp_path):
    """A fake USB bus. A window is on it if it is launched with its `variables`."""
    with Fake(tmp_path) as running:
        running.variables = {name: running.environment[name]
                             for name in ("LD_PRELOAD", "UMOCKDEV_DIR", "ASAN_OPTIONS")}
        yield running


@pytest.fixture
def tofscope_cli():
    """Runs a command that must succeed, and gives its JSON."""

    def run(*arguments):
        command = [os.environ["TOFSCOPE_CLI"], *map(str, arguments), "--json"]
        return json.loads(subprocess.check_output(command))

    return run
