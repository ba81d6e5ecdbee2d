"""Classifying a clip as a walk, a run or something else, from the motion of its legs.

Distances are in leg lengths, so the model's size and units do not matter.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from game.animation.clip import Clip
from game.animation.humanoid import find_humanoid
from game.animation.joint_names import joints_named
from game.animation.matching import Motion
from game.animation.skeleton import ROTATION, SCALE, TRANSLATION, positions_of
from game.animation.skin import Skin
from game.maths.batch import Floats

MAX_FRAMES = 240  # a longer clip is measured from a sample of its frames
MIN_SECONDS = 0.15  # a shorter clip is a single pose, which exporters spread over a few frames
MIN_CHANGE = 1e-4  # a number in a posture that varies by less than this is constant

# A model with no legs is idle if it has no translation, and changes by less than these.
MAX_IDLE_SCALING = 0.1
MAX_IDLE_ROTATION = 0.1  # in a component of a quaternion: about 12°

MIN_REST_HIP_HEIGHT = 0.5  # a model whose hips are lower than this at rest was saved lying down
MIN_UPRIGHT_HIP_HEIGHT = 0.68  # as a fraction of their height at rest. On a chair, it is about a half
MAX_IDLE_FOOT_RANGE = 0.25
MAX_IDLE_JOINT_RANGE = 0.45

MAX_DETOUR = 1.5  # of the hips, from a straight line at a constant speed

MIN_STEP = 0.25  # how far each foot must get ahead of the other in a gait
MIN_GAIT_SPEED = 0.5  # leg lengths a second
MIN_MEAN_SEPARATION = 0.45  # of the feet, as a fraction of the step
MAX_LEAD_BIAS = 0.33  # how far one foot may lead on average, as a fraction of the mean separation
MIN_CORRELATED_RANGE = 1e-3  # a correlation with something that varies by less than this is only noise
BOUNCE_WEIGHT = 0.6
MIN_RUN_SCORE = 3.0  # recorded walks score from 1 to 2.7, and jogs and runs from 3.1 to 5

MIN_KNEE_OFFSET = 0.02  # a straighter knee does not show which way is forward
MIN_BACKWARD_EVIDENCE = 0.01


class _Leg(NamedTuple):
    hip: int
    knee: int | None  # None if the leg is a single bone
    end: int  # the joint that the foot is fixed to
    foot: Floats  # x, y, z, 1 in the space of `end`


class MotionClassifier:
    """Decides what the clips of one model do."""

    def __init__(self, skin: Skin) -> None:
        self._skeleton = skin.skeleton
        rest = self._skeleton.matrices(self._skeleton.rest)
        self._legs = _find_legs(skin, rest)  # two, or none
        self._leg_length = 0.0  # in the file's units
        self._rest_hip_height = 0.0  # above the feet, in the file's units
        if self._legs:
            hips, feet = self._hips_and_feet(rest[None])
            self._leg_length = float(np.linalg.norm(hips - feet, axis=-1).max())
            self._rest_hip_height = float((hips - feet)[..., 1].max())
            if self._rest_hip_height <= MIN_REST_HIP_HEIGHT * self._leg_length:
                self._legs = []

    def classify(self, clip: Clip) -> Motion:
        """Return what a clip of this model's skeleton appears to do."""
        skip = len(clip.frames) // MAX_FRAMES + 1
        frames = clip.frames[::skip]
        frame_seconds = clip.seconds * skip / (len(clip.frames) - 1)
        ranges = np.ptp(frames, axis=0)
        is_still = clip.seconds < MIN_SECONDS or ranges.max() < MIN_CHANGE
        if not self._legs:
            return "still" if is_still else _classify_without_legs(ranges)

        matrices = self._skeleton.matrices(frames)
        joints = positions_of(matrices) / self._leg_length
        hips, feet = (points / self._leg_length for points in self._hips_and_feet(matrices))
        hip_heights = (hips - feet)[..., 1].max(axis=1) * self._leg_length
        is_low = hip_heights < MIN_UPRIGHT_HIP_HEIGHT * self._rest_hip_height  # in each frame

        if _wanders(hips):
            return "wander"
        # Look for a gait first, because a cartoon may run with both knees high in most of its frames.
        if not is_still and not is_low.all():
            gait = self._find_gait(joints, hips, feet, frame_seconds)
            if gait is not None:
                return gait
        if is_low.mean() > 0.5:
            return "low"
        if is_still:
            return "still"
        feet_stay = np.ptp(feet, axis=0).max() < MAX_IDLE_FOOT_RANGE
        body_stays = np.ptp(joints, axis=0).max() < MAX_IDLE_JOINT_RANGE
        return "idle" if feet_stay and body_stays else "other"

    def _hips_and_feet(self, matrices: Floats) -> tuple[Floats, Floats]:
        """Return the positions of the hips and of the feet, each with shape (frames, 2, 3), in the file's units."""
        hips = positions_of(matrices)[:, [leg.hip for leg in self._legs]]
        feet = np.stack([matrices[:, leg.end, :3] @ leg.foot for leg in self._legs], axis=1)
        return hips, feet

    def _find_gait(self, joints: Floats, hips: Floats, feet: Floats, frame_seconds: float) -> Motion | None:
        """Return "walk", "run" or "back" if the feet keep passing each other. In a dance they do so only sometimes."""
        across = (hips[:, 0] - hips[:, 1]).mean(axis=0) * (1.0, 0.0, 1.0)
        hip_width = np.linalg.norm(across)
        if hip_width > 0.0:
            across /= hip_width
        ahead = np.cross(across, (0.0, 1.0, 0.0))  # or behind, because the first leg may be on either side

        between_feet = feet[:, 0] - feet[:, 1]
        lead = between_feet @ ahead  # how far the first foot is ahead of the second, in each frame
        separation = np.abs(lead)
        step = min(lead.max(), -lead.min())
        speed = np.abs(np.diff(lead)).mean() / 2 / frame_seconds
        is_continuous = separation.mean() > MIN_MEAN_SEPARATION * step
        is_balanced = abs(lead.mean()) < MAX_LEAD_BIAS * separation.mean()
        is_sideways = np.ptp(between_feet @ across) > step
        if step < MIN_STEP or speed < MIN_GAIT_SPEED or is_sideways or not (is_continuous and is_balanced):
            return None
        if self._goes_backwards(joints, hips, feet, ahead):
            return "back"

        # When the feet are furthest apart, a walker's hips are lowest. A runner's are highest, in mid-air.
        hip_heights = hips[..., 1].mean(axis=1)
        bounce = 0.0
        if min(np.ptp(hip_heights), np.ptp(separation)) > MIN_CORRELATED_RANGE:
            bounce = np.corrcoef(separation, hip_heights)[0, 1]
        foot_lift = np.abs(between_feet[:, 1]).max()
        score = speed + foot_lift + BOUNCE_WEIGHT * bounce
        return "run" if score > MIN_RUN_SCORE else "walk"

    def _goes_backwards(self, joints: Floats, hips: Floats, feet: Floats, ahead: Floats) -> bool:
        """Return whether the legs are more folded as they swing backward. The knees show which way is forward."""
        knees = [leg.knee for leg in self._legs if leg.knee is not None]
        if not knees:
            return False
        knee_offset = ((joints[:, knees] - (hips + feet) / 2) @ ahead).mean()
        lead = (feet[:, 0] - feet[:, 1]) @ ahead
        forward_swing = np.diff(lead) * np.sign(knee_offset)  # of the first leg, from each frame to the next
        spans = np.linalg.norm(hips - feet, axis=-1)
        folding = spans[:, 1] - spans[:, 0]  # how much shorter the first leg is than the second
        forward_evidence = (forward_swing * (folding[1:] + folding[:-1])).sum()
        return bool(abs(knee_offset) > MIN_KNEE_OFFSET and forward_evidence < -MIN_BACKWARD_EVIDENCE)


def _wanders(hips: Floats) -> bool:
    """Return whether the hips, with shape (frames, 2, 3), stray too far for their root motion to be removed."""
    path = hips.mean(axis=1)[:, [0, 2]]
    straight_path = np.linspace(path[0], path[-1], len(path))
    return bool(np.linalg.norm(path - straight_path, axis=1).max() > MAX_DETOUR)


def _classify_without_legs(ranges: Floats) -> Motion:
    """Classify a clip that moves, given how much each number in its postures varies."""
    is_slight = (
        ranges[:, TRANSLATION].max() < MIN_CHANGE
        and ranges[:, SCALE].max() < MAX_IDLE_SCALING
        and ranges[:, ROTATION].max() < MAX_IDLE_ROTATION
    )
    return "idle" if is_slight else "unknown"


def _find_legs(skin: Skin, rest: Floats) -> list[_Leg]:
    """Return two legs, or none. An animal's legs are not used, because it might gallop, creep or fly."""
    body = find_humanoid(skin.skeleton)
    if body and body.legs:
        if not body.is_on_two_legs():
            return []
        ankle = np.array([0.0, 0.0, 0.0, 1.0])
        return [_Leg(leg.root, leg.middle, leg.end, ankle) for leg in body.legs]

    # A toy's leg is a single bone, which ends on the ground beneath its hip.
    hips = joints_named(skin.skeleton, {"leg", "thigh"})
    if len(hips) != 2:
        return []
    ground = skin.points(skin.skeleton.rest)[:, 1].min()
    legs = []
    for hip in hips:
        x, _, z = positions_of(rest[hip])
        foot = np.linalg.pinv(rest[hip]) @ (x, ground, z, 1.0)
        legs.append(_Leg(hip, None, hip, foot))
    return legs
