"""The value of a keyframed channel at any time, as the glTF 2.0 specification defines it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from game.formats.gltf.model import Channel
from game.maths import batch
from game.maths.batch import Floats

# The three parts of each key of a cubic spline.
_IN_TANGENT = 0
_VALUE = 1
_OUT_TANGENT = 2


def sample_channel(channel: Channel, time: ArrayLike) -> Floats:
    """Return the channel's value, of shape (width,), at a time in seconds. An array of times gives a row for each.

    Before its first key and after its last, a channel keeps the value of that key.
    """
    return sample_channels([channel], time)[..., 0, :]


def sample_channels(channels: Sequence[Channel], time: ArrayLike) -> Floats:
    """Sample several channels at once, giving an array of shape (..., channels, width).

    The channels must all have the same path, key times and interpolation.
    """
    channel = channels[0]
    is_rotation = channel.path == "rotation"
    times = np.asarray(channel.times, dtype=np.float64)
    values = np.stack([each.values for each in channels], axis=1, dtype=np.float64)

    # Find the keys on each side of the time, and the fraction t of the way from one to the other.
    clamped_time = np.clip(time, times[0], times[-1])
    before = np.searchsorted(times, clamped_time, side="right") - 1
    after = np.minimum(before + 1, len(times) - 1)
    span = times[after] - times[before]
    t = np.asarray((clamped_time - times[before]) / np.where(span > 0.0, span, 1.0))[..., None]

    value: Floats
    if channel.interpolation == "STEP":
        value = values.take(before, axis=0)
    elif channel.interpolation == "CUBICSPLINE":
        value = _hermite(values[before], values[after], t[..., None], span[..., None, None])
        if is_rotation:  # a spline from q to -q passes through zero, which cannot be normalised
            is_nonzero = value.any(axis=-1, keepdims=True)
            value = np.where(is_nonzero, value, values[before][..., _VALUE, :])
    elif is_rotation:
        value = batch.slerp(values[before], values[after], t)
    else:
        value = values[before] + (values[after] - values[before]) * t[..., None]
    return batch.normalise(value) if is_rotation else value


def _hermite(start: Floats, end: Floats, t: Floats, span: Floats) -> Floats:
    """Evaluate the cubic Hermite spline between two keys. Tangents are per second, so `span` scales them."""
    value: Floats = (
        (2 * t**3 - 3 * t**2 + 1) * start[..., _VALUE, :]
        + (t**3 - 2 * t**2 + t) * span * start[..., _OUT_TANGENT, :]
        + (3 * t**2 - 2 * t**3) * end[..., _VALUE, :]
        + (t**3 - t**2) * span * end[..., _IN_TANGENT, :]
    )
    return value
