"""Whiskers: rays go where the arm is about to be, and it shortens in time for anything that will not soon pass."""

from __future__ import annotations

import math
from itertools import pairwise

from game.collision.sight_lines import Ray
from game.pose import CHEST, NECK
from game.rig.arm import OVERHEAD, Arm
from game.rig.collider import RADIUS
from game.rig.situation import CLOSE, SOON, Situation, Survey
from game.settings import CameraSettings

MARGIN = 0.25  # metres between the arm's end and the wall beyond, so that the eye seldom touches it
GLIDE, CREEP = 5.0, 2.0  # metres a second: it plans to come in at the first, and goes out only if the second would do
PASSING = 0.2  # seconds for which something may hide her before it is worth moving for

_WHILE_PASSING = sum(seconds <= PASSING + 1e-9 for seconds in SOON)  # so many of the forecast's moments
_TO_THE_CHEST = CHEST.y - NECK.y


class Whiskers:
    name = "whiskers"

    def __init__(self, settings: CameraSettings) -> None:
        self._settings, self._hidden_for = settings, 0.0
        self._timer, self._was_clear = Survey(), False

    def apply(self, arm: Arm, now: Situation) -> Arm:
        is_due = self._timer.is_due(now.dt)
        if not is_due and self._was_clear and not now.is_looking and abs(now.forecast.turn(SOON[2])) < 0.1:
            return arm
        length, ray, count = min(now.last.length, arm.length), arm.length + MARGIN, len(SOON)
        rays, eyes = _whiskers(arm, ray, length, now)
        shares = now.cast(rays)
        self._was_clear = min(shares) >= 1.0
        if self._was_clear:
            self._hidden_for = 0.0
            return arm
        room = [(a if a < b else b) * ray - MARGIN for a, b in zip(shares[:count], shares[count:], strict=False)]
        self._hidden_for = self._hidden_for + now.dt if room[0] < length - MARGIN else 0.0

        lasting = room
        if self._settings.ignore_poles and self._hidden_for < PASSING:
            # A thing passes only if the eye can get by behind it.
            blocked = next((n for n, share in enumerate(shares[2 * count :]) if share < 1.0), None)
            before = count if blocked is None else max(0, blocked + 1 - _WHILE_PASSING)
            lasting = [max(room[n : n + _WHILE_PASSING]) for n in range(before)] + room[before:]
            if (
                self._hidden_for
                and blocked is None
                and all(max(axis) - min(axis) < RADIUS for axis in zip(*eyes, strict=True))
            ):
                return arm.at(length)  # at rest behind a pole, a small bend of the arm will do
        # A mere forecast is no reason to be inside her coat, unless the eye is overhead and a roof is coming.
        least = CLOSE * math.cos(arm.rise) ** 2
        later = [(max(least, metres), seconds) for metres, seconds in zip(lasting[1:], SOON[1:], strict=True)]
        fits = min(lasting[0], *[metres + GLIDE * seconds for metres, seconds in later])
        if fits > length:
            fits = max(length, min(lasting[0], room[0], *[metres + CREEP * seconds for metres, seconds in later]))
        if fits < RADIUS and now.scene.sweep(now.neck, now.neck + arm.at(0.75 * RADIUS).offset, RADIUS):
            return Arm.of(CHEST - NECK + arm.at(0.75 * RADIUS).offset)  # under an overhang there is room lower down
        return arm if fits > arm.length - 0.02 else arm.at(max(RADIUS, fits))


def _whiskers(
    arm: Arm, ray: float, length: float, now: Situation
) -> tuple[list[Ray], list[tuple[float, float, float]]]:
    """From her neck, from her chest in case that was through a slit, and along the eye's own way. Then that way."""
    y, (yaw, rise, _), share = now.neck.y, arm, length / ray
    level, dy, chest = math.cos(rise) * ray, math.sin(rise) * ray, y + _TO_THE_CHEST
    from_neck, from_chest, eyes = [], [], []
    for x, z, turn, up in now.forecast.moments(now.neck, SOON):
        if up:
            risen = max(min(rise, 0.0), min(OVERHEAD, rise + up))
            level, dy = math.cos(risen) * ray, math.sin(risen) * ray
        dx, dz = level * math.sin(yaw + turn), level * math.cos(yaw + turn)
        from_neck.append((x, y, z, dx, dy, dz))
        from_chest.append((x, chest, z, dx, dy - _TO_THE_CHEST, dz))
        eyes.append((x + dx * share, y + dy * share, z + dz * share))
    way = [(ax, ay, az, bx - ax, by - ay, bz - az) for (ax, ay, az), (bx, by, bz) in pairwise(eyes)]
    return from_neck + from_chest + way, eyes
