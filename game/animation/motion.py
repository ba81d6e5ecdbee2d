"""What a clip does, judged by watching its legs. Lengths are in legs, so size and units don't matter."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from game.animation.clip import Clip
from game.animation.humanoid import Humanoid, find_humanoid
from game.animation.limbs import named
from game.animation.matching import Motion
from game.animation.skeleton import ROTATION, SCALE, TRANSLATION
from game.animation.skin import Skin
from game.maths.batch import Floats

MOST_FRAMES = 240
SHORTEST = 0.15  # seconds: exporters spread a single pose over a few frames
LOWEST_STANCE = 0.68  # of the hips' height at rest. On a chair it is about a half
SHORTEST_STEP = 0.25  # by which each foot gets ahead of the other
FURTHEST_SHUFFLE, FURTHEST_SWAY = 0.25, 0.45  # how far a foot, and any joint, may stray in an idle
SLIGHT_TURN = 0.1  # between quaternions: about 12 degrees
UPRIGHT_TRUNK = 0.75  # the cosine of its lean
SLOWEST_WALK = 0.5  # legs a second
RUNNING_VIGOUR = 3.0  # recorded walks score from 1 to 2.7, and jogs and runs from 3.1 to 5


class Leg(NamedTuple):
    hip: int
    knee: int | None
    end: int
    foot: Floats  # a point in the space of `end`, with a 1 after it


class Watcher:
    def __init__(self, skin: Skin) -> None:
        self._skeleton = skin.skeleton
        rest = self._skeleton.matrices(self._skeleton.rest)
        self._legs = _find_legs(skin, rest)
        if self._legs:
            hips, feet = self._ends(rest[None])
            self._length = float(np.linalg.norm(hips - feet, axis=-1).max())
            self._stance = float((hips - feet)[..., 1].max())
            if self._stance <= 0.5 * self._length:  # it was saved lying down, so there is no telling
                self._legs = []

    def motion_of(self, clip: Clip) -> Motion:
        skip = len(clip.frames) // MOST_FRAMES + 1
        frames, frame_seconds = clip.frames[::skip], clip.seconds * skip / (len(clip.frames) - 1)
        changes = np.ptp(frames, axis=0)
        is_still = clip.seconds < SHORTEST or changes.max() < 1e-4
        if not self._legs:
            only_turns = changes[:, TRANSLATION].max() < 1e-4 and changes[:, SCALE].max() < 0.1
            is_slight = only_turns and changes[:, ROTATION].max() < SLIGHT_TURN
            return "still" if is_still else "idle" if is_slight else "unknown"
        matrices = self._skeleton.matrices(frames)
        hips, feet = (points / self._length for points in self._ends(matrices))
        is_low = (hips - feet)[..., 1].max(axis=1) * self._length < LOWEST_STANCE * self._stance
        # A cartoon may run with its knees high for most of the time.
        if not (is_still or is_low.all()) and (gait := self._gait(matrices, hips, feet, frame_seconds)):
            return gait
        if is_low.mean() > 0.5:
            return "low"
        if is_still:
            return "still"
        joints = matrices[..., :3, 3] / self._length
        is_calm = np.ptp(feet, axis=0).max() < FURTHEST_SHUFFLE and np.ptp(joints, axis=0).max() < FURTHEST_SWAY
        return "idle" if is_calm else "other"

    def _ends(self, matrices: Floats) -> tuple[Floats, Floats]:
        """The hips and the feet, each (frames, 2, 3)."""
        feet = np.stack([matrices[:, leg.end, :3] @ leg.foot for leg in self._legs], axis=1)
        return matrices[..., :3, 3][:, [leg.hip for leg in self._legs]], feet

    def _gait(self, matrices: Floats, hips: Floats, feet: Floats, frame_seconds: float) -> Motion | None:
        """In a gait the feet pass each other all the time, fore and aft. In a dance they do so now and then."""
        across = (hips[:, 0] - hips[:, 1]).mean(axis=0) * (1.0, 0.0, 1.0)
        across /= np.linalg.norm(across) or 1.0
        ahead = np.cross(across, (0.0, 1.0, 0.0))
        apart = feet[:, 0] - feet[:, 1]
        lead, lift = apart @ ahead, apart[:, 1]
        step = min(lead.max(), -lead.min())
        speed, spread = np.abs(np.diff(lead)).mean() / 2 / frame_seconds, np.abs(lead)
        is_even = spread.mean() > 0.45 * step and abs(lead.mean()) < 0.33 * spread.mean()
        if step < SHORTEST_STEP or speed < SLOWEST_WALK or not is_even or np.ptp(apart @ across) > step:
            return None
        if self._goes_backwards(matrices, hips, feet, ahead):
            return "back"
        # A walker's hips are lowest with the feet far apart. A runner's are highest then, in mid-air.
        height = hips[..., 1].mean(axis=1)
        bounce = np.corrcoef(spread, height)[0, 1] if min(np.ptp(height), np.ptp(spread)) > 1e-3 else 0.0
        return "run" if speed + np.abs(lift).max() + 0.6 * bounce > RUNNING_VIGOUR else "walk"

    def _goes_backwards(self, matrices: Floats, hips: Floats, feet: Floats, ahead: Floats) -> bool:
        """Knees bend forwards, whichever way the model faces, and a leg folds up as it swings ahead."""
        knees = [leg.knee for leg in self._legs if leg.knee is not None]
        if not knees:
            return False
        bend = ((matrices[..., :3, 3][:, knees] / self._length - (hips + feet) / 2) @ ahead).mean()
        gains = np.diff((feet[:, 0] - feet[:, 1]) @ ahead) * np.sign(bend)
        folded = np.diff(np.linalg.norm(hips - feet, axis=-1), axis=1)[:, 0]  # how much shorter the first leg is
        agreement = (gains * (folded[1:] + folded[:-1])).sum()
        return bool(abs(bend) > 0.02 and agreement < -0.01)


def is_on_two_legs(body: Humanoid) -> bool:
    """Whether its trunk carries on from its legs, where an animal's lies across them."""
    hip, _, ankle = (body.places[a].lerp(body.places[b], 0.5) for a, b in zip(*body.legs, strict=True))
    trunk, legs = body.places[body.neck[-1]] - hip, hip - ankle
    return bool(max(trunk.y, trunk.dot(legs) / (legs.length() or 1.0)) >= UPRIGHT_TRUNK * trunk.length())


def _find_legs(skin: Skin, rest: Floats) -> list[Leg]:
    """Two, or none for an animal, whose legs say little: it may gallop, creep or fly."""
    body = find_humanoid(skin.skeleton)
    if body and body.legs:
        return [Leg(*leg, np.array([0.0, 0.0, 0.0, 1.0])) for leg in body.legs] if is_on_two_legs(body) else []
    # A toy's leg is all of a piece, and ends on the ground beneath its hip.
    hips, places = named(skin.skeleton, {"leg", "thigh"}), rest[:, :3, 3]
    if len(hips) != 2:
        return []
    ground = skin.points(skin.skeleton.rest)[:, 1].min()
    soles = {hip: (places[hip, 0], ground, places[hip, 2], 1.0) for hip in hips}
    return [Leg(hip, None, hip, np.linalg.pinv(rest[hip]) @ sole) for hip, sole in soles.items()]
