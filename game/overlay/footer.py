"""Draws the bottom edge of the window: a notice at the left, the keys at the right, and a prompt above them.

They stay at the edge, so that they cover neither the character nor a puzzle. Sizes are in the pen's units.
"""

from __future__ import annotations

from collections.abc import Sequence

from game.overlay.hud import LEAST_ROOM, MARGIN
from game.overlay.key_help import KeyHint
from game.ui.pen import GOLD, SHADE, Pen, faded

KEY_TEXT = 15
PROMPT_TEXT = 21
NOTICE_TEXT = 21
PADDING = 9  # between text and the edge of its box
GAP = 8  # between boxes
NARROWEST_NOTICE = 420  # With less room than this beside the keys, a notice goes above them.


def draw_footer(pen: Pen, notice: str, prompt: KeyHint | None, keys: Sequence[KeyHint], text_size: float) -> None:
    """Draw whichever of the three are given. `text_size` is the user's scale factor."""
    pen = pen.zoomed(text_size, *LEAST_ROOM)
    bottom = pen.height - MARGIN + GAP / 2
    top = bottom  # of everything that has been drawn so far
    keys_left = pen.width - MARGIN
    for row in _rows_from_the_bottom(pen, keys):
        left = pen.width - MARGIN - sum(_widths(pen, row, KEY_TEXT))
        top = _draw_keys(pen, row, left, top, KEY_TEXT) - GAP
        keys_left = min(keys_left, left)

    if notice:
        room = keys_left - GAP - MARGIN
        if room < NARROWEST_NOTICE:
            room = pen.width - 2 * MARGIN
            bottom = top
        top = min(top, _draw_notice(pen, notice, room, bottom) - GAP)
    if prompt:
        left = (pen.width - sum(_widths(pen, [prompt], PROMPT_TEXT))) / 2
        _draw_keys(pen, [prompt], left, top, PROMPT_TEXT)


def _rows_from_the_bottom(pen: Pen, keys: Sequence[KeyHint]) -> list[Sequence[KeyHint]]:
    if not keys:
        return []
    if sum(_widths(pen, keys, KEY_TEXT)) < pen.width - 2 * MARGIN:
        return [keys]
    half = len(keys) // 2
    return [keys[half:], keys[:half]]


def _widths(pen: Pen, keys: Sequence[KeyHint], size: float) -> list[float]:
    widths = []
    for key, meaning in keys:
        key_width = pen.keycap_width(key, size) if key else 4
        widths.append(key_width + pen.measure(meaning, size).width + 22)
    return widths


def _draw_keys(pen: Pen, keys: Sequence[KeyHint], left: float, bottom: float, size: float) -> float:
    """Draw a row of keys, each followed by its meaning. Return the y of its top."""
    widths = _widths(pen, keys, size)
    top = bottom - size - 2 * PADDING
    pen.box((left, top), (sum(widths), size + 2 * PADDING), faded(SHADE, 0.72))
    for (key, meaning), width in zip(keys, widths, strict=True):
        key_width = 0.0
        if key:
            key_width = pen.keycap((left + 7, top + 6), key, size)
        pen.text((left + 13 + key_width, top + PADDING), meaning, size)
        left += width
    return top


def _draw_notice(pen: Pen, text: str, room: float, bottom: float) -> float:
    """Draw a message at the left, no wider than `room`. Return the y of its top."""
    wrap = room - 3 * PADDING
    width, height = pen.measure(text, NOTICE_TEXT, "bold", wrap)
    top = bottom - height - 2 * PADDING
    pen.box((MARGIN, top), (width + 3 * PADDING, height + 2 * PADDING), faded(SHADE, 0.88))
    pen.text((MARGIN + 1.5 * PADDING, top + PADDING), text, NOTICE_TEXT, GOLD, "bold", wrap=wrap)
    return top
