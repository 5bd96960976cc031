"""The desktop's side of org.freedesktop.Notifications. Prints each call, and clicks the ids that it reads."""

import json
import sys

import dbus
import dbus.service
from dbus.mainloop.glib import DBusGMainLoop
from gi.repository import GLib

NAME = "org.freedesktop.Notifications"


def tell(**event):
    print(json.dumps(event), flush=True)


class Service(dbus.service.Object):
    count = 0

    @dbus.service.method(NAME, out_signature="as")
    def GetCapabilities(self):
        return ["actions", "body", "body-markup", "body-hyperlinks"]

    @dbus.service.method(NAME, out_signature="ssss")
    def GetServerInformation(self):
        return "test", "test", "1.0", "1.2"

    @dbus.service.method(NAME, in_signature="susssasa{sv}i", out_signature="u")
    def Notify(self, app, replaces, icon, title, body, actions, hints, timeout):
        self.count += 1
        tell(shown=replaces or self.count, title=title, body=body)
        return replaces or self.count

    @dbus.service.method(NAME, in_signature="u")
    def CloseNotification(self, id):
        tell(closed=id)
        self.NotificationClosed(id, 3)

    @dbus.service.signal(NAME, signature="uu")
    def NotificationClosed(self, id, reason):
        pass

    @dbus.service.signal(NAME, signature="us")
    def ActionInvoked(self, id, action):
        pass


def click(*_):
    line = sys.stdin.readline()
    if not line:
        sys.exit()
    service.ActionInvoked(int(line), "default")
    return True


bus = dbus.bus.BusConnection(sys.argv[1], mainloop=DBusGMainLoop())
service = Service(dbus.service.BusName(NAME, bus), "/org/freedesktop/Notifications")
GLib.io_add_watch(sys.stdin, GLib.IO_IN | GLib.IO_HUP, click)
tell(ready=True)
GLib.MainLoop().run()
