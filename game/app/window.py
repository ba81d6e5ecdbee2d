"""A pyglet window with an OpenGL 2.1 context. pyglet and OpenGL are imported late, once their options are set."""

from __future__ import annotations

import os
import re
import signal
import sys
from typing import TYPE_CHECKING, Any

from game.formats.errors import InputError

if TYPE_CHECKING:
    from pyglet.window import BaseWindow

TITLE = "slerpcam"
LINUX, MACOS, WINDOWS = (sys.platform.startswith(name) for name in ("linux", "darwin", "win32"))
HEADLESS_COMMAND = "To run with no window: python run_demo.py --headless --seconds 5 --trace trace.csv"
LINUX_PACKAGES = "On Debian or Ubuntu: sudo apt-get install libgl1 libglx-mesa0 libgl1-mesa-dri libegl1 libegl-mesa0"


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


def _configure(offscreen: bool) -> None:
    import pyglet

    pyglet.options.shadow_window = False
    pyglet.options.debug_gl = False
    if LINUX:
        pyglet.options.headless = offscreen
        os.environ["PYOPENGL_PLATFORM"] = "egl" if offscreen else "glx"
    if MACOS:  # importing this makes Ctrl-C end the process on the spot, with files half written
        handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
        import pyglet.app

        for number, handler in handlers.items():
            signal.signal(number, handler)
    import OpenGL

    OpenGL.ERROR_CHECKING = bool(os.environ.get("SLERPCAM_GL_CHECKS"))  # a glGetError after every call is slow


def _create(size: tuple[int, int], hidden: bool, vsync: bool) -> BaseWindow:
    import OpenGL.GL  # noqa: F401  (fails here, with our message, if there is no library)
    import pyglet.gl
    import pyglet.window

    class LegacyWindow(pyglet.window.Window):  # type: ignore[misc, valid-type, unused-ignore]
        """pyglet's own matrices live in a GLSL 3.30 program, which a 2.1 driver cannot compile. We need neither."""

        projection: Any = None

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
            if MACOS and event[0] == "on_mouse_motion":  # pyglet doubles it on a Retina screen, but not a drag
                event = (*event[:3], event[3] / self.scale, event[4] / self.scale)
            super().dispatch_event(*event)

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
    return LegacyWindow(
        *size, TITLE, resizable=not hidden, visible=not hidden, vsync=vsync, config=config, file_drops=not hidden
    )  # type: ignore[abstract, unused-ignore]


def _no_display(cause: str) -> InputError:
    return InputError(
        f"there is no display to open a window on ({cause}).\n"
        "Start it from a desktop, or for a virtual screen: sudo apt-get install xvfb libgl1 libgl1-mesa-dri\n"
        + HEADLESS_COMMAND
    )


def _no_opengl(cause: str) -> InputError:
    remedy = LINUX_PACKAGES if LINUX else "Install your graphics card's driver."
    return InputError(f"OpenGL 2.1 is not available ({cause}).\n{remedy}\n{HEADLESS_COMMAND}")
