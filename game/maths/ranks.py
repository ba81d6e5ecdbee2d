"""numpy's own median and quantile import its masked arrays, which takes longer than standing the explorer up."""

from __future__ import annotations

import numpy as np

from game.maths.batch import Floats


def quantile(values: Floats, share: float) -> float:
    """Of one or more numbers, the value that this share of them lie below."""
    return float(np.interp(share * (len(values) - 1), np.arange(len(values)), np.sort(values)))


def median(values: Floats) -> float:
    return quantile(values, 0.5)
