"""An animation resampled at evenly spaced times, so that any posture is one slerp between two rows of an array."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from game.animation.sampling import sample_channels
from game.animation.skeleton import ROTATION, SCALE, TRANSLATION, Skeleton
from game.formats.gltf.model import Animation, Channel, Indices
from game.maths.batch import Floats
from game.quat import TINY_ARC

FRAME_RATE = 60  # frames a second
FRAME_TOLERANCE = 0.01  # frames: a rounding error in a clip's length must not add a frame
MAX_JOINT_FRAMES = 60_000  # joints × frames, or 5 MB. A clip that would be larger gets a lower frame rate
MAX_SPARSE_FRAMES = 30
COLUMNS = {"translation": TRANSLATION, "rotation": ROTATION, "scale": SCALE}  # of a posture, by a channel's path


@dataclass(eq=False)
class Clip:
    """One animation, stored as two or more postures at evenly spaced times."""

    name: str
    seconds: float
    frames: Floats  # (frames, joints, 10). Each quaternion is in the same hemisphere as it was in the frame before

    def posture(self, fraction: float) -> Floats:
        """Return the posture at a fraction of the way through the clip. The fraction is clamped to 0..1."""
        position = min(max(fraction, 0.0), 1.0) * (len(self.frames) - 1)
        frame = min(int(position), len(self.frames) - 2)
        t = position - frame

        # slerp(a, b, t) = (a sin((1 - t) θ) + b sin(t θ)) / sin θ. This runs in every frame, so all the sines are
        # found by one numpy call, as three rows.
        angles = self._slerp_angles[frame]
        sines = np.sin(np.array(((1.0 - t,), (t,), (1.0,))) * angles)
        weights = sines[:2] / sines[2]
        terms = weights.take(_angle_indices(len(angles) - 1), axis=1)
        terms *= self.frames[frame : frame + 2]
        posture: Floats = terms[0] + terms[1]
        return posture

    def sparse_frames(self) -> Floats:
        """Return at most 30 evenly spaced frames, which are enough for measuring the clip."""
        return self.frames[:: len(self.frames) // MAX_SPARSE_FRAMES + 1]

    @cached_property
    def _slerp_angles(self) -> Floats:
        """The angle θ from each joint's quaternion to its next one, with shape (frames - 1, joints + 1).

        The extra angle in the last column is tiny. Slerp's weights for a tiny angle are those of lerp, so translations
        and scales use that one.
        """
        chords = np.linalg.norm(np.diff(self.frames[..., ROTATION], axis=0), axis=-1)
        angles = np.column_stack([2 * np.arcsin(chords / 2), np.zeros(len(chords))])
        return np.maximum(angles, TINY_ARC)


@cache
def _angle_indices(joint_count: int) -> Indices:
    """For each number in a posture, return the column of `Clip._slerp_angles` that it is interpolated with."""
    indices = np.full((joint_count, 10), joint_count)
    indices[:, ROTATION] = np.arange(joint_count)[:, None]
    return indices


def still(name: str, posture: Floats) -> Clip:
    """Make a clip that holds one posture for a second."""
    return Clip(name, 1.0, np.array([posture, posture]))


def channels_for(animation: Animation, skeleton: Skeleton) -> list[Channel]:
    """List the animation's channels that translate, rotate or scale a joint of the skeleton."""
    return [each for each in animation.channels if each.node in skeleton.joint_of and each.path in COLUMNS]


def resample(name: str, animation: Animation, skeleton: Skeleton) -> Clip:
    """Convert a glTF animation to a clip. Joints that it does not animate stay in their rest posture."""
    channels = channels_for(animation, skeleton)
    start = min((float(channel.times[0]) for channel in channels), default=0.0)
    end = max((float(channel.times[-1]) for channel in channels), default=0.0)
    wanted_steps = math.ceil((end - start) * FRAME_RATE - FRAME_TOLERANCE)
    steps = max(1, min(wanted_steps, MAX_JOINT_FRAMES // len(skeleton.names)))
    times = np.linspace(start, end, steps + 1)

    frames = np.tile(skeleton.rest, (len(times), 1, 1))
    for group in _group_by_keys(channels):
        joints = [skeleton.joint_of[channel.node] for channel in group]
        frames[:, joints, COLUMNS[group[0].path]] = sample_channels(group, times)
    return Clip(name, max(end - start, 1 / FRAME_RATE), align_hemispheres(frames))


def _group_by_keys(channels: list[Channel]) -> list[list[Channel]]:
    """Group the channels that can be sampled together. Exporters give most joints the same key times."""
    groups: dict[tuple[str, str, bytes], list[Channel]] = {}
    for channel in channels:
        key = (channel.path, channel.interpolation, channel.times.tobytes())
        groups.setdefault(key, []).append(channel)
    return list(groups.values())


def align_hemispheres(frames: Floats) -> Floats:
    """Negate quaternions in place, so that none has a negative dot product with the one before. Returns `frames`."""
    quats = frames[..., ROTATION]
    dot_products = (quats[1:] * quats[:-1]).sum(axis=-1, keepdims=True)
    signs = np.where(dot_products < 0.0, -1.0, 1.0)
    quats[1:] *= signs.cumprod(axis=0)  # negating one quaternion also changes its dot product with the next
    return frames
