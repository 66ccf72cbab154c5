"""Reads the names in a program's accessible tree, with many questions under way at once.

A window answers between two paints, so asking of one widget after another takes a paint each.
"""

import contextlib
import functools

from gi.repository import Gio, GLib

ACCESSIBLE = "org.a11y.atspi.Accessible"
ROOT = "/org/a11y/atspi/accessible/root"
INTERFACE = GLib.Variant("(s)", (ACCESSIBLE,))
TIMEOUT_MS = 60_000


@functools.cache
def connect():
    session = Gio.bus_get_sync(Gio.BusType.SESSION)
    address, = session.call_sync("org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus", "GetAddress",
                                 None, None, 0, TIMEOUT_MS)
    flags = Gio.DBusConnectionFlags
    return Gio.DBusConnection.new_for_address_sync(
        address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION)


@functools.cache
def find_bus_name(process_id):
    def call(*question):
        return connect().call_sync(*question, None, 0, TIMEOUT_MS)[0]

    programs = call("org.a11y.atspi.Registry", ROOT, ACCESSIBLE, "GetChildren", None)
    name, = (name for name, _ in programs if process_id == call(
        "org.freedesktop.DBus", "/", "org.freedesktop.DBus", "GetConnectionUnixProcessID",
        GLib.Variant("(s)", (name,))))
    return name


def read_names(process_id):
    """Gives each widget's way from the root, as indices of children, and its name, in order."""
    bus_name = find_bus_name(process_id)
    context, names, unanswered = GLib.MainContext(), {}, []

    def ask(path, interface, method, arguments, take):
        def on_answer(bus, result):
            unanswered.pop()
            with contextlib.suppress(GLib.Error):  # The widget has gone.
                take(bus.call_finish(result)[0])

        unanswered.append(method)
        connect().call(bus_name, path, interface, method, arguments, None, 0, TIMEOUT_MS, None,
                       on_answer)

    # GTK 4.8's GetChildren numbers the children of a stack's page otherwise than AT-SPI's clients.
    def visit(way, reference):
        def take(properties):
            names[way] = properties.get("Name", "")
            for index in range(properties.get("ChildCount", 0)):
                ask(path, ACCESSIBLE, "GetChildAtIndex", GLib.Variant("(i)", (index,)),
                    functools.partial(visit, (*way, index)))

        path = reference[1]
        ask(path, "org.freedesktop.DBus.Properties", "GetAll", INTERFACE, take)

    context.push_thread_default()
    try:
        visit((), (bus_name, ROOT))
        while unanswered:
            context.iteration(True)
    finally:
        context.pop_thread_default()
    return sorted(names.items())
