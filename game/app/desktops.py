"""The implementations of `Desktop` in monitors.py: by pyglet's functions, and by requests to an X11 window manager."""

from __future__ import annotations

import ctypes
import sys
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

from game.app.monitors import Monitor, centred_on, screens_by_monitor
from game.ui.rect import Rect

# From the Extended Window Manager Hints, the standard that X11's window managers follow.
STATE = b"_NET_WM_STATE"
FULLSCREEN = b"_NET_WM_STATE_FULLSCREEN"
MAXIMISED = (b"_NET_WM_STATE_MAXIMIZED_HORZ", b"_NET_WM_STATE_MAXIMIZED_VERT")
SUPPORTED = b"_NET_SUPPORTED"
REMOVE_STATE = 0
ADD_STATE = 1

MOST_ATOMS = 4096  # in one property
PATIENCE = 1.0  # seconds to wait for the window manager
WAITING_STEP = 0.005  # seconds


def desktop_of(window: Any) -> PygletDesktop:
    """Return the implementation that suits this system."""
    if not sys.platform.startswith("linux"):
        return PygletDesktop(window)
    return X11Desktop(window)


class PygletDesktop:
    """Uses pyglet's functions. This is for Windows and macOS. `Desktop` describes the methods."""

    def __init__(self, window: Any) -> None:
        self._window = window

    @property
    def is_fullscreen(self) -> bool:
        return bool(self._window._fullscreen)

    def monitors(self) -> list[Monitor]:
        return list(screens_by_monitor())

    def window_area(self) -> Rect:
        window = self._window
        if window._fullscreen:
            screen = window.screen
            return Rect(screen.x, screen.y, screen.width, screen.height)
        pixels_per_unit = window.scale if sys.platform == "darwin" else 1.0
        width, height = window.get_size()
        x, y = window.get_location()
        return Rect(x, y, width / pixels_per_unit, height / pixels_per_unit)

    def move_window(self, area: Rect) -> None:
        self._window.set_size(int(area.width), int(area.height))
        self._window.set_location(int(area.x), int(area.y))

    def fill(self, monitor: Monitor) -> None:
        screen = screens_by_monitor().get(monitor)
        if screen:  # otherwise it has just been unplugged
            self.leave_fullscreen()
            self._window.set_fullscreen(True, screen)

    def leave_fullscreen(self) -> None:
        self._window.set_fullscreen(False)


class X11Desktop(PygletDesktop):
    """Asks the window manager to make the existing window full screen.

    pyglet would make a new window, which the window manager may put on any monitor. Its way is used only if there is
    no window manager.
    """

    def __init__(self, window: Any) -> None:
        super().__init__(window)
        self._xlib: Any = import_module("pyglet.libs.x11.xlib")
        self._display = window._x_display
        self._root = window._get_root()
        self._has_manager = self._atom(FULLSCREEN) in self._atoms_in(self._root, SUPPORTED)
        self._desktop_size = (0, 0)  # when the monitors were last listed
        self._monitors: list[Monitor] = []

    @property
    def is_fullscreen(self) -> bool:
        if not self._has_manager:
            return super().is_fullscreen
        return self._atom(FULLSCREEN) in self._atoms_in(self._window._window, STATE)

    def monitors(self) -> list[Monitor]:
        # Listing the monitors makes the driver probe its sockets, which can stall the picture. So wait for a change.
        desktop_size = self._size_of(self._root)
        if desktop_size != self._desktop_size or not self._monitors:
            self._desktop_size = desktop_size
            self._monitors = super().monitors()
        return self._monitors

    def window_area(self) -> Rect:
        x, y = self._window.get_location()
        width, height = self._size_of(self._window._window)
        return Rect(x, y, width, height)

    def move_window(self, area: Rect) -> None:
        self._xlib.XMoveResizeWindow(self._display, self._window._window, *(int(number) for number in area))
        self._xlib.XFlush(self._display)

    def fill(self, monitor: Monitor) -> None:
        if not self._has_manager:
            super().fill(monitor)
            return
        if not monitor.area.holds_point(self.window_area().centre):
            # The window manager fills the monitor that the window is on, and it moves only ordinary windows.
            self.leave_fullscreen()
            self._request(REMOVE_STATE, *MAXIMISED)
            self.move_window(centred_on(monitor, self.window_area()))
        self._request(ADD_STATE, FULLSCREEN)
        self._wait_until(lambda: self.window_area() == monitor.area)

    def leave_fullscreen(self) -> None:
        if not self._has_manager:
            super().leave_fullscreen()
            return
        if not self.is_fullscreen:
            return
        filled = self.window_area()
        self._request(REMOVE_STATE, FULLSCREEN)
        # The window manager changes the state first, and restores the window's size a moment later.
        self._wait_until(lambda: not self.is_fullscreen and self.window_area().size != filled.size)

    def _wait_until(self, is_done: Callable[[], bool]) -> None:
        """The window manager is another program, which acts on a request a little later, or may ignore it."""
        deadline = time.monotonic() + PATIENCE
        while not is_done() and time.monotonic() < deadline:
            time.sleep(WAITING_STEP)

    def _request(self, change: int, *states: bytes) -> None:
        """Ask the window manager to add or remove one or two states of the window."""
        xlib = self._xlib
        event = xlib.XEvent()
        event.xclient.type = xlib.ClientMessage
        event.xclient.window = self._window._window
        event.xclient.message_type = self._atom(STATE)
        event.xclient.format = 32  # bits in each item of the data
        for index, value in enumerate([change, *map(self._atom, states)]):
            event.xclient.data.l[index] = value
        mask = xlib.SubstructureRedirectMask | xlib.SubstructureNotifyMask
        xlib.XSendEvent(self._display, self._root, False, mask, ctypes.byref(event))
        xlib.XFlush(self._display)

    def _atom(self, name: bytes) -> int:
        """Return the number by which the X server knows a name."""
        return int(self._xlib.XInternAtom(self._display, name, False))

    def _atoms_in(self, x_window: int, property_name: bytes) -> list[int]:
        xlib = self._xlib
        kind = xlib.Atom()
        bits = ctypes.c_int()
        count = ctypes.c_ulong()
        bytes_left = ctypes.c_ulong()
        data = ctypes.POINTER(ctypes.c_ubyte)()
        results = [ctypes.byref(result) for result in (kind, bits, count, bytes_left, data)]
        name = self._atom(property_name)
        xlib.XGetWindowProperty(self._display, x_window, name, 0, MOST_ATOMS, False, self._atom(b"ATOM"), *results)
        if not data:
            return []
        atoms: list[int] = ctypes.cast(data, ctypes.POINTER(xlib.Atom))[: count.value]
        xlib.XFree(data)
        return atoms

    def _size_of(self, x_window: int) -> tuple[int, int]:
        attributes = self._xlib.XWindowAttributes()
        self._xlib.XGetWindowAttributes(self._display, x_window, ctypes.byref(attributes))
        return attributes.width, attributes.height
