"""A program's widgets as AT-SPI gives them to a screen reader.

A window answers between two paints, so a client that asks one thing after another, as pyatspi does,
takes a paint for each. This one has many questions under way at once.
"""

import collections
import contextlib
import functools

import gi
from gi.repository import Gio, GLib

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi  # noqa: E402

PREFIX = "org.a11y.atspi."
ACCESSIBLE = PREFIX + "Accessible"
PROPERTIES = "org.freedesktop.DBus.Properties"
ROOT = "/org/a11y/atspi/accessible/root"
WINDOW_COORDINATES = 1
TIMEOUT_MS = 60_000


@functools.cache
def connect():
    session = Gio.bus_get_sync(Gio.BusType.SESSION)
    address, = session.call_sync("org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus", "GetAddress",
                                 None, None, 0, TIMEOUT_MS)
    flags = Gio.DBusConnectionFlags
    return Gio.DBusConnection.new_for_address_sync(
        address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION)


def call(bus_name, path, interface, method, types="", *arguments):
    answer = connect().call_sync(bus_name, path, interface, method,
                                 GLib.Variant(f"({types})", arguments), None, 0, TIMEOUT_MS)
    return answer[0] if len(answer) else None


@contextlib.contextmanager
def asking(bus_name):
    """Gives a function that asks without waiting, and ends when all is answered. `take` gets an
    answer unless its widget has gone, and may ask more."""
    context, unanswered = GLib.MainContext(), []

    def ask(take, path, interface, method, types, *arguments):
        def on_answer(bus, result):
            unanswered.pop()
            with contextlib.suppress(GLib.Error):
                take(bus.call_finish(result)[0])

        unanswered.append(method)
        connect().call(bus_name, path, interface, method, GLib.Variant(f"({types})", arguments),
                       None, 0, TIMEOUT_MS, None, on_answer)

    context.push_thread_default()
    try:
        yield ask
        while unanswered:
            context.iteration(True)
    finally:
        context.pop_thread_default()


class Widget(collections.namedtuple("Widget", "bus_name path parent index")):
    """Each answer is asked for afresh, and raises GLib.Error if the widget has gone."""

    def call(self, interface, *question):
        return call(self.bus_name, self.path, PREFIX + interface, *question)

    def get(self, interface, name):
        return call(self.bus_name, self.path, PROPERTIES, "Get", "ss", PREFIX + interface, name)

    @property
    def name(self):
        return self.get("Accessible", "Name")

    @property
    def role(self):
        name = Atspi.role_get_name(self.call("Accessible", "GetRole"))
        return "push button" if name == "button" else name  # Its name from at-spi 2.53 on.

    @property
    def states(self):
        low, high = self.call("Accessible", "GetState")
        bits = high << 32 | low
        return [Atspi.StateType(bit).value_nick for bit in range(64) if bits >> bit & 1]

    @property
    def extents(self):
        return self.call("Component", "GetExtents", "u", WINDOW_COORDINATES)

    @property
    def text(self):
        return self.call("Text", "GetText", "ii", 0, self.get("Text", "CharacterCount"))

    @property
    def value(self):
        return self.get("Value", "CurrentValue")

    def is_in_place(self):
        """Whether each step from the root still leads to it. None leads to a hidden widget."""
        expected, found, step = [], [], self
        with asking(self.bus_name) as ask:
            while step.parent:
                expected.append(step.path)
                ask(lambda child: found.append(child[1]), step.parent.path, ACCESSIBLE,
                    "GetChildAtIndex", "i", step.index)
                step = step.parent
        return sorted(found) == sorted(expected)

    def activate(self):
        self.call("Action", "DoAction", "i", 0)

    def select(self):
        self.parent.call("Selection", "SelectChild", "i", self.index)


class Tree:
    def __init__(self, process_id):
        """None stands for the only program on the desktop."""
        self.process_id = process_id
        self.bus_name = None
        self.child_counts = {ROOT: 0}  # As last seen, by path.
        self.last_read = []

    def _find_bus_name(self):
        programs = call(PREFIX + "Registry", ROOT, ACCESSIBLE, "GetChildren")
        return next((name for name, _ in programs if self.process_id in (None, call(
            "org.freedesktop.DBus", "/", "org.freedesktop.DBus", "GetConnectionUnixProcessID", "s",
            name))), None)

    def _survey(self):
        """Asks at once of all that it saw last time, and then of whatever is new."""
        properties, children, n_asked = {}, {}, {}

        def take_child(path, index, reference):
            children[path, index] = reference[1]
            visit(reference[1])

        # GTK 4.8's GetChildren numbers the children of a stack's page otherwise than this.
        def ask_for_children(path, count):
            for index in range(n_asked[path], count):
                ask(functools.partial(take_child, path, index), path, ACCESSIBLE,
                    "GetChildAtIndex", "i", index)
            n_asked[path] = max(n_asked[path], count)

        def take_properties(path, answer):
            properties[path] = answer
            ask_for_children(path, answer.get("ChildCount", 0))

        def visit(path):
            if path not in n_asked:
                n_asked[path] = 0
                ask(functools.partial(take_properties, path), path, PROPERTIES, "GetAll", "s",
                    ACCESSIBLE)
                ask_for_children(path, self.child_counts.get(path, 0))

        with asking(self.bus_name) as ask:
            for path in self.child_counts:
                visit(path)
        return properties, children

    def count_windows(self):
        return Widget(self.bus_name, ROOT, None, 0).get("Accessible", "ChildCount")

    def read(self):
        """Gives each widget and its name, in order; none until the program is on the bus."""
        self.bus_name = self.bus_name or self._find_bus_name()
        if not self.bus_name:
            return []
        properties, children = self._survey()
        self.child_counts = {}
        found = []

        def add(path, parent, index):
            if path in properties and path not in self.child_counts:
                widget = Widget(self.bus_name, path, parent, index)
                found.append((widget, properties[path].get("Name", "")))
                self.child_counts[path] = properties[path].get("ChildCount", 0)
                for place in range(self.child_counts[path]):
                    add(children.get((path, place)), widget, place)

        add(ROOT, None, 0)
        self.child_counts.setdefault(ROOT, 0)
        self.last_read = found
        return found
