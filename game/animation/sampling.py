"""The value of a keyframed channel at any time, as the glTF 2.0 specification defines it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from game.formats.gltf.model import Channel
from game.maths import batch
from game.maths.batch import Floats


def sample_channel(channel: Channel, time: ArrayLike) -> Floats:
    """One value of shape (width,), or a row for each of several times. Outside its keys a channel holds still."""
    return sample_channels([channel], time)[..., 0, :]


def sample_channels(channels: Sequence[Channel], time: ArrayLike) -> Floats:
    """Values of shape (..., channels, width), for channels that share their path, key times and interpolation."""
    channel = channels[0]
    times = np.asarray(channel.times, dtype=np.float64)
    values = np.stack([each.values for each in channels], axis=1, dtype=np.float64)
    moment = np.clip(time, times[0], times[-1])
    before = np.searchsorted(times, moment, side="right") - 1
    after = np.minimum(before + 1, len(times) - 1)
    span = times[after] - times[before]
    t = np.asarray((moment - times[before]) / np.where(span > 0.0, span, 1.0))[..., None]
    is_rotation = channel.path == "rotation"

    value: Floats
    if channel.interpolation == "STEP":
        value = values.take(before, axis=0)
    elif channel.interpolation == "CUBICSPLINE":
        value = _hermite(values[before], values[after], t[..., None], span[..., None, None])
        if is_rotation:  # a spline from q to -q passes through zero, which is no rotation at all
            value = np.where(value.any(axis=-1, keepdims=True), value, values[before][..., 1, :])
    elif is_rotation:
        value = batch.slerp(values[before], values[after], t)
    else:
        value = values[before] + (values[after] - values[before]) * t[..., None]
    return batch.normalise(value) if is_rotation else value


def _hermite(start: Floats, end: Floats, t: Floats, span: Floats) -> Floats:
    """Each key is an in-tangent, a value and an out-tangent. Tangents are per second, so the span scales them."""
    value: Floats = (
        (2 * t**3 - 3 * t**2 + 1) * start[..., 1, :]
        + (t**3 - 2 * t**2 + t) * span * start[..., 2, :]
        + (3 * t**2 - 2 * t**3) * end[..., 1, :]
        + (t**3 - t**2) * span * end[..., 0, :]
    )
    return value
