"""The armillary: three gimbal rings, one for each Euler angle, with levers that can drive them into gimbal lock."""

from __future__ import annotations

import math

from game.maths.damping import half_life_fraction
from game.maths.directions import pitch_quat
from game.maths.euler import from_euler
from game.vec3 import Y_AXIS, Z_AXIS
from game.world.level import Marker
from game.world.machines import Machine

NOTCH = math.radians(30)  # how far one pull of a lever rotates its ring
NOTCHES_PER_HALF_TURN = 6
MIDDLE_RING = 1
LOCKING_NOTCH = 3  # gimbal lock happens when the middle ring is at 90°
LOCKED_WITHIN = math.radians(0.5)
HALF_LIFE = 0.18  # seconds in which a ring covers half of the angle to its notch
ARRIVED_WITHIN = 1e-4  # radians


class Armillary:
    """The Euler angles of three nested rings.

    The outer ring rotates about y. It carries the middle ring, which rotates about x and carries the inner ring,
    which rotates about z.
    """

    def __init__(self) -> None:
        self.notches = [0, 0, 0]  # where each ring is going, from the outer to the inner
        self.angles = (0.0, 0.0, 0.0)  # where each ring is now, in radians
        self._resting_at: tuple[int, ...] | None = (0, 0, 0)  # the notches at which it stopped, or None if it moves

    def step(self, dt: float) -> None:
        """Move each ring towards its notch for `dt` seconds."""
        if tuple(self.notches) == self._resting_at:
            return
        t = half_life_fraction(dt, HALF_LIFE)
        outer, middle, inner = (
            _approach(angle, notch * NOTCH, t) for angle, notch in zip(self.angles, self.notches, strict=True)
        )
        has_stopped = dt > 0.0 and self.angles == (outer, middle, inner)
        self._resting_at = tuple(self.notches) if has_stopped else None
        self.angles = (outer, middle, inner)

    def axle_gap(self) -> float:
        """Return the angle between the axles of the outer and inner rings, in radians.

        At 0, both rings rotate about the same axis. That is gimbal lock.
        """
        inner_axle = from_euler("YXZ", self.angles).rotate(Z_AXIS)
        return math.atan2(inner_axle.cross(Y_AXIS).length(), abs(inner_axle.dot(Y_AXIS)))

    def is_locked(self) -> bool:
        """Whether the rings have come to rest in gimbal lock. Passing through it does not count."""
        is_at_locking_notch = self.notches[MIDDLE_RING] % NOTCHES_PER_HALF_TURN == LOCKING_NOTCH
        return is_at_locking_notch and self.axle_gap() < LOCKED_WITHIN


def _approach(angle: float, goal: float, t: float) -> float:
    if abs(goal - angle) <= ARRIVED_WITHIN:
        return angle
    return angle + (goal - angle) * t


class _ArmillaryPart(Machine):
    """A machine that belongs to one of the armillary's three angles."""

    def __init__(self, marker: Marker, armillary: Armillary) -> None:
        super().__init__(marker)
        self._armillary = armillary
        self._index = int(marker.number("index", 0, low=0, high=2))  # 0 is the outer ring


class Ring(_ArmillaryPart):
    """One ring, which rotates by its own angle and by the angles of the rings outside it."""

    def __init__(self, marker: Marker, armillary: Armillary) -> None:
        super().__init__(marker, armillary)
        self._angles = armillary.angles  # those that `pose` shows

    def step(self, achieved: set[str], dt: float) -> None:
        if self._angles != self._armillary.angles:
            self._angles = self._armillary.angles
            applied = [angle if ring <= self._index else 0.0 for ring, angle in enumerate(self._angles)]
            self._rotate_to(from_euler("YXZ", applied))


class Lever(_ArmillaryPart):
    """A lever that advances one ring by a notch each time it is pulled."""

    SECONDS = 0.5  # to swing out and back
    SWING = 0.8  # radians

    def __init__(self, marker: Marker, armillary: Armillary) -> None:
        super().__init__(marker, armillary)
        self._seconds_left = 0.0  # of the current swing

    def pull(self) -> None:
        """Advance the ring, and start the lever's swing unless it is already swinging."""
        self._armillary.notches[self._index] += 1
        if self._seconds_left == 0.0:
            self._seconds_left = self.SECONDS

    def step(self, achieved: set[str], dt: float) -> None:
        if self._seconds_left > 0.0:
            self._seconds_left = max(0.0, self._seconds_left - dt)
            angle = self.SWING * math.sin(math.pi * self._seconds_left / self.SECONDS)
            self._rotate_to(pitch_quat(angle))
