"""The Crypt's lighting and furnishings. None of it is solid, so it can change without affecting replays or saves."""

from __future__ import annotations

from tools.crypt.decor import landmarks, passages, rooms
from tools.crypt.decor.looks import Look

# One for each room after the first.
PICTURES = (
    landmarks.twisted_band,
    landmarks.two_arcs,
    landmarks.kaleidoscope,
    landmarks.globe,
    landmarks.turning_cube,
)


def _looks() -> list[Look]:
    first, *later = rooms.PUZZLE_ROOMS
    looks = [rooms.WAY_IN, first]
    for index, (crossing, room, picture) in enumerate(zip(passages.CROSSINGS, later, PICTURES, strict=True)):
        looks += [crossing, passages.corner_before(room, -1 if index % 2 else 1, picture), room]
    return [*looks, rooms.HEART]


LOOKS = _looks()  # in the order of the Crypt's places
