"""Helpers for pyglet's window events."""

from __future__ import annotations

from pyglet.window import BaseWindow


def pointer_pixels(window: BaseWindow, x: float, y: float) -> tuple[float, float]:
    """Convert pyglet's mouse position to pixels from the top left. pyglet uses framebuffer pixels on every system."""
    _, height = window.get_size()
    return x, height - 1 - y


def forget_held_keys(window: BaseWindow) -> None:
    """Clear pyglet's record of held keys.

    pyglet misses a release while another window has the focus, and would then treat the next press as a repeat.
    """
    getattr(window, "pressed_keys", set()).clear()
