"""Three gimbal rings, one for each Euler angle, and the levers that work them into gimbal lock."""

from __future__ import annotations

import math

from game.maths.damping import half_life_fraction
from game.maths.directions import pitch_quat
from game.maths.euler import from_euler
from game.vec3 import Y_AXIS, Z_AXIS
from game.world.level import Marker
from game.world.machines import Machine

NOTCH = math.radians(30)
LOCKING_NOTCH = 3  # of the middle ring: a quarter turn
LOCKED_WITHIN = math.radians(0.5)


class Armillary:
    """The outer ring turns about y. It carries the middle one, about x, which carries the inner one, about z."""

    def __init__(self) -> None:
        self.notches = [0, 0, 0]
        self.angles = (0.0, 0.0, 0.0)
        self._resting_at: tuple[int, ...] = (0, 0, 0)

    def step(self, dt: float) -> None:
        if tuple(self.notches) == self._resting_at:
            return
        t = half_life_fraction(dt, 0.18)
        a, b, c = (
            angle + (notch * NOTCH - angle) * t if abs(notch * NOTCH - angle) > 1e-4 else angle
            for angle, notch in zip(self.angles, self.notches, strict=True)
        )
        self._resting_at = tuple(self.notches) if dt and self.angles == (a, b, c) else ()
        self.angles = a, b, c

    def axle_gap(self) -> float:
        """The angle between the outer ring's axle and the inner one's. At 0 two levers do the same job: the lock."""
        inner_axle = from_euler("YXZ", self.angles).rotate(Z_AXIS)
        return math.atan2(inner_axle.cross(Y_AXIS).length(), abs(inner_axle.dot(Y_AXIS)))

    def is_locked(self) -> bool:
        """At rest in the lock. Swinging through it doesn't count."""
        return self.notches[1] % 6 == LOCKING_NOTCH and self.axle_gap() < LOCKED_WITHIN


class _OnAnAxle(Machine):
    def __init__(self, marker: Marker, armillary: Armillary) -> None:
        super().__init__(marker)
        self._armillary, self._angles = armillary, armillary.angles
        self._index = int(marker.number("index", 0, 0, 2))


class Ring(_OnAnAxle):
    def step(self, achieved: set[str], dt: float) -> None:
        if self._angles != self._armillary.angles:
            self._angles = self._armillary.angles
            carried = [angle if ring <= self._index else 0.0 for ring, angle in enumerate(self._angles)]
            self._turn_to(from_euler("YXZ", carried))


class Lever(_OnAnAxle):
    SECONDS = 0.5
    _swing_left = 0.0

    def pull(self) -> None:
        self._armillary.notches[self._index] += 1
        self._swing_left = self._swing_left or self.SECONDS

    def step(self, achieved: set[str], dt: float) -> None:
        if self._swing_left > 0.0:
            self._swing_left = max(0.0, self._swing_left - dt)
            self._turn_to(pitch_quat(0.8 * math.sin(math.pi * self._swing_left / self.SECONDS)))
