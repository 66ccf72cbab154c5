"""Drives the real window as a user does: by accessible names, the mouse, the keys and the eye."""

import functools
import operator
import os
import re
import subprocess
from pathlib import Path

import numpy as np
from gi.repository import GLib

from accessible_tree import read_names
from desktop import DEADLINE_SECONDS, wait_for

CLIPPED = (255, 51, 102)
SAVED = r"Saved (\d+) frames.* to (.*)"
BUTTON = "(push|toggle) button"
UNNAMED = r"|(Gtk|Adw|Tof)\w*(Button|Entry|Text|TextView|Scale|Switch|DropDown|ProgressBar)"
BORDER = 5
WINDOW_COORDINATES = 1

# In this process only: the AT-SPI client warns whenever it meets a window that is still starting.
GLib.log_set_always_fatal(GLib.LogLevelFlags.LEVEL_ERROR)


def xdotool(*arguments):
    command = ["xdotool", *map(str, arguments)]
    return subprocess.check_output(command, text=True, timeout=DEADLINE_SECONDS)


def replace_text(text):
    xdotool("key", "ctrl+a")
    xdotool("type", text)
    xdotool("key", "Return")


def list_states(node):
    return [state.value_nick for state in node.getState().get_states()]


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

    def _list(self, name, role):
        """Yields the widgets whose name and role match the patterns."""
        # Importing it connects to the desktop, which must exist by then.
        import pyatspi

        assert self.process.poll() is None, f"tofscope ended: {self.log.read_text()}"
        try:
            for application in pyatspi.Registry.getDesktop(0):
                if application is None or application.get_process_id() != self.process.pid:
                    continue
                for way, found in read_names(self.process.pid):
                    if re.fullmatch(name, found, re.S):
                        node = functools.reduce(operator.getitem, way, application)
                        if self._matches(node, name, role):
                            yield node
        except (GLib.Error, IndexError, TypeError, AttributeError):
            pass  # A widget went away while it was being read.

    def _matches(self, node, name, role):
        return re.fullmatch(role, node.getRoleName()) and re.fullmatch(name, node.name, re.S)

    def _search(self, name, role):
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

    def press(self, name):
        # GTK 4.8 names a button twice if its label has a mnemonic.
        self.find(f"_?{name}( _?{name})?", BUTTON).queryAction().doAction(0)

    def box(self, name, role):
        """Left, top, width and height. The window fills the screen but for its border."""
        component = self.find(name, role).queryComponent()
        seen = []

        def is_at_rest():
            box = component.getExtents(WINDOW_COORDINATES)
            seen.append((box.x + BORDER, box.y + BORDER, box.width, box.height))
            return box.width > 0 and seen[-2:] == [seen[-1]] * 2

        wait_for(is_at_rest, f"a place for '{name}'")
        return seen[-1]

    def point_at(self, box, across):
        left, top, width, height = box
        xdotool("mousemove", left + round(across * width), top + height // 2)

    def search(self, words):
        self.focus()
        xdotool("key", "ctrl+f", "ctrl+a", "BackSpace")
        xdotool("type", words)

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
        text = self.find(name, "text").queryText()
        return text.getText(0, text.characterCount)

    def enter(self, name, text):
        self.focus()
        self.click(name, "text")
        replace_text(text)

    def choose_file(self, title, path):
        self.focus(title)
        xdotool("key", "ctrl+l")
        replace_text(path)

    def tab_to(self, name, role):
        node = self.find(name, role)

        def is_there():
            node.clearCache()
            return "focused" in list_states(node) or xdotool("key", "Tab", "sleep", 0.1)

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
        inner_button.queryAction().doAction(0)

    def choose_from_menu(self, menu, item):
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
        row = self.find(name, "list item")
        row.parent.querySelection().selectChild(row.getIndexInParent())

    def turn_to(self, page):
        self.click(page, "page tab")

    def has_state(self, name, role, wanted):
        return wanted in list_states(self.find(name, role))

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

    def end(self):
        try:
            self.process.terminate()
            self.wait_for_exit()
        finally:
            self.process.kill()
        assert not re.search("WARNING|CRITICAL|runtime error", self.log.read_text())
