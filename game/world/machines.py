"""The simple machines of a level. Each one demonstrates an idea from game/maths/."""

from __future__ import annotations

import math
from functools import lru_cache, partial

from game.maths.damping import half_life_fraction, smoothstep
from game.maths.directions import pitch_quat, yaw_quat
from game.maths.functions import Slerp
from game.maths.integrate import FreeBody, exact_step
from game.maths.interpolation import slerp_keys
from game.maths.lazy_transform import LazyTransform
from game.maths.transform import Transform
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import UP, Vec3
from game.world.level import Marker, relic_label


class Machine:
    """A moving part of a level.

    `step` must assign new values to fields, and never change a value in place. Machinery relies on that to undo a
    step that would crush the character.
    """

    def __init__(self, marker: Marker) -> None:
        self.marker = marker
        self.pose = marker.pose  # in world space. The marker keeps the original pose

    def step(self, achieved: set[str], dt: float) -> None:
        """Advance by `dt` seconds, given the names of the player's achievements so far."""
        raise NotImplementedError

    def _rotate_to(self, local: Quat) -> None:
        """Set the pose to the original pose, rotated by `local` about the marker's own axes."""
        self.pose = Transform(self.marker.position, self.marker.pose.rotation * local)


class RevolvingDoor(Machine):
    """A door that slerps through three keyframes. A full turn needs three, because slerp takes the shorter arc."""

    KEYS = (yaw_quat(0.0), yaw_quat(math.tau / 3), yaw_quat(2 * math.tau / 3))

    def __init__(self, marker: Marker, slerp: Slerp = slerp) -> None:
        super().__init__(marker)
        self._slerp = slerp
        self._keys_per_second = len(self.KEYS) / marker.number("seconds", 10.0, low=1.0)
        self._key = 0.0  # from 0 to 3

    def step(self, achieved: set[str], dt: float) -> None:
        advance = self._keys_per_second * dt
        self._key = (self._key + advance) % len(self.KEYS)
        self.pose = LazyTransform(self.pose.translation, partial(self._rotation_at, self._key, advance))

    def _rotation_at(self, last_key: float, advance: float, t: float) -> Quat:
        key = (last_key - advance * (1.0 - t)) % len(self.KEYS)
        return self.marker.pose.rotation * slerp_keys((0, 1, 2, 3), (*self.KEYS, self.KEYS[0]), key, self._slerp)


class Platform(Machine):
    """A floor that rotates with a constant angular velocity, which can be integrated exactly."""

    def __init__(self, marker: Marker) -> None:
        super().__init__(marker)
        degrees_per_second = marker.number("degrees_per_second", 20.0, low=-180.0, high=180.0)
        self._angular_velocity = UP * math.radians(degrees_per_second)

    def step(self, achieved: set[str], dt: float) -> None:
        rotation = _rotation_in(dt, self._angular_velocity) * self.pose.rotation.normalised()
        self.pose = Transform(self.pose.translation, rotation)


@lru_cache  # the arguments are the same in every step
def _rotation_in(dt: float, angular_velocity: Vec3) -> Quat:
    return exact_step(IDENTITY, angular_velocity, dt)


class Tumbler(Machine):
    """A stone that spins about an axis near its intermediate axis of inertia.

    That spin is unstable, so the angular velocity keeps changing. The Runge-Kutta method integrates it.
    """

    STRIDE = 4  # world steps in one Runge-Kutta step, which is expensive and is accurate enough at this length

    def __init__(self, marker: Marker) -> None:
        super().__init__(marker)
        self._body = FreeBody(IDENTITY, momentum=Vec3(0.35, 2.0, 0.35), inertia=Vec3(1.0, 2.0, 2.8))
        self._start = IDENTITY  # the orientation before the latest Runge-Kutta step
        self._steps = 0  # world steps since then

    def step(self, achieved: set[str], dt: float) -> None:
        if self._steps == 0:
            self._start = self._body.orientation
            self._body = self._body.step(self.STRIDE * dt)
        rotation_at = partial(self._rotation_at, self._start, self._body.orientation, self._steps)
        self.pose = LazyTransform(self.pose.translation, rotation_at)
        self._steps = (self._steps + 1) % self.STRIDE

    def _rotation_at(self, start: Quat, end: Quat, steps: int, t: float) -> Quat:
        return self.marker.pose.rotation * slerp(start, end, (steps + t) / self.STRIDE)


class Gate(Machine):
    """A gate that rises once the player has the achievement that it needs."""

    DELAY = 0.3  # seconds before it starts to rise
    SECONDS = 4.2  # long enough that it is still rising when the camera has finished showing the relic

    def __init__(self, marker: Marker) -> None:
        super().__init__(marker)
        self.needs = marker.text("opens", "relics")
        self._rise = marker.number("rise", 4.0)  # metres
        self._seconds = 0.0  # since the achievement

    def step(self, achieved: set[str], dt: float) -> None:
        if self.needs in achieved and self._seconds < self.SECONDS:
            self._seconds += dt
            lift = UP * (self._rise * smoothstep(self._seconds, self.DELAY, self.SECONDS))
            self.pose = Transform(self.marker.position + lift, self.marker.pose.rotation)


class Relic(Machine):
    """An object to collect, which spins and bobs in the air."""

    SPIN_RATE = 1.2  # radians a second
    BOB_RATE = 2.0  # radians of phase a second
    BOB_HEIGHT = 0.06  # metres
    DROP_HALF_LIFE = 0.6  # seconds

    def __init__(self, marker: Marker) -> None:
        super().__init__(marker)
        self.label = relic_label(marker)  # the achievement that collecting it gives
        self.needs = marker.text("needs")  # the achievement that releases it, or ""
        self._drop = marker.number("drop", 0.0)  # metres that it descends when it is released
        self._dropped = 0.0  # metres so far
        self._seconds = 0.0

    def is_free(self, achieved: set[str]) -> bool:
        """Whether the relic can be collected."""
        return not self.needs or self.needs in achieved

    def step(self, achieved: set[str], dt: float) -> None:
        if self.label in achieved:
            return
        self._seconds += dt
        if self._dropped != self._drop and self.is_free(achieved):
            self._dropped += (self._drop - self._dropped) * half_life_fraction(dt, self.DROP_HALF_LIFE)
        x, y, z = self.marker.pose.translation
        lift = self.BOB_HEIGHT * math.sin(self.BOB_RATE * self._seconds) - self._dropped
        self.pose = LazyTransform(Vec3(x, y + lift, z), partial(self._rotation_at, self._seconds, dt))

    def _rotation_at(self, end_seconds: float, dt: float, t: float) -> Quat:
        return yaw_quat(self.SPIN_RATE * (end_seconds - dt * (1.0 - t)))


class Target(Machine):
    """A gong that swings and comes to rest lying flat when the turret hits it."""

    SECONDS = 4.0  # until it is at rest
    DAMPING = 2.0  # per second
    SWING_RATE = 7.0  # radians of phase a second

    def __init__(self, marker: Marker) -> None:
        super().__init__(marker)
        self.radius = marker.number("radius", 0.5, low=0.01)  # metres
        self.is_hit = False
        self._seconds = 0.0  # since it was hit

    def step(self, achieved: set[str], dt: float) -> None:
        if self.is_hit and self._seconds < self.SECONDS:
            self._seconds += dt
            oscillation = math.exp(-self.DAMPING * self._seconds) * math.cos(self.SWING_RATE * self._seconds)
            self._rotate_to(pitch_quat(-math.pi / 2 * (1 - oscillation)))
