"""Damping: the eye comes in no faster than is comfortable, and waits before it goes back out."""

from __future__ import annotations

import math

from game.maths.damping import approach, ease
from game.rig.arm import Arm
from game.rig.situation import CLOSE, PATIENCE, WIND_SPEED, Situation
from game.vec3 import Vec3

IN_HALF_LIFE, OUT_HALF_LIFE = 0.03, 0.2  # seconds: in only loses its corners, and out is at leisure
CATCH_UP = math.radians(260)  # a second, round her, when a wall has held it back. The view turns more slowly


class Damping:
    name = "damping"

    def __init__(self) -> None:
        self._before: tuple[Vec3, Arm] | None = None  # her neck and the wanted arm
        self._share, self._since_coming_in = 1.0, math.inf

    def apply(self, arm: Arm, now: Situation) -> Arm:
        before, self._before = self._before, (now.neck, now.wanted)
        if before is None:
            return arm
        # It keeps its place relative to the wanted arm, so that in the open it adds no lag of its own.
        last, dt = Arm.of(now.eye - before[0]), now.dt
        length = self._length(arm.length, last.length / before[1].length, now)
        catch_up = min(CATCH_UP * max(1 + now.is_looking, 1 / length), 2 * WIND_SPEED / length)
        reach = math.hypot(*before[1].turn_to(now.wanted)) + catch_up * dt
        round_by, up_by = last.turn_to(arm)
        if last.length < CLOSE and abs(round_by) > max(reach, math.pi / 2):  # she has faded, so go through her
            return Arm.of(approach(last.offset, arm.offset, WIND_SPEED * dt))
        t = min(1.0, reach / (math.hypot(round_by * math.cos(last.rise), up_by) + 1e-12))
        step = last.turned(round_by * t, up_by * t).at(length)
        if abs(arm.length - length) < 0.05 or self._is_clear(step, arm, now):
            return arm if t == 1.0 and abs(arm.length - length) < 1e-9 else step
        # Swinging on would take it behind what it is coming in to pass, so it goes straight.
        t = min(t, WIND_SPEED * dt / abs(arm.length - last.length + 1e-12))
        return Arm.of(last.offset.lerp(arm.offset, t)).at(length)

    def _length(self, goal: float, share: float, now: Situation) -> float:
        is_coming_in = (self._share - share) * now.wanted.length > WIND_SPEED / 10 * now.dt
        self._share, self._since_coming_in = share, 0.0 if is_coming_in else self._since_coming_in + now.dt
        length = max(1e-3, share * now.wanted.length)
        if goal < length:
            return max(ease(length, goal, now.dt, IN_HALF_LIFE), length - WIND_SPEED * now.dt)
        if self._since_coming_in < PATIENCE and length > CLOSE:
            return length
        return min(ease(length, goal, now.dt, OUT_HALF_LIFE), length + WIND_SPEED / 2 * now.dt)

    def _is_clear(self, step: Arm, goal: Arm, now: Situation) -> bool:
        offset = step.offset
        return min(now.cast([(*now.neck, *(offset * 1.05)), (*(now.neck + offset), *(goal.offset - offset))])) >= 1.0
