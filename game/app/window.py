"""A pyglet window with an OpenGL 2.1 context. pyglet and OpenGL are imported late, once their options are set."""

from __future__ import annotations

import os
import re
import sys
from typing import TYPE_CHECKING, Any

from game.formats.errors import InputError

if TYPE_CHECKING:
    from pyglet.window import BaseWindow

TITLE = "slerpcam"
LINUX, MACOS, WINDOWS = (sys.platform.startswith(name) for name in ("linux", "darwin", "win32"))
HEADLESS_COMMAND = "To run with no window: python run_demo.py --headless --seconds 5 --trace trace.csv"
LINUX_PACKAGES = "On Debian or Ubuntu: sudo apt-get install libgl1 libglx-mesa0 libgl1-mesa-dri libegl1 libegl-mesa0"
MOST_OF_THE_SCREEN = 0.88  # leaves room for a title bar and a task bar
WM_GETDPISCALEDSIZE = 0x02E4


def open_window(
    size: tuple[int, int], hidden: bool = False, vsync: bool = True, fullscreen: bool = False
) -> BaseWindow:
    """Call this before anything imports OpenGL, which chooses how to reach the driver when it is first imported."""
    if LINUX and not hidden and not os.environ.get("DISPLAY"):
        raise _no_display("DISPLAY is not set")
    try:
        _configure(offscreen=hidden and LINUX)
        window = _create(size, hidden, vsync)
    except Exception as error:  # pyglet and ctypes have a dozen ways to say that a library or a driver is missing
        if type(error).__name__ == "NoSuchDisplayException" and not hidden:
            raise _no_display(f"cannot connect to DISPLAY={os.environ.get('DISPLAY')}") from None
        raise _no_opengl(f"{type(error).__name__}: {error}") from None
    version = window.context.get_info().get_version_string()  # get_version asks in a way that 2.1 doesn't know
    if [int(number) for number in re.findall(r"\d+", version)[:2]] < [2, 1]:
        window.close()
        raise _no_opengl(f"the driver offers {version}")
    import pyglet.gl

    pyglet.gl.glGetError()  # pyglet has asked that way too, and the error would be laid at our next call's door
    if hidden and not LINUX:
        from game.render.canvas import stand_in_for_the_window

        stand_in_for_the_window(size)
    if fullscreen and not hidden:
        window.set_fullscreen(True)
    return window


def density_of(window: BaseWindow | None) -> float:
    """The window's pixels to each one that was asked for: 2 on most high-DPI screens."""
    return getattr(window, "density", 1.0)


def _configure(offscreen: bool) -> None:
    import pyglet

    pyglet.options.shadow_window = False
    pyglet.options.debug_gl = False
    if LINUX:
        pyglet.options.headless = offscreen
        os.environ["PYOPENGL_PLATFORM"] = "egl" if offscreen else "glx"
    if MACOS:
        from game.app.cocoa import quit_by_closing_the_window

        quit_by_closing_the_window()
    import OpenGL

    OpenGL.ERROR_CHECKING = bool(os.environ.get("SLERPCAM_GL_CHECKS"))  # a glGetError after every call is slow


def _create(size: tuple[int, int], hidden: bool, vsync: bool) -> BaseWindow:
    import OpenGL.GL  # noqa: F401  (fails here, with our message, if there is no library)
    import pyglet.gl
    import pyglet.window

    enlargement = 1.0 if hidden or MACOS else _enlargement(size)  # a Mac takes its size in points

    class LegacyWindow(pyglet.window.Window):  # type: ignore[misc, valid-type, unused-ignore]
        """pyglet's own matrices live in a GLSL 3.30 program, which a 2.1 driver cannot compile. We need neither."""

        projection: Any = None

        @property
        def density(self) -> float:
            return 1.0 if hidden or self.fullscreen else self.scale if MACOS else enlargement

        def _create_projection(self) -> None:
            pass

        def draw(self, dt: float) -> None:
            """The loop draws. While a window is dragged on Windows, pyglet would flip an empty buffer too."""

        def on_mouse_leave(self, x: float, y: float) -> None:
            if LINUX:  # X11 reports a capture as a leave, after which pyglet would drop the first movement
                self._mouse_in_window = self._mouse_exclusive

        def on_activate(self) -> None:
            if MACOS:  # pyglet takes back the mouse that we let go of when the focus left
                self.set_exclusive_mouse(False)

        def dispatch_event(self, *event: Any) -> None:
            # At 200% pyglet doubles a Mac's movements but not its drags, and on Windows a captured mouse's drags.
            if (MACOS and event[0] == "on_mouse_motion") or (WINDOWS and event[:3] == ("on_mouse_drag", 0, 0)):
                event = (*event[:3], event[3] / self.scale, event[4] / self.scale, *event[5:])
            super().dispatch_event(*event)

        def _event_drag_enter(self, event: Any) -> None:
            """On X11, pyglet fails on a drag that offers three types or fewer, which come in the message itself."""
            source, flags, *types = event.xclient.data.l
            if flags & 1:
                super()._event_drag_enter(event)
            else:
                files = self._xdnd_atoms["text/uri-list"]
                self._xdnd_source, self._xdnd_version = source, flags >> 24
                self._xdnd_format = files if files in types else None

        def _event_drag_drop(self, event: Any) -> None:
            if self._xdnd_format:  # and it fails in refusing what is no file
                super()._event_drag_drop(event)

        def get_framebuffer_size(self) -> tuple[int, int]:
            """On a high-DPI screen it is more than the window's points. A picture is the size asked for."""
            width, height = size if hidden else super().get_framebuffer_size()
            return max(1, width), max(1, height)

        def set_fullscreen(self, fullscreen: bool = True, *rest: Any, **named: Any) -> None:
            points, was_windowed = (self._width, self._height), not self.fullscreen
            super().set_fullscreen(fullscreen, *rest, **named)
            if MACOS and was_windowed:  # pyglet notes pixels and restores points, which would double the window
                self._windowed_size = points

        def set_vsync(self, vsync: bool) -> None:
            super().set_vsync(vsync)
            if WINDOWS:  # where pyglet waits for the screen only when full screen
                self.context.set_vsync(vsync)

    config = pyglet.gl.Config(major_version=2, minor_version=1, double_buffer=True, depth_size=24)  # type: ignore[abstract]
    config.red_size = config.green_size = config.blue_size = 8
    if hidden and LINUX:  # pyglet asks for the context in EGL 1.5's words, which an EGL 1.4 driver refuses
        config = pyglet.display.get_display().get_default_screen().get_best_config(config)
        config._context_attrib_array = None  # type: ignore[attr-defined]
    pixels = round(size[0] * enlargement), round(size[1] * enlargement)
    window = LegacyWindow(
        *pixels, TITLE, resizable=not hidden, visible=not hidden, vsync=vsync, config=config, file_drops=not hidden
    )  # type: ignore[abstract, unused-ignore]
    if WINDOWS:  # without pyglet's answer, Windows resizes a window that is dragged from a laptop to a projector
        getattr(window, "_event_handlers", {}).pop(WM_GETDPISCALEDSIZE, None)
    return window


def _enlargement(size: tuple[int, int]) -> float:
    """Windows and X11 count in pixels. Follow the desktop's scale, as far as the screen has room."""
    import pyglet.display

    screen: Any = pyglet.display.get_display().get_default_screen()
    try:
        screen.get_dpi()
    except ValueError as error:  # pyglet cannot read an Xft.dpi such as 143.5, and would open no window
        dpi = int(next(iter(re.findall(r"'(\d+)", str(error))), 96))
        type(screen).get_dpi = lambda _: dpi
    room = MOST_OF_THE_SCREEN * min(screen.width / size[0], screen.height / size[1])
    return float(max(1.0, min(screen.get_scale(), room)))


def _no_display(cause: str) -> InputError:
    remedy = "Start it from a desktop, or for a virtual screen: sudo apt-get install xvfb libgl1 libgl1-mesa-dri"
    if os.environ.get("WAYLAND_DISPLAY") or os.environ.get("XDG_SESSION_TYPE") == "wayland":
        remedy = (
            "This desktop uses Wayland, where the game needs XWayland. Install it or switch it on, and log in again.\n"
            "On Debian or Ubuntu: sudo apt-get install xwayland"
        )
    return InputError(f"there is no display to open a window on ({cause}).\n{remedy}\n{HEADLESS_COMMAND}")


def _no_opengl(cause: str) -> InputError:
    remedy = LINUX_PACKAGES if LINUX else "Install your graphics card's driver."
    return InputError(f"OpenGL 2.1 is not available ({cause}).\n{remedy}\n{HEADLESS_COMMAND}")
