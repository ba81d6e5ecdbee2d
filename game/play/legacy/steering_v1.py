"""The steering of version 1 replays: the heading that the camera of their time had. It is never drawn.

This file is frozen. Any change to a result, even to the rounding that settles half a turn, changes somebody's replay.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from game.collision.scene import Scene
from game.maths.damping import goal_delay, half_life_fraction
from game.maths.directions import wrap_angle, yaw_of, yaw_quat
from game.play.controls import Controls
from game.play.steering import Steering
from game.quat import TINY_ARC, Quat
from game.settings import CameraSettings
from game.shots.zones import Zone, Zones
from game.vec3 import UP, Z_AXIS
from game.world.machines import Relic, Target
from game.world.world import STEP, World

LOCK_RANGE = 40.0  # metres
LOCK_METRES_PER_RADIAN = 12.0
LOCKED_HALF_LIFE = 0.17  # seconds
SPRING_SHARE_OF_HALF_LIFE = 0.413
MODERN_EAGERNESS = 0.2
STEPS_PER_ZONE_CHECK = 6


class _Heading(NamedTuple):
    """A quaternion that rotates about +Y, so its x and z are 0."""

    y: float
    w: float

    @staticmethod
    def of(q: Quat) -> _Heading:
        return _Heading(q.y, q.w)

    def as_quat(self) -> Quat:
        return Quat(0.0, self.y, 0.0, self.w)


class SteeringV1(Steering):
    """Simulates the heading, zones and lock-on of the camera that version 1 replays were recorded with."""

    def __init__(self, settings: CameraSettings, controls: Controls, world: World) -> None:
        self._settings = settings
        self._controls = controls
        self._world = world
        self._scene = Scene(world.level.mesh, world.machinery.solids)
        self._zones = Zones(world.level, self._scene)
        self._steered_from: Zone | None = None
        self._target: Relic | Target | None = None
        self._side = 0.0  # 1 or -1: the way around that half a turn has taken
        self._heading: _Heading
        self._spring: _Heading | None
        self._waiting: float  # seconds before it follows again
        self.cut()

    def forward_yaw(self) -> float:
        if self._controls.is_idle:  # a change of zone must not change what a held key means
            self._steered_from = self._zones.live
        if self._steered_from is not None:
            return yaw_of(self._steered_from.view(self._world.character.pose, 0.0).forward)
        return self._yaw()

    def cut(self) -> None:
        self._heading = _Heading.of(self._world.character.pose.facing * yaw_quat(math.pi))
        self.recentre()

    def recentre(self) -> None:
        self._waiting = 0.0
        self._spring = None

    def look(self, right: float, up: float) -> None:
        self._zones.decline()
        self._heading = _Heading.of(yaw_quat(-right) * self._heading.as_quat())
        self._waiting = self._settings.recentre_delay
        self._spring = None

    def toggle_lock(self) -> None:
        self._target = None if self._target else min(self._candidates(), key=self._remoteness, default=None)
        self.recentre()

    def step(self) -> None:
        if self._target and self._target not in self._candidates():
            self._target = None
        self._swing()
        if self._world.steps % STEPS_PER_ZONE_CHECK == 0:
            self._zones.step(self._world.character.pose)
            if self._target or "look_mode" in self._controls.held or not self._settings.zones:
                self._zones.decline()

    def _yaw(self) -> float:
        return yaw_of(self._heading.as_quat().rotate(-Z_AXIS))

    def _candidates(self) -> list[Relic | Target]:
        quest = self._world.quest
        feet = self._world.character.pose.position
        remaining: list[Relic | Target] = [relic for relic in quest.relics if relic.label not in quest.achieved]
        remaining += [target for target in quest.targets if not target.is_hit]
        return [each for each in remaining if math.dist(each.pose.translation, feet) < LOCK_RANGE]

    def _remoteness(self, candidate: Relic | Target) -> float:
        offset = candidate.pose.translation - self._world.character.pose.position
        return offset.length() + LOCK_METRES_PER_RADIAN * abs(wrap_angle(yaw_of(offset) - self._yaw()))

    def _swing(self) -> None:
        settings = self._settings
        pose = self._world.character.pose
        dt = max(0.0, STEP - self._waiting)
        self._waiting = max(0.0, self._waiting - STEP)
        half_life = min(settings.half_life, LOCKED_HALF_LIFE) if self._target else settings.half_life
        if settings.spring:
            half_life *= SPRING_SHARE_OF_HALF_LIFE

        yaw = pose.yaw - pose.turn_rate * goal_delay(dt, half_life)
        if self._target:
            yaw = yaw_of(self._target.pose.translation - pose.position)
        elif self._controls.settings.scheme == "modern":
            ahead, _ = self._controls.axes()
            dt *= 0.0 if ahead < -0.3 else MODERN_EAGERNESS
        if settings.collision and settings.feelers:
            current = 2 * math.atan2(self._heading.y, self._heading.w) - math.pi
            yaw = current + self._roomier(wrap_angle(yaw - current), current)

        half_angle = (yaw + math.pi) / 2
        self._slerp_toward(_Heading(math.sin(half_angle), math.cos(half_angle)), dt, half_life)

    def _slerp_toward(self, goal: _Heading, dt: float, half_life: float) -> None:
        t = half_life_fraction(dt, half_life)
        first = self._spring or self._heading
        self._spring = None
        if self._settings.spring:
            self._spring = _slerp(first, goal, t)
            goal = _slerp(first, goal, half_life_fraction(dt - goal_delay(dt, half_life), half_life))
        self._heading = _slerp(self._heading, goal, t if dt else 0.0)

    def _roomier(self, rotation: float, yaw: float) -> float:
        """Nearly half a turn goes the long way if that has a metre more room, and then keeps to its side."""
        if abs(rotation) < math.radians(170):
            self._side = 0.0
            return rotation
        if not self._side:
            short = 1.0 if abs(rotation) > math.radians(179.8) else math.copysign(1.0, rotation)
            is_roomier = self._room_on(-short, yaw) > self._room_on(short, yaw) + 1.0
            self._side = -short if is_roomier else short
        return rotation if rotation * self._side > 0 else self._side * (math.pi - 1e-6)

    def _room_on(self, side: float, yaw: float) -> float:
        """The total length, in metres, of three rays to one side of the character."""
        origin = self._world.character.pose.position + UP * 1.4
        horizontal = math.cos(0.2)
        vertical = math.sin(0.2)
        yaws = [yaw + math.pi + side * angle for angle in (0.8, math.pi / 2, math.pi - 0.8)]
        rays = [(*origin, horizontal * math.sin(each), vertical, horizontal * math.cos(each)) for each in yaws]
        return sum(self._scene.cast(np.array(rays), np.full(3, float(self._settings.distance))))


def _slerp(a: _Heading, b: _Heading, t: float) -> _Heading:
    """The slerp of that time, to the last bit."""
    a = _normalised(a)
    b = _normalised(b)
    if a.y * b.y + a.w * b.w < 0:
        b = _Heading(-b.y, -b.w)
    arc = 2 * math.atan2(math.hypot(a.y - b.y, a.w - b.w), math.hypot(a.y + b.y, a.w + b.w))
    if arc < TINY_ARC:
        return _normalised(_Heading(a.y + (b.y - a.y) * t, a.w + (b.w - a.w) * t))
    weight_a = math.sin((1 - t) * arc)
    weight_b = math.sin(t * arc)
    return _normalised(_Heading(a.y * weight_a + b.y * weight_b, a.w * weight_a + b.w * weight_b))


def _normalised(heading: _Heading) -> _Heading:
    length = math.hypot(heading.y, heading.w)
    return _Heading(heading.y / length, heading.w / length)
