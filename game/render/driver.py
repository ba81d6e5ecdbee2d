"""What the graphics driver is, what it supports, and a faster way to call it."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from functools import cache
from typing import Any

from OpenGL import GL, platform

from game.formats.errors import warn

SOFTWARE_RENDERERS = ("llvmpipe", "softpipe", "swrast", "software", "basic render")


def driver_name() -> str:
    """Return the renderer's name and its OpenGL version, which includes the driver's own version."""
    renderer = GL.glGetString(GL.GL_RENDERER).decode(errors="replace")
    version = GL.glGetString(GL.GL_VERSION).decode(errors="replace")
    return f"{renderer}, {version}"


@cache
def is_software() -> bool:
    """Return whether the processor draws the pictures, instead of a graphics card."""
    name = GL.glGetString(GL.GL_RENDERER).decode(errors="replace").lower()
    return any(word in name for word in SOFTWARE_RENDERERS)


@cache
def has_extension(name: str) -> bool:
    """Return whether the driver offers the OpenGL extension with this full name."""
    return name.encode() in GL.glGetString(GL.GL_EXTENSIONS).split()


def has_framebuffers() -> bool:
    """Return whether the driver can draw anywhere other than the window."""
    return has_extension("GL_ARB_framebuffer_object")


def accepts(attempt: Callable[[], object]) -> bool:
    """Call `attempt`, and return whether it caused no OpenGL error and left a complete framebuffer bound."""
    GL.glGetError()  # discard any earlier error
    try:
        attempt()
    except GL.GLError:  # raised only with SLERPCAM_GL_CHECKS
        return False
    if GL.glGetError():
        return False
    return bool(GL.glCheckFramebufferStatus(GL.GL_FRAMEBUFFER) == GL.GL_FRAMEBUFFER_COMPLETE)


@cache  # so that each warning is given only once
def warn_of_fallback(feature: str, consequence: str) -> None:
    """Tell the user that the driver refuses `feature`, and what the game does instead."""
    warn(f"the graphics driver refuses {feature}, so {consequence}.")


def raw_function(name: str, *argument_types: Any) -> Callable[..., None]:
    """Return the OpenGL function `name` without PyOpenGL's wrapper. `argument_types` are ctypes types.

    This is for calls that are made many times in each frame, where the wrapper takes longer to convert an array than
    the driver takes to use it. Pass an array as bytes or as an address.
    """

    @cache
    def look_up() -> Any:  # delayed until the first call, because on Windows it needs an OpenGL context
        library = platform.PLATFORM.GL
        prototype = platform.PLATFORM.functionTypeFor(library)(None, *argument_types)
        if hasattr(library, name):
            return prototype((name, library))
        return prototype(platform.PLATFORM.getExtensionProcedure(name.encode()))

    def call(*arguments: Any) -> None:
        look_up()(*arguments)

    return call


raw_glLoadMatrixf = raw_function("glLoadMatrixf", ctypes.c_void_p)  # takes the bytes of 16 column-major float32s
