"""Two things that pyglet's events get wrong on X11."""

from __future__ import annotations

import sys

from pyglet.window import BaseWindow


def pointer_pixels(window: BaseWindow, x: float, y: float) -> tuple[float, float]:
    """pyglet's mouse position as framebuffer pixels from the top left. On X11 alone it comes divided by the scale."""
    scale = window.scale if sys.platform == "linux" else 1.0
    return x * scale, (window.get_size()[1] - 1 - y) * scale


def forget_held_keys(window: BaseWindow) -> None:
    """pyglet misses releases while another window has the focus, and then takes the next press for a repeat."""
    getattr(window, "pressed_keys", set()).clear()
