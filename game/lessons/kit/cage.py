"""A wire box round a model, in which shear is easier to see than in the model itself."""

from __future__ import annotations

from functools import cache
from itertools import combinations, product

import numpy as np

from game.maths.batch import Floats


@cache
def cage(half_side: float = 0.8) -> Floats:
    """The twelve edges of a cube about the origin, as pairs of points."""
    pairs = np.array(list(combinations(product((-1.0, 1.0), repeat=3), 2)))
    edges: Floats = pairs[(pairs[:, 0] != pairs[:, 1]).sum(axis=1) == 1]
    return edges * half_side
