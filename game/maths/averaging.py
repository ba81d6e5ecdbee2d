"""The mean of many rotations."""

from collections.abc import Sequence

import numpy as np

from game.quat import Quat, finite


def mean(turns: Sequence[Quat], weights: Sequence[float] | None = None) -> Quat:
    """The unit q, with w ≥ 0, that makes the weighted sum of (q · turn)² largest. Signs and order do not matter.

    That is the least sum of sin²(θ / 2), where θ is the angle to each turn. Turns that balance exactly, such as two
    that are 180° apart, have many such q, and one of them is given.
    """
    shares = _shares(len(turns), weights)
    rows = np.array([turn.normalised() for turn in turns])
    matrix = (rows.T * shares) @ rows  # the sum of outer products: no signs left
    _, eigenvectors = np.linalg.eigh(matrix)  # largest last
    best = Quat(*eigenvectors[:, -1].tolist())
    return -best if best.w < 0 else best


def _shares(count: int, weights: Sequence[float] | None) -> list[float]:
    """The weights, scaled so that their sum cannot overflow."""
    given = [1.0] * count if weights is None else [finite(weight, "weight") for weight in weights]
    if count == 0 or len(given) != count:
        raise ValueError(f"a mean needs at least one rotation and a weight for each, not {count} and {len(given)}")
    largest = max(given)
    if min(given) < 0 or largest == 0:
        raise ValueError("weights must not be negative, or all zero")
    return [weight / largest for weight in given]
