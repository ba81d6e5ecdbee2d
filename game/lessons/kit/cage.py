"""A wireframe cube round a model. Shear is easier to see in the cube than in the model."""

from __future__ import annotations

from functools import cache
from itertools import combinations, product

import numpy as np

from game.maths.batch import Floats


@cache
def cage(half_side: float = 0.8) -> Floats:
    """Return the edges of a cube about the origin, as pairs of points in an array of shape (12, 2, 3)."""
    corners = product((-1.0, 1.0), repeat=3)
    pairs = np.array(list(combinations(corners, 2)))
    differing_coordinates = (pairs[:, 0] != pairs[:, 1]).sum(axis=1)
    edges: Floats = pairs[differing_coordinates == 1]
    return edges * half_side
