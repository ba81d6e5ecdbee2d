"""The median and other quantiles. numpy's own versions import its masked arrays, which slows the game's start."""

from __future__ import annotations

import numpy as np

from game.maths.batch import Floats


def quantile(values: Floats, share: float) -> float:
    """The value below which the fraction `share`, from 0 to 1, of `values` lies. There must be at least one value."""
    rank = share * (len(values) - 1)
    return float(np.interp(rank, np.arange(len(values)), np.sort(values)))


def median(values: Floats) -> float:
    """The middle one of `values`, or the mean of the middle two."""
    return quantile(values, 0.5)
