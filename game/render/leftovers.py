"""Detecting whether the window still holds the last frame, so that only what has changed needs to be drawn.

A software renderer shows a frame by copying it, so the frame stays in the back buffer. OpenGL does not promise that,
and resizing the window loses the frame. So each frame marks its corner pixel, too faintly to see, and the next frame
checks that the mark is still there.
"""

from __future__ import annotations

from typing import ClassVar

from OpenGL import GL

from game.render.diagrams import wipe
from game.render.sketch import Box, Rgba

CORNER_PIXEL: Box = (0, 0, 1, 1)


class RetainedFrame:
    """Tells whether the last frame that its owner drew is still in the window."""

    _last_to_mark: ClassVar[RetainedFrame | None] = None  # the game and the lessons each have one, but share the window

    def __init__(self) -> None:
        self._frame_count = 0
        self._marked_pixel = b""  # the corner pixel's red, green and blue
        self._page: object = None

    def is_in_window(self, page: object) -> bool:
        """Return whether the window holds the last marked frame, and that frame showed the same `page`.

        `page` is any value that changes when the whole window must be redrawn. None always forces a redraw.
        """
        last_page = self._page
        self._page = page
        if page is None or page != last_page or RetainedFrame._last_to_mark is not self:
            return False
        pixel = bytes(GL.glReadPixels(*CORNER_PIXEL, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE))
        return pixel[:3] == self._marked_pixel

    def mark(self, background: Rgba) -> None:
        """Mark the frame that has just been drawn, whose corner has the colour `background`."""
        RetainedFrame._last_to_mark = self
        self._frame_count += 1
        # The lowest bits of red, green and blue count the frames, so an older frame is not mistaken for this one.
        levels = []
        for channel in range(3):
            counter_bit = (self._frame_count >> channel) & 1
            levels.append(round(255 * background[channel]) ^ counter_bit)
        self._marked_pixel = bytes(levels)
        red, green, blue = levels
        wipe(CORNER_PIXEL, (red / 255, green / 255, blue / 255, 1.0))
