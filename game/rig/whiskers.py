"""Whiskers: rays go where the arm is about to be, and it shortens in time for anything that will not soon pass."""

from __future__ import annotations

import numpy as np

from game.pose import CHEST, NECK
from game.rig.arm import Arm, offsets
from game.rig.collider import RADIUS
from game.rig.situation import CLOSE, SOON, Situation, Survey
from game.settings import CameraSettings

MARGIN = 0.25  # metres between the arm's end and the wall beyond, so that the eye seldom touches it
GLIDE, CREEP = 5.0, 2.0  # metres a second: it plans to come in at the first, and goes out only if the second would do
PASSING = 0.2  # seconds for which something may hide her before it is worth moving for

_WHILE_PASSING = np.minimum(np.arange(len(SOON))[:, None] + np.arange(np.sum(SOON <= PASSING + 1e-9)), len(SOON) - 1)
_TO_THE_CHEST = np.array(CHEST - NECK)


class Whiskers:
    name = "whiskers"

    def __init__(self, settings: CameraSettings) -> None:
        self._settings, self._hidden_for = settings, 0.0
        self._timer, self._was_clear = Survey(), False

    def apply(self, arm: Arm, now: Situation) -> Arm:
        is_steady = not now.is_looking and abs(now.turns[2]) < 0.1
        if not self._timer.is_due(now.dt) and self._was_clear and is_steady:
            return arm
        length, ray, count = min(now.last.length, arm.length), arm.length + MARGIN, len(SOON)
        rises = (arm.rise + now.rises).clip(min(arm.rise, 0.0), np.pi / 2) if now.is_looking else arm.rise
        fan = offsets(arm.yaw + now.turns, rises, ray)
        eyes = now.necks + fan * (length / ray)
        # From her neck, from her chest in case that was through a slit, and along the eye's own way.
        starts = np.concatenate([now.necks, now.necks + _TO_THE_CHEST, eyes[:-1]])
        shares = now.cast(starts, np.concatenate([fan, fan - _TO_THE_CHEST, eyes[1:] - eyes[:-1]]))
        self._was_clear = bool(shares.min() >= 1.0)
        if self._was_clear:
            self._hidden_for = 0.0
            return arm
        room = np.minimum(shares[:count], shares[count : 2 * count]) * ray - MARGIN
        self._hidden_for = self._hidden_for + now.dt if room[0] < length - MARGIN else 0.0

        lasting = room.copy()
        if self._settings.ignore_poles and self._hidden_for < PASSING:
            # A thing passes only if the eye can get by behind it.
            blocked = np.flatnonzero(shares[2 * count :] < 1.0)
            before = max(0, blocked[0] + 1 - _WHILE_PASSING.shape[1]) if len(blocked) else count
            lasting[:before] = room[_WHILE_PASSING[:before]].max(axis=1)
            if self._hidden_for and not len(blocked) and np.ptp(eyes, axis=0).max() < RADIUS:
                return arm.at(length)  # at rest behind a pole, a small bend of the arm will do
        # A mere forecast is no reason to be inside her coat, unless the eye is overhead and a roof is coming.
        lasting[1:] = np.maximum(lasting[1:], CLOSE * np.cos(arm.rise) ** 2)
        fits = float((lasting + GLIDE * SOON).min())
        if fits > length:
            fits = max(length, min(float((lasting + CREEP * SOON).min()), float(room[0])))
        if fits < RADIUS and now.scene.sweep(now.neck, now.neck + arm.at(0.75 * RADIUS).offset, RADIUS):
            return Arm.of(
                CHEST - NECK + arm.at(0.75 * RADIUS).offset
            )  # under an overhang there is more room lower down
        return arm if fits > arm.length - 0.02 else arm.at(max(RADIUS, fits))
