"""Drives the real window as a user does: by accessible names, the mouse, the keys and the eye."""

import contextlib
import os
import re
import subprocess
from pathlib import Path

import numpy as np
from gi.repository import GLib

import portal
from accessible_tree import Tree
from desktop import DEADLINE_SECONDS, wait_for

CLIPPED = (255, 51, 102)
SAVED = r"Saved (\d+) frames.* to (.*?)(?:; \d+ dropped)?"
BUTTON = "(push|toggle) button"
UNNAMED = r"|(Gtk|Adw|Tof)\w*(Button|Entry|Text|TextView|Scale|Switch|DropDown|ProgressBar)"
BORDER = 5


def xdotool(*arguments):
    command = ["xdotool", *map(str, arguments)]
    return subprocess.check_output(command, text=True, timeout=DEADLINE_SECONDS)


def replace_text(text):
    xdotool("key", "ctrl+a")
    xdotool("type", text)
    xdotool("key", "Return")


def share_of(picture, colour):
    return (picture == colour).all(axis=2).mean()


def coloured(picture):
    """Which pixels have a colour of the depth palette."""
    return (np.ptp(picture, axis=2) > 40) & (picture != CLIPPED).any(axis=2)


def share_changed(before, after):
    return (np.abs(after - before).max(axis=2) > 30).mean()


class Window:
    def __init__(self, command, variables, log):
        self.log = log
        with log.open("w") as output:
            self.process = subprocess.Popen(command, env=os.environ | variables, stderr=output)
        self.tree = Tree(self.process.pid)

    def _list(self, name, role, afresh=True):
        """Yields the widgets whose name and role match the patterns."""
        assert self.process.poll() is None, f"tofscope ended: {self.log.read_text()}"
        with contextlib.suppress(GLib.Error):  # A widget went away while it was being read.
            for widget, found in self.tree.read() if afresh else self.tree.last_read:
                if re.fullmatch(name, found, re.S) and re.fullmatch(role, widget.role):
                    yield widget

    def _search(self, name, role):
        """Reading the whole tree is slow, so this first looks where the widget was."""
        known = next(self._list(name, role, afresh=False), None)
        with contextlib.suppress(GLib.Error):
            if known and known.is_in_place() and re.fullmatch(name, known.name, re.S):
                return known
        return next(self._list(name, role), None)

    def find(self, name, role="label"):
        """Waits for a widget whose accessible name matches the pattern."""
        return wait_for(lambda: self._search(name, role), f"the {role} '{name}'")

    def has(self, name, role="label"):
        return self._search(name, role) is not None

    def wait_for_text(self, name, text):
        wait_for(lambda: self.text(name) == text, f"'{text}' in '{name}'")

    def figure(self, pattern):
        """The number that the pattern's group matches in a label."""
        label = self.find(pattern)
        return float(wait_for(lambda: re.fullmatch(pattern, label.name), pattern)[1])

    def percent_valid(self):
        return self.figure(r"(.*)% valid")

    def press(self, name):
        # GTK 4.8 names a button twice if its label has a mnemonic.
        self.find(f"_?{name}( _?{name})?", BUTTON).activate()

    def box(self, name, role):
        """Left, top, width and height. The window fills the screen but for its border."""
        widget = self.find(name, role)
        seen = []

        def is_at_rest():
            left, top, width, height = widget.extents
            seen.append((left + BORDER, top + BORDER, width, height))
            return width > 0 and seen[-2:] == [seen[-1]] * 2

        wait_for(is_at_rest, f"a place for '{name}'")
        return seen[-1]

    def point_at(self, box, across):
        left, top, width, height = box
        xdotool("mousemove", left + round(across * width), top + height // 2)

    def search(self, words):
        """The panel follows a moment later, and its rows move. The words must match no filter."""
        self.focus()
        xdotool("key", "ctrl+f", "ctrl+a", "BackSpace")
        xdotool("type", words)
        wait_for(lambda: not self.has("Host filters"), "the search")

    def drag_between(self, name, start, end):
        """On an image, from one share of its width and height to another."""
        left, top, width, height = self.box(name, "image")
        places = np.linspace(start, end, 4) * (width, height) + (left, top)
        xdotool("mousemove", *places[0].astype(int), "mousedown", 1)
        for place in places[1:]:
            xdotool("mousemove", *place.astype(int))
        xdotool("mouseup", 1)

    def click(self, name, role):
        self.point_at(self.box(name, role), 0.5)
        xdotool("click", 1)

    def drag(self, name, role, start, end, button=1):
        """From one share of a widget's width to another."""
        box = self.box(name, role)
        self.point_at(box, start)
        xdotool("mousedown", button)
        for across in np.linspace(start, end, 6)[1:]:
            self.point_at(box, across)
        xdotool("mouseup", button)

    def focus(self, title=".*Tofscope"):
        """There is no window manager to do it."""

        def try_to_focus():
            try:
                # Tooltips bear the program's name too, but are younger than its window.
                window = min(map(int, xdotool("search", "--onlyvisible", "--name", title).split()))
                xdotool("windowfocus", "--sync", window)
                return True
            except subprocess.CalledProcessError:
                return False  # It is not there yet, or another window vanished during the search.

        wait_for(try_to_focus, f"the window '{title}'")

    def text(self, name):
        return self.find(name, "text").text

    def enter(self, name, text):
        self.focus()
        self.click(name, "text")
        replace_text(text)

    def choose_file(self, title, path):
        """Gives the kind of question."""
        return wait_for(lambda: portal.answer(title, path), f"the question '{title}'")

    def tab_to(self, name, role):
        node = self.find(name, role)

        def is_there():
            return "focused" in node.states or xdotool("key", "Tab", "sleep", 0.1)

        wait_for(is_there, f"the focus to reach '{name}'")

    def choose_item(self, name, index):
        self.tab_to(name, BUTTON)
        xdotool("key", "space")
        wait_for(lambda: self.has_state(name, BUTTON, "pressed"), "the list to open")
        xdotool("key", "Home", *["Down"] * index, "Return")
        wait_for(lambda: not self.has_state(name, BUTTON, "pressed"), "the list to close")

    def open_menu(self, name):
        """Not with the mouse: a popover that opens under an instant click swallows its release."""
        inner_button = wait_for(lambda: list(self._list(name, BUTTON))[1:], f"the menu '{name}'")[0]
        inner_button.activate()

    def choose_from_menu(self, menu, item):
        """An item that opened under the pointer would take the focus back at every paint."""
        xdotool("mousemove", 640, 710)
        wait_for(lambda: self.tree.count_windows() == 1, "dialogs to close")
        self.focus()
        self.open_menu(menu)
        self.tab_to(item, "menu item")
        xdotool("key", "Return")

    def choose_source(self, name):
        self.open_menu("Sources")
        wait_for(lambda: len(list(self._list("Attached", "label"))) == 2, "the list of sources")
        self.press(name)

    def close_source(self):
        self.choose_from_menu("Main Menu", "Close Source")
        self.find("Tofscope", "frame")

    def select(self, name):
        self.find(name, "list item").select()

    def turn_to(self, page):
        self.click(page, "page tab")

    def has_state(self, name, role, wanted):
        return wanted in self.find(name, role).states

    def list_unnamed_controls(self):
        """GTK calls a widget that has no name by its type."""
        roles = r".* button|text|entry|slider|check box|combo box|page tab|progress bar|menu item"
        return [(node.name, node.parent.name) for node in self._list(UNNAMED, roles)]

    def is_checked(self, name):
        return self.has_state(name, "check box", "checked")

    def start_recording(self):
        self.press("Record")
        wait_for(lambda: self.figure(r"Recording .* (\d+) frames .*") >= 10, "ten frames")

    def record(self):
        """Returns the number of frames and the path, as the toast gives them."""
        self.start_recording()
        self.press("Stop Recording")
        frames, path = re.fullmatch(SAVED, self.find(SAVED).name).groups()
        return int(frames), Path(path)

    def export(self, path, kind=0, is_range=False):
        """Takes the kind's place in its list, and gives the kind of question that was asked."""
        self.press("Export")
        self.focus("^Export$")
        if kind:
            self.choose_item("What to export", kind)
        if is_range:
            self.tab_to("Frames", "check box")
            xdotool("key", "space")
        self.press("Export…")
        return self.choose_file("Export To", path)

    def screen(self):
        data = subprocess.check_output(["import", "-window", "root", "-depth", "8", "rgb:-"])
        return np.frombuffer(data, np.uint8).reshape(720, 1280, 3).astype(int)

    def picture(self, name):
        left, top, width, height = self.box(name, "image")
        return self.screen()[top:top + height, left:left + width]

    def wait_for_picture(self, name, condition, what):
        def look():
            picture = self.picture(name)
            return [picture] if condition(picture) else None

        return wait_for(look, what)[0]

    def wait_for_exit(self):
        assert self.process.wait(DEADLINE_SECONDS) == 0, self.log.read_text()

    def quit(self):
        self.focus()
        xdotool("key", "ctrl+q")
        self.wait_for_exit()

    def end(self):
        try:
            self.process.terminate()
            self.wait_for_exit()
        finally:
            self.process.kill()
        assert not re.search("WARNING|CRITICAL|runtime error", self.log.read_text())
