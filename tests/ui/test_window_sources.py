"""Reaching cameras from the window, and what it remembers."""

import os
import socket
import subprocess

from bench import wire

from desktop import wait_for
from window import BUTTON, replace_text, xdotool


def test_pairing_a_bridge_with_an_adapter(fake, launch, tmp_path):
    window = launch(**fake.variables)
    window.close_source()
    window.press("Pair a Bridge with an Adapter…")
    window.find("None is attached")
    assert not window.has_state("_?Pair( _?Pair)?", BUTTON, "sensitive")

    wire(fake, "gc1za", "mcp2221a", scene="distance=1500,pace=on")
    wait_for(lambda: window.has_state("_?Pair( _?Pair)?", BUTTON, "sensitive"), "the devices")
    window.focus("Pair a Bridge")
    window.choose_item("Camera", 2)
    assert window.list_unnamed_controls() == []
    window.press("Pair")
    window.find("Light on")
    wait_for(lambda: window.percent_valid() > 90, "the wall")
    assert "mcp2221a" in (tmp_path / "config/tofscope/bridges/gc1za.yaml").read_text()


def test_a_kit_is_contacted_at_the_typed_address(launch):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(60)
        window = launch()
        window.choose_source("Connect to a Kit…")
        window.focus("Connect to a Kit")
        replace_text(f"127.0.0.1:{server.getsockname()[1]}")
        with server.accept()[0] as connection:
            assert connection.recv(256).endswith(b"\n")
    window.find(".*127.0.0.1.*")
    window.find("Light on")


def test_each_camera_gets_a_window(launch):
    window = launch("virtual:gc1za")
    window.choose_source("Open Virtual ESPROS epc660 in a New Window")
    window.find("Virtual ESPROS epc660 – Tofscope", "frame")
    window.find("Virtual Panasonic .* – Tofscope", "frame")
    window.find("State Power down", BUTTON)
    window.find("State Standby", BUTTON)
    window.quit()


def test_a_dropped_file_opens(launch, tofscope_cli, tmp_path):
    path = tmp_path / "dropped.mcap"
    tofscope_cli("record", "virtual:epc660,pace=off", "--frames", 3, "-o", path)
    window = launch()

    # Neither program says when it is ready for a drag.
    def drag_and_look():
        xdotool("mousemove", 40, 40, "mousedown", 1)
        for x in range(60, 600, 60):
            xdotool("mousemove", x, 60 + x // 2, "sleep", 0.05)
        xdotool("mouseup", 1, "sleep", 0.5)
        return window.has("3 / 3")

    with subprocess.Popen([os.environ["TOFSCOPE_DRAG_SOURCE"], path]) as source:
        try:
            window.focus("Drag source")
            wait_for(drag_and_look, "the file to open")
        finally:
            source.terminate()


def test_the_layout_and_the_recent_sources_are_remembered(launch, tofscope_cli, tmp_path):
    tofscope_cli("record", "virtual:epc660,pace=off", "--frames", 2, "-o", tmp_path / "a & b.mcap")
    window = launch(tmp_path / "a & b.mcap")
    window.press("Figures")
    window.press("Status")
    window.turn_to("Log")
    window.find("Whole picture")
    window.end()

    window = launch()
    window.find("Whole picture")
    window.find("Status image", "image")
    wait_for(lambda: window.has_state("Log", "page tab", "selected"), "the page")
    window.focus()
    xdotool("key", "ctrl+question")
    window.find("Add a marker")
    window.focus("Keyboard Shortcuts")
    xdotool("key", "Escape")
    window.close_source()
    window.press("a & b.mcap")
    window.find("2 / 2")
