"""What the graphics driver is and offers, and a short cut to it."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from OpenGL import GL, platform

from game.formats.errors import warn


@cache
def is_software() -> bool:
    """Whether the processor is doing the graphics card's work."""
    name = GL.glGetString(GL.GL_RENDERER).decode(errors="replace").lower()
    return any(word in name for word in ("llvmpipe", "softpipe", "swrast", "software", "basic render"))


@cache
def has_extension(name: str) -> bool:
    return name.encode() in GL.glGetString(GL.GL_EXTENSIONS).split()


def has_framebuffers() -> bool:
    return has_extension("GL_ARB_framebuffer_object")


def accepts(attempt: Callable[[], object]) -> bool:
    """Whether the driver takes these calls with no error, and the framebuffer that they leave bound is complete."""
    GL.glGetError()  # an older one is not theirs
    try:
        attempt()
    except GL.GLError:  # raised only with SLERPCAM_GL_CHECKS
        return False
    return not GL.glGetError() and GL.glCheckFramebufferStatus(GL.GL_FRAMEBUFFER) == GL.GL_FRAMEBUFFER_COMPLETE


@cache
def step_down(refused: str, outcome: str) -> None:
    """Says so once."""
    warn(f"the graphics driver refuses {refused}, so {outcome}.")


def unwrapped(name: str, *types: Any) -> Callable[..., None]:
    """A function that takes a plain address. PyOpenGL would spend longer on the array than the driver does."""

    @cache
    def find() -> Any:  # on Windows, only once there is a context
        library = platform.PLATFORM.GL
        place = (name, library) if hasattr(library, name) else platform.PLATFORM.getExtensionProcedure(name.encode())
        return platform.PLATFORM.functionTypeFor(library)(None, *types)(place)

    return lambda *arguments: find()(*arguments)
