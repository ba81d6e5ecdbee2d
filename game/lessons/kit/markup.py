"""The markup that colours part of a title, a note or a table cell."""

from __future__ import annotations

from game.ui.theme import Ink


def in_colour(colour: Ink, text: str) -> str:
    """Return `text` marked to be drawn in `colour`. For example, in_colour("blue", "q") is "{blue:q}"."""
    return "{" + colour + ":" + text + "}"
