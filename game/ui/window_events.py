"""Putting pyglet's events in our terms."""

from __future__ import annotations

from pyglet.window import BaseWindow


def pointer_pixels(window: BaseWindow, x: float, y: float) -> tuple[float, float]:
    """pyglet's mouse position as framebuffer pixels from the top left. It counts in those on every system."""
    return x, window.get_size()[1] - 1 - y


def forget_held_keys(window: BaseWindow) -> None:
    """pyglet misses releases while another window has the focus, and then takes the next press for a repeat."""
    getattr(window, "pressed_keys", set()).clear()
