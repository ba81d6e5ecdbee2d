"""The mean of many rotations."""

from collections.abc import Sequence

import numpy as np

from game.quat import Quat, finite


def mean(turns: Sequence[Quat], weights: Sequence[float] | None = None) -> Quat:
    """The weighted mean of the rotations `turns`, as a unit quaternion with w ≥ 0. Signs and order do not matter.

    The mean is the unit q that maximises the weighted sum of (q · r)² over all the rotations r. Equally, it minimises
    the sum of sin²(θ / 2), where θ is the angle from q to r. The first sum is qᵀ M q, where M is the weighted sum of
    the outer products r rᵀ. So q is the eigenvector of M that has the largest eigenvalue.

    Rotations that balance exactly, such as two that are 180° apart, have many means. One of them is returned.
    There must be one weight for each rotation. Weights must not be negative, or all zero.
    """
    scaled_weights = _scaled_weights(len(turns), weights)
    rows = np.array([rotation.normalised() for rotation in turns])
    matrix = (rows.T * scaled_weights) @ rows  # the outer products: no signs left
    _, eigenvectors = np.linalg.eigh(matrix)  # largest last
    best = Quat(*eigenvectors[:, -1].tolist())
    return -best if best.w < 0 else best


def _scaled_weights(count: int, weights: Sequence[float] | None) -> list[float]:
    """The weights, checked and then divided by the largest one so that their sum cannot overflow."""
    given = [1.0] * count if weights is None else [finite(weight, "weight") for weight in weights]
    if count == 0 or len(given) != count:
        raise ValueError(f"a mean needs at least one rotation and a weight for each, not {count} and {len(given)}")
    largest = max(given)
    if min(given) < 0 or largest == 0:
        raise ValueError("weights must not be negative, or all zero")
    return [weight / largest for weight in given]
