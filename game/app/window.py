"""Opening a pyglet window with an OpenGL 2.1 context, and correcting pyglet's behaviour on each system.

pyglet and PyOpenGL read their options when they are first imported, so every import of them is inside a function.
"""

from __future__ import annotations

import os
import re
import sys
from typing import TYPE_CHECKING, Any

from game.app.desktops import desktop_of
from game.app.monitors import MOST_OF_THE_SCREEN, Desktop, Placement
from game.formats.command import command_name
from game.formats.errors import InputError

if TYPE_CHECKING:
    from pyglet.window import BaseWindow

LINUX = sys.platform.startswith("linux")
MACOS = sys.platform.startswith("darwin")
WINDOWS = sys.platform.startswith("win32")

TITLE = "slerpcam"
LINUX_PACKAGES = "On Debian or Ubuntu: sudo apt-get install libgl1 libglx-mesa0 libgl1-mesa-dri libegl1 libegl-mesa0"
MONITOR_CHECK_INTERVAL = 0.5  # seconds
STANDARD_DPI = 96

WM_GETDPISCALEDSIZE = 0x02E4  # a message that Windows sends when a window moves to a screen with another scale
# X11's drag-and-drop protocol packs these two values into one field.
XDND_MORE_THAN_THREE_TYPES = 1  # a bit mask
XDND_VERSION_SHIFT = 24


def open_window(
    size: tuple[int, int], hidden: bool = False, vsync: bool = True, fullscreen: bool = False, screen: int | None = None
) -> BaseWindow:
    """Open a window whose `size` is its width and height in pixels, before any enlargement for a high-DPI screen.

    `screen` is the number of a monitor, from 1. A hidden window ignores it and `fullscreen`.
    Call this before anything imports OpenGL, which chooses how to reach the driver when it is first imported.
    Raises InputError, with advice, if there is no display, no OpenGL 2.1 or no such monitor.
    """
    if LINUX and not hidden and not os.environ.get("DISPLAY"):
        raise _no_display("DISPLAY is not set")
    try:
        _configure(offscreen=hidden and LINUX)
        window = _create(size, hidden, vsync)
    except Exception as error:  # pyglet and ctypes raise many kinds of exception for a missing library or driver
        if type(error).__name__ == "NoSuchDisplayException" and not hidden:
            raise _no_display(f"cannot connect to DISPLAY={os.environ.get('DISPLAY')}") from None
        raise _no_opengl(f"{type(error).__name__}: {error}") from None
    _check_opengl_version(window)
    if hidden and not LINUX:
        from game.render.canvas import stand_in_for_the_window

        stand_in_for_the_window(size)  # there, a hidden window may have no pixels, so draw into a framebuffer
    if not hidden:
        _place(window, screen, fullscreen)
    return window


def _place(window: Any, screen: int | None, fullscreen: bool) -> None:
    """Put the window on its first monitor, and start watching for changes to the monitors."""
    import pyglet.clock

    window.desktop = desktop_of(window)
    window.placement = Placement(window.desktop)
    try:
        window.placement.start_on(screen, fullscreen)
    except InputError:
        window.close()
        raise
    pyglet.clock.schedule_interval(window.check_monitors, MONITOR_CHECK_INTERVAL)


def screen_number_of(window: Any) -> int:
    """Return the number that `--screen` gives to the monitor of a visible window."""
    return int(window.placement.screen_number)


def density_of(window: BaseWindow | None) -> float:
    """Return the window's width in real pixels divided by the width that was asked for: 2 on most high-DPI screens."""
    return getattr(window, "density", 1.0)


def _configure(offscreen: bool) -> None:
    import pyglet

    pyglet.options.shadow_window = False  # that hidden window would need OpenGL 3
    pyglet.options.debug_gl = False
    if LINUX:
        pyglet.options.headless = offscreen
        os.environ["PYOPENGL_PLATFORM"] = "egl" if offscreen else "glx"
    if MACOS:
        from game.app.cocoa import quit_by_closing_the_window

        quit_by_closing_the_window()

    import OpenGL

    OpenGL.ERROR_CHECKING = bool(os.environ.get("SLERPCAM_GL_CHECKS"))  # a glGetError after every call is slow


def _check_opengl_version(window: BaseWindow) -> None:
    import pyglet.gl

    version = window.context.get_info().get_version_string()  # get_version uses a query that OpenGL 2.1 lacks
    major_and_minor = [int(number) for number in re.findall(r"\d+", version)[:2]]
    if major_and_minor < [2, 1]:
        window.close()
        raise _no_opengl(f"the driver offers {version}")
    pyglet.gl.glGetError()  # pyglet has already used that query. Clear its error, or our next call would get the blame


def _create(size: tuple[int, int], hidden: bool, vsync: bool) -> BaseWindow:
    import OpenGL.GL  # noqa: F401  (if there is no library, this fails here, where open_window can explain it)
    import pyglet.gl

    config = pyglet.gl.Config(major_version=2, minor_version=1, double_buffer=True, depth_size=24)  # type: ignore[abstract]
    config.red_size = 8
    config.green_size = 8
    config.blue_size = 8
    enlargement = 1.0 if hidden or MACOS else _enlargement(size)  # macOS takes a size in points, and scales it itself
    window_class = _window_class(size, hidden, enlargement)
    if hidden and LINUX:  # pyglet requests the context with attributes from EGL 1.5, which an EGL 1.4 driver refuses
        config = pyglet.display.get_display().get_default_screen().get_best_config(config)
        config._context_attrib_array = None  # type: ignore[attr-defined]

    width, height = (round(side * enlargement) for side in size)
    window: BaseWindow = window_class(
        width,
        height,
        TITLE,
        resizable=not hidden,
        visible=not hidden,
        vsync=vsync,
        config=config,
        file_drops=not hidden,
    )
    if WINDOWS:  # without pyglet's handler, Windows resizes the window when it is dragged from a laptop to a projector
        getattr(window, "_event_handlers", {}).pop(WM_GETDPISCALEDSIZE, None)
    return window


def _window_class(size: tuple[int, int], hidden: bool, enlargement: float) -> Any:
    """Return our subclass of pyglet's Window. It is defined here because its base class cannot be imported earlier."""
    import pyglet.window

    class LegacyWindow(pyglet.window.Window):  # type: ignore[misc, valid-type, unused-ignore]
        """A pyglet window that works with OpenGL 2.1, and behaves in the same way on Linux, macOS and Windows."""

        # pyglet keeps its own matrices in a GLSL 3.30 program, which a 2.1 driver cannot compile. Disable both.
        projection: Any = None

        def _create_projection(self) -> None:
            pass

        # A visible window gets these two in `_place`.
        desktop: Desktop | None = None
        placement: Placement

        @property
        def fullscreen(self) -> bool:
            return self.desktop is not None and self.desktop.is_fullscreen

        def toggle_fullscreen(self) -> None:
            """Fill the monitor that the window is on, or leave full screen. Do not call this from an event handler."""
            self.placement.toggle_fullscreen()

        def check_monitors(self, dt: float) -> None:
            """Follow a projector that is plugged in or unplugged. pyglet's clock calls this."""
            self.placement.check()

        def close(self) -> None:
            pyglet.clock.unschedule(self.check_monitors)
            self.desktop = None
            super().close()

        @property
        def density(self) -> float:
            if hidden or self.fullscreen:
                return 1.0
            return self.scale if MACOS else enlargement

        def draw(self, dt: float) -> None:
            """Do nothing. While a window is dragged on Windows, pyglet calls this and would show an empty buffer."""

        def on_mouse_leave(self, x: float, y: float) -> None:
            if LINUX:  # X11 reports capturing the mouse as leaving, and pyglet would then drop the first movement
                self._mouse_in_window = self._mouse_exclusive

        def on_activate(self) -> None:
            if MACOS:  # pyglet captures the mouse again, although the game released it when the focus was lost
                self.set_exclusive_mouse(False)

        def dispatch_event(self, event_type: str, *arguments: Any) -> None:
            # On a scaled screen, pyglet scales some mouse movements but not others. Undo that, so that all agree.
            is_mac_motion = MACOS and event_type == "on_mouse_motion"
            is_captured_windows_drag = WINDOWS and event_type == "on_mouse_drag" and arguments[:2] == (0, 0)
            if is_mac_motion or is_captured_windows_drag:
                x, y, dx, dy, *rest = arguments
                arguments = (x, y, dx / self.scale, dy / self.scale, *rest)
            super().dispatch_event(event_type, *arguments)

        def _event_drag_enter(self, event: Any) -> None:
            """On X11, pyglet fails on a drag that offers up to three types of data. The message itself lists those."""
            source, flags, *types = event.xclient.data.l
            if flags & XDND_MORE_THAN_THREE_TYPES:
                super()._event_drag_enter(event)
                return
            list_of_files = self._xdnd_atoms["text/uri-list"]
            self._xdnd_source = source
            self._xdnd_version = flags >> XDND_VERSION_SHIFT
            self._xdnd_format = list_of_files if list_of_files in types else None

        def _event_drag_drop(self, event: Any) -> None:
            if self._xdnd_format:  # pyglet also fails when it tries to refuse something that is not a file
                super()._event_drag_drop(event)

        def get_framebuffer_size(self) -> tuple[int, int]:
            """Return the size in real pixels. A hidden window has exactly the size that was asked for."""
            width, height = size if hidden else super().get_framebuffer_size()
            return max(1, width), max(1, height)

        def set_fullscreen(self, fullscreen: bool = True, *arguments: Any, **keywords: Any) -> None:
            size_in_points = (self._width, self._height)
            was_windowed = not self._fullscreen
            super().set_fullscreen(fullscreen, *arguments, **keywords)
            if MACOS and was_windowed:  # pyglet saves pixels and restores points, which would double the window's size
                self._windowed_size = size_in_points

        def set_vsync(self, vsync: bool) -> None:
            super().set_vsync(vsync)
            if WINDOWS:  # there, pyglet applies vsync only in full screen
                self.context.set_vsync(vsync)

    return LegacyWindow


def _enlargement(size: tuple[int, int]) -> float:
    """Return the desktop's scale, limited so that the window fits. Windows and X11 do not scale a window themselves."""
    import pyglet.display

    screen: Any = pyglet.display.get_display().get_default_screen()
    try:
        screen.get_dpi()
    except ValueError as error:
        # pyglet cannot parse a fractional Xft.dpi such as 143.5, and would open no window. The error quotes the value.
        quoted = re.search(r"'(\d+)", str(error))
        dpi = int(quoted[1]) if quoted else STANDARD_DPI
        type(screen).get_dpi = lambda _: dpi
    width, height = size
    largest_that_fits = MOST_OF_THE_SCREEN * min(screen.width / width, screen.height / height)
    return float(max(1.0, min(screen.get_scale(), largest_that_fits)))


def _no_display(cause: str) -> InputError:
    remedy = "Start it from a desktop, or for a virtual screen: sudo apt-get install xvfb libgl1 libgl1-mesa-dri"
    if os.environ.get("WAYLAND_DISPLAY") or os.environ.get("XDG_SESSION_TYPE") == "wayland":
        remedy = (
            "This desktop uses Wayland, where the game needs XWayland. Install it or switch it on, and log in again.\n"
            "On Debian or Ubuntu: sudo apt-get install xwayland"
        )
    return InputError(f"there is no display to open a window on ({cause}).\n{remedy}\n{_headless_advice()}")


def _headless_advice() -> str:
    return f"To run with no window: {command_name()} --headless --seconds 5 --trace trace.csv"


def _no_opengl(cause: str) -> InputError:
    remedy = LINUX_PACKAGES if LINUX else "Install your graphics card's driver."
    return InputError(f"OpenGL 2.1 is not available ({cause}).\n{remedy}\n{_headless_advice()}")
