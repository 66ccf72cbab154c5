"""The desktop's file portal, with a test for its user. As a program it serves the session bus."""

import pathlib

from gi.repository import Gio, GLib

NAME = "org.freedesktop.portal.Desktop"
PATH = "/org/freedesktop/portal/desktop"
CHOOSER = "org.freedesktop.portal.FileChooser"
QUESTION = '<arg type="s"/><arg type="s"/><arg type="a{sv}"/><arg type="o" direction="out"/>'
INTERFACE = f"""<node><interface name="{CHOOSER}">
  <method name="OpenFile">{QUESTION}</method>
  <method name="SaveFile">{QUESTION}</method>
  <method name="Answer"><arg type="s"/><arg type="s"/><arg type="s" direction="out"/></method>
  <property name="version" type="u" access="read"/>
</interface></node>"""


def answer(title, path):
    """Chooses the path, and gives what was asked for: "open", "save", "folder", or as yet ""."""
    return Gio.bus_get_sync(Gio.BusType.SESSION).call_sync(
        NAME, PATH, CHOOSER, "Answer", GLib.Variant("(ss)", (title, pathlib.Path(path).as_uri())),
        None, 0, -1)[0]


def serve():
    questions = {}

    def on_call(bus, sender, path, interface, method, arguments, call):
        if method == "Answer":
            title, uri = arguments
            asker, request, kind = questions.pop(title, (None, None, ""))
            if asker:
                bus.emit_signal(asker, request, "org.freedesktop.portal.Request", "Response",
                                GLib.Variant("(ua{sv})", (0, {"uris": GLib.Variant("as", [uri])})))
            call.return_value(GLib.Variant("(s)", (kind,)))
            return
        _, title, options = arguments
        request = f"{PATH}/request/{sender[1:].replace('.', '_')}/{options['handle_token']}"
        kind = "save" if method == "SaveFile" else "folder" if options.get("directory") else "open"
        questions[title] = sender, request, kind
        call.return_value(GLib.Variant("(o)", (request,)))

    bus = Gio.bus_get_sync(Gio.BusType.SESSION)
    bus.register_object(PATH, Gio.DBusNodeInfo.new_for_xml(INTERFACE).interfaces[0], on_call,
                        lambda *question: GLib.Variant("u", 3))
    Gio.bus_own_name_on_connection(bus, NAME, 0, lambda *details: print(NAME, flush=True))
    GLib.MainLoop().run()


if __name__ == "__main__":
    serve()
