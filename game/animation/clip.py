"""An animation resampled at even times, so that a whole posture is two rows of an array and one slerp."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from game.animation.sampling import sample_channels
from game.animation.skeleton import ROOT, ROTATION, SCALE, TRANSLATION, Skeleton
from game.formats.gltf.model import Animation, Channel, Indices
from game.maths.batch import Floats
from game.maths.ranks import median
from game.quat import TINY_ARC

FRAME_RATE = 60
MOST_JOINT_FRAMES = 60_000  # a very long clip on a very large skeleton is sampled more thinly: 5 MB at most
HIGHEST_SPRING = 0.15  # metres by which the hips may rise in a jumping clip
FURTHEST_ASIDE = 0.5  # metres from where the figure stands, at the ends of a clip
COLUMNS = {"translation": TRANSLATION, "rotation": ROTATION, "scale": SCALE}


@dataclass(eq=False)
class Clip:
    name: str
    seconds: float
    frames: Floats  # (two or more, joints, 10); each quaternion is on the same side of the sphere as the one before

    def posture(self, fraction: float) -> Floats:
        """The posture at a fraction of the way through. It holds still before 0 and after 1."""
        place = min(max(fraction, 0.0), 1.0) * (len(self.frames) - 1)
        frame = min(int(place), len(self.frames) - 2)
        t, arcs = place - frame, self._arcs[frame]
        sines = np.sin(np.array(((1.0 - t,), (t,), (1.0,))) * arcs)
        weights = (sines[:2] / sines[2]).take(_arc_of_each_number(len(arcs) - 1), axis=1)
        weights *= self.frames[frame : frame + 2]
        posture: Floats = weights[0] + weights[1]
        return posture

    def thinned(self) -> Floats:
        """Enough frames to measure it by."""
        return self.frames[:: len(self.frames) // 30 + 1]

    @cached_property
    def _arcs(self) -> Floats:
        """Slerp's angles, found once for each joint. The last is tiny, so its weights are lerp's."""
        chords = np.linalg.norm(np.diff(self.frames[..., ROTATION], axis=0), axis=-1)
        return np.maximum(np.column_stack([2 * np.arcsin(chords / 2), np.zeros(len(chords))]), TINY_ARC)


@cache
def _arc_of_each_number(joints: int) -> Indices:
    """Of a posture: a quaternion takes its joint's, and translations and scales take the last."""
    arcs = np.full((joints, 10), joints)
    arcs[:, ROTATION] = np.arange(joints)[:, None]
    return arcs


def still(name: str, posture: Floats) -> Clip:
    return Clip(name, 1.0, np.array([posture, posture]))


def channels_for(animation: Animation, skeleton: Skeleton) -> list[Channel]:
    return [each for each in animation.channels if each.node in skeleton.joint_of and each.path in COLUMNS]


def resample(name: str, animation: Animation, skeleton: Skeleton) -> Clip:
    channels = channels_for(animation, skeleton)
    start = min((float(channel.times[0]) for channel in channels), default=0.0)
    end = max((float(channel.times[-1]) for channel in channels), default=0.0)
    steps = max(1, min(math.ceil((end - start) * FRAME_RATE - 0.01), MOST_JOINT_FRAMES // len(skeleton.names)))
    times = np.linspace(start, end, steps + 1)
    frames = np.tile(skeleton.rest, (len(times), 1, 1))
    alike: dict[tuple[str, str, bytes], list[Channel]] = {}  # exporters key most joints at the same times
    for channel in channels:
        alike.setdefault((channel.path, channel.interpolation, channel.times.tobytes()), []).append(channel)
    for (path, _, _), group in alike.items():
        frames[:, [skeleton.joint_of[channel.node] for channel in group], COLUMNS[path]] = sample_channels(group, times)
    return Clip(name, max(end - start, 1 / FRAME_RATE), keep_to_one_side(frames))


def keep_to_one_side(frames: Floats) -> Floats:
    """Flip quaternions in place, so that each is on the same side of the sphere as the one before."""
    turns = frames[..., ROTATION]
    turns[1:] *= np.where((turns[1:] * turns[:-1]).sum(axis=-1, keepdims=True) < 0.0, -1.0, 1.0).cumprod(axis=0)
    return frames


def remove_root_motion(clip: Clip, skeleton: Skeleton, vertical: bool) -> Floats:
    """Keep a clip on the spot, because the game moves the body. Returns the travel taken out, in the figure's space.

    Whichever joints carry the travel lose a steady drift, so the sway and bounce on top of it survive.
    """
    first, last = skeleton.matrices(clip.frames[[0, -1]])
    ramp = np.linspace(0.0, 1.0, len(clip.frames))[:, None]
    travel, covered = np.zeros(3), 0
    for joint in _carriers(clip):
        if joint < covered:
            continue
        drift = (last[joint, :3, 3] - first[joint, :3, 3]) * (1.0, float(vertical), 1.0)
        if np.linalg.norm(drift) > 0.2:  # metres: less is a shift of weight
            parent = first[skeleton.parents[joint], :3, :3]
            clip.frames[:, joint, TRANSLATION] -= ramp * (np.linalg.pinv(parent) @ drift)
            travel, covered = drift, skeleton.branches[joint].stop
    return travel


def recentre(clip: Clip, skeleton: Skeleton, standing: Floats) -> None:
    """A clip cut from a long recording may take place far from the origin."""
    places = skeleton.matrices(np.array([standing, clip.frames[0], clip.frames[-1]]))[:, 1:, :3, 3]
    x, _, z = (places[1:].mean(axis=0) - places[0]).T
    aside = np.array([median(x), 0.0, median(z)])
    if np.linalg.norm(aside) > FURTHEST_ASIDE:
        clip.frames[:, ROOT, TRANSLATION] -= aside


def remove_leap(clip: Clip, skeleton: Skeleton, standing: Floats) -> None:
    """A clip that jumps by itself would add its height to the game's."""
    hips = max(_carriers(clip), key=skeleton.size_of, default=ROOT)
    rise = skeleton.matrices(clip.frames)[:, hips, 1, 3] - skeleton.matrices(standing)[hips, 1, 3]
    clip.frames[:, ROOT, 1] -= np.maximum(rise - HIGHEST_SPRING, 0.0)


def _carriers(clip: Clip) -> list[int]:
    """The joints that the clip moves, and doesn't only turn."""
    spans = np.ptp(clip.frames[..., TRANSLATION], axis=0).max(axis=1)
    return [int(joint) for joint in np.flatnonzero(spans > 1e-3 * spans.max())]
