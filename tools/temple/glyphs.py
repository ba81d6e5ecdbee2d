"""The eight signs of Hamilton's formula, as pen strokes. A small letter is one unit high."""

from __future__ import annotations

import numpy as np

from tools.temple.finishes import RELIC_COLOURS, Finish
from tools.temple.shapes import Span, tube
from tools.temple.site import Site

FORMULA = "i²=j²=k²=ijk=−1"

_DOT = [(0.28, 1.24), (0.32, 1.4)]
GLYPHS: dict[str, tuple[float, list[list[Span]]]] = {  # the width, and the strokes
    "i": (0.62, [[(0.02, 0.82), (0.2, 0.95), (0.27, 0.85), (0.15, 0.15), (0.24, 0.02), (0.46, 0.16)], _DOT]),
    "j": (0.6, [[(0.04, 0.82), (0.22, 0.95), (0.3, 0.85), (0.17, -0.15), (0.04, -0.36), (-0.16, -0.32)], _DOT]),
    "k": (0.88, [[(0.22, 1.42), (0.06, 0.0)], [(0.7, 0.95), (0.13, 0.44)], [(0.3, 0.58), (0.55, 0.06), (0.74, 0.08)]]),
    "²": (
        0.6,
        [
            [(0.04, 1.3), (0.13, 1.44), (0.3, 1.45), (0.38, 1.3), (0.27, 1.13), (0.04, 0.93)],
            [(0.04, 0.92), (0.42, 0.92)],
        ],
    ),
    "=": (1.2, [[(0.2, 0.34), (0.9, 0.34)], [(0.2, 0.7), (0.9, 0.7)]]),
    "−": (0.8, [[(0.05, 0.52), (0.62, 0.52)]]),
    "1": (0.6, [[(0.02, 1.1), (0.32, 1.38)], [(0.32, 1.38), (0.28, 0.02)], [(0.02, 0.02), (0.56, 0.02)]]),
}


def write(site: Site, finish: Finish, text: str, size: float, coloured: bool = False, weight: float = 0.1) -> None:
    """Raised lettering, centred on the origin and read from +Z. If `coloured`, i, j and k match their relics."""
    left = -sum(GLYPHS[sign][0] for sign in text) / 2 + 0.06
    for sign in text:
        width, strokes = GLYPHS[sign]
        ink = finish.tinted(RELIC_COLOURS[sign]) if coloured and sign in RELIC_COLOURS else finish
        radius = weight * size * (0.7 if sign == "²" else 1.0)
        for stroke in strokes:
            path = np.array([(x + left, y - 0.55, 0.0) for x, y in stroke]) * size
            first, last = (
                end + (end - by) / np.linalg.norm(end - by) * radius * 0.7 for end, by in (path[:2], path[:-3:-1])
            )
            tube(site, ink, [first, *path, last], [0.0, *[radius] * len(path), 0.0])
        left += width
