"""The temple's machinery. Each is solid, and each is turned by one idea from game/maths/."""

from __future__ import annotations

import math
from functools import lru_cache, partial

from game.maths.damping import half_life_fraction, smoothstep
from game.maths.directions import pitch_quat, yaw_quat
from game.maths.functions import Slerp
from game.maths.integrate import FreeBody, exact_step
from game.maths.interpolation import slerp_keys
from game.maths.transform import Transform, Turning
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import UP, Vec3
from game.world.level import Marker, relic_label


class Machine:
    """A moving part. `step` replaces attributes and never changes them in place, so that it can be undone."""

    def __init__(self, marker: Marker) -> None:
        self.marker = marker
        self.pose = marker.pose

    def step(self, achieved: set[str], dt: float) -> None:
        raise NotImplementedError

    def _turn_to(self, local: Quat) -> None:
        self.pose = Transform(self.marker.position, self.marker.pose.rotation * local)


class RevolvingDoor(Machine):
    """Three keys are the fewest that make a whole turn, since each slerp takes the short way round."""

    KEYS = (yaw_quat(0.0), yaw_quat(math.tau / 3), yaw_quat(2 * math.tau / 3))

    def __init__(self, marker: Marker, slerp: Slerp = slerp) -> None:
        super().__init__(marker)
        self._slerp = slerp
        self._keys_per_second = len(self.KEYS) / marker.number("seconds", 10.0, low=1.0)
        self._key = 0.0

    def step(self, achieved: set[str], dt: float) -> None:
        self._key = (self._key + self._keys_per_second * dt) % len(self.KEYS)
        self.pose = Turning(self.pose.translation, partial(self._turn, self._key, self._keys_per_second * dt))

    def _turn(self, last_key: float, keys_a_step: float, t: float) -> Quat:
        key = (last_key - keys_a_step * (1.0 - t)) % len(self.KEYS)
        return self.marker.pose.rotation * slerp_keys((0, 1, 2, 3), (*self.KEYS, self.KEYS[0]), key, self._slerp)


class Platform(Machine):
    """A steady angular velocity, for which the step can be exact."""

    def __init__(self, marker: Marker) -> None:
        super().__init__(marker)
        self._omega = UP * math.radians(marker.number("degrees_per_second", 20.0, -180.0, 180.0))

    def step(self, achieved: set[str], dt: float) -> None:
        self.pose = Transform(self.pose.translation, _turn_in(dt, self._omega) * self.pose.rotation.normalised())


@lru_cache
def _turn_in(dt: float, omega: Vec3) -> Quat:
    return exact_step(IDENTITY, omega, dt)


class Tumbler(Machine):
    """A stone spun near its middle axis. That spin is unstable, so ω keeps changing and Runge-Kutta follows it."""

    STRIDE = 4  # world steps to one of Runge-Kutta, which is accurate enough for that and costs the most

    def __init__(self, marker: Marker) -> None:
        super().__init__(marker)
        self._body = FreeBody(IDENTITY, momentum=Vec3(0.35, 2.0, 0.35), inertia=Vec3(1.0, 2.0, 2.8))
        self._from, self._steps = IDENTITY, 0

    def step(self, achieved: set[str], dt: float) -> None:
        if self._steps == 0:
            self._from, self._body = self._body.orientation, self._body.step(self.STRIDE * dt)
        self.pose = Turning(self.pose.translation, partial(self._turn, self._from, self._body.orientation, self._steps))
        self._steps = (self._steps + 1) % self.STRIDE

    def _turn(self, start: Quat, end: Quat, steps: int, t: float) -> Quat:
        return self.marker.pose.rotation * slerp(start, end, (steps + t) / self.STRIDE)


class Gate(Machine):
    SECONDS = 4.2  # long enough to be still moving after the shot of the relic

    def __init__(self, marker: Marker) -> None:
        super().__init__(marker)
        self.needs = marker.text("opens", "relics")
        self._rise = marker.number("rise", 4.0)
        self._opening = 0.0

    def step(self, achieved: set[str], dt: float) -> None:
        if self.needs in achieved and self._opening < self.SECONDS:
            self._opening += dt
            lift = UP * (self._rise * smoothstep(self._opening, 0.3, self.SECONDS))
            self.pose = Transform(self.marker.position + lift, self.marker.pose.rotation)


class Relic(Machine):
    def __init__(self, marker: Marker) -> None:
        super().__init__(marker)
        self.label = relic_label(marker)
        self.needs = marker.text("needs")
        self._drop = marker.number("drop", 0.0)
        self._seconds = self._dropped = 0.0

    def is_free(self, achieved: set[str]) -> bool:
        return not self.needs or self.needs in achieved

    def step(self, achieved: set[str], dt: float) -> None:
        if self.label not in achieved:
            self._seconds += dt
            if self._dropped != self._drop and self.is_free(achieved):
                self._dropped += (self._drop - self._dropped) * half_life_fraction(dt, 0.6)
            (x, y, z), seconds = self.marker.pose.translation, self._seconds
            lift = 0.06 * math.sin(2.0 * seconds) - self._dropped
            self.pose = Turning(Vec3(x, y + lift, z), lambda t: yaw_quat(1.2 * (seconds - dt * (1.0 - t))))


class Target(Machine):
    """A gong, which swings and falls flat when it is hit."""

    def __init__(self, marker: Marker) -> None:
        super().__init__(marker)
        self.radius = marker.number("radius", 0.5, low=0.01)
        self.is_hit = False
        self._seconds = 0.0

    def step(self, achieved: set[str], dt: float) -> None:
        if self.is_hit and self._seconds < 4.0:
            self._seconds += dt
            self._turn_to(pitch_quat(-math.pi / 2 * (1 - math.exp(-2.0 * self._seconds) * math.cos(7 * self._seconds))))
