"""A private X server, D-Bus session and portal, so that tests never touch the user's desktop."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

DEADLINE_SECONDS = 60


def wait_for(condition, what):
    """Returns the first true value of condition()."""
    deadline = time.monotonic() + DEADLINE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return value


def home_variables(home):
    folders = {f"XDG_{kind}_HOME": kind.lower() for kind in ("CONFIG", "DATA", "CACHE", "STATE")}
    return {"HOME": str(home)} | {name: str(home / folder) for name, folder in folders.items()}


@contextlib.contextmanager
def server(*command):
    """Runs a server that prints its address once it is ready, and gives that address."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            address = process.stdout.readline().decode().strip()
            assert address, f"{command[0]} did not start"
            yield address
        finally:
            process.terminate()


@contextlib.contextmanager
def private_desktop():
    """Gives its folder, which is not under pytest's own: that name can be too long for a socket."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        with enter_desktop(Path(name)):
            yield Path(name)


@contextlib.contextmanager
def enter_desktop(folder):
    """Points this process and its children at a new desktop. A process can have only one."""
    for name in list(os.environ):
        if name.startswith(("GTK_", "GDK_", "GSK_", "ADW_", "AT_SPI", "WAYLAND", "DBUS_")):
            del os.environ[name]
    os.environ.update(
        home_variables(folder),
        XDG_RUNTIME_DIR=str(folder),
        LC_ALL="C.UTF-8",
        LANGUAGE="C",
        GDK_BACKEND="x11",
        GDK_DEBUG="portals",
        GIO_USE_VFS="local",
        GSETTINGS_BACKEND="memory",
        ADW_DISABLE_PORTAL="1",
        MESA_SHADER_CACHE_DIR=str(folder / "shaders"),
        # GTK, Mesa and Fontconfig keep memory until they exit.
        ASAN_OPTIONS="detect_leaks=0",
    )
    screen = ["-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset"]
    with server("Xvfb", "-displayfd", "1", *screen) as display:
        os.environ["DISPLAY"] = f":{display}"
        with server("dbus-daemon", "--session", "--nofork", "--print-address") as bus:
            os.environ.update(DBUS_SESSION_BUS_ADDRESS=bus, DBUS_SYSTEM_BUS_ADDRESS=bus)
            with server(sys.executable, Path(__file__).with_name("portal.py")):
                yield
