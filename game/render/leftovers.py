"""Whether the window still holds the last frame, so that only what has changed need be drawn.

A software renderer shows a frame by copying it, and so keeps it. OpenGL does not promise that, and a resized window
loses it. So each frame signs the corner pixel, too faintly to see, and the next one looks for the signature.
"""

from __future__ import annotations

from typing import ClassVar

from OpenGL import GL

from game.render.diagrams import wipe
from game.render.sketch import Rgba

CORNER = (0, 0, 1, 1)


class Leftovers:
    _last_to_sign: ClassVar[Leftovers | None] = None

    def __init__(self) -> None:
        self._frames, self._signature = 0, b""
        self._page: object = None

    def are_there(self, page: object) -> bool:
        """Never after a frame of another `page`, which stands for whatever needs the whole window redrawn."""
        before, self._page = self._page, page
        if page is None or page != before or Leftovers._last_to_sign is not self:
            return False
        return bytes(GL.glReadPixels(*CORNER, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE))[:3] == self._signature

    def sign(self, background: Rgba) -> None:
        """The lowest bits of red, green and blue count the frames, so that an older frame will not pass."""
        Leftovers._last_to_sign = self
        self._frames += 1
        self._signature = bytes(round(255 * background[part]) ^ (self._frames >> part & 1) for part in range(3))
        red, green, blue = (part / 255 for part in self._signature)
        wipe(CORNER, (red, green, blue, 1.0))
