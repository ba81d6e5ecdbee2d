"""Which way "forward" leads in a version 1 replay: the heading that release 0983795's camera had, which is never drawn.

Frozen. Any change here, even to the rounding that settles a half turn, moves the explorer in somebody's replay.
"""

from __future__ import annotations

import math
from typing import TypeAlias

import numpy as np

from game.collision.scene import Scene
from game.maths.damping import goal_delay, half_life_fraction
from game.maths.directions import wrap_angle, yaw_of, yaw_quat
from game.play.controls import Controls
from game.quat import TINY_ARC, Quat
from game.settings import CameraSettings
from game.shots.zones import Zone, Zones
from game.vec3 import UP, Z_AXIS
from game.world.machines import Relic, Target
from game.world.world import STEP, World

Heading: TypeAlias = tuple[float, float]
"""The y and w of a turn about +Y."""


class SteeringV1:
    def __init__(self, settings: CameraSettings, controls: Controls, world: World) -> None:
        self._settings, self._controls, self._world = settings, controls, world
        self._scene = Scene(world.level.mesh, world.machinery.solids)
        self._zones = Zones(world.level, self._scene)
        self._steered_from: Zone | None = None
        self._target: Relic | Target | None = None
        self._side = 0.0  # the way round that a half turn has taken
        self.cut()

    def forward_yaw(self) -> float:
        # A change of zone must not change what a held key means.
        if self._steered_from is not self._zones.live and self._controls.axes() == (0.0, 0.0):
            self._steered_from = self._zones.live
        if self._controls.settings.scheme == "classic":  # which takes no notice of it
            return 0.0
        zone = self._steered_from
        return yaw_of(zone.view(self._world.character.pose, 0.0).forward) if zone else self._yaw()

    def cut(self) -> None:
        self._heading = (self._world.character.pose.facing * yaw_quat(math.pi))[1::2]
        self.recentre()

    def recentre(self) -> None:
        self._waiting = 0.0
        self._spring: Heading | None = None

    def look(self, right: float) -> None:
        self._zones.decline()
        self._heading = (yaw_quat(-right) * Quat(0.0, self._heading[0], 0.0, self._heading[1]))[1::2]
        self._waiting, self._spring = self._settings.recentre_delay, None

    def toggle_lock(self) -> None:
        def remoteness(candidate: Relic | Target) -> float:
            offset = candidate.pose.translation - self._world.character.pose.position
            return offset.length() + 12.0 * abs(wrap_angle(yaw_of(offset) - self._yaw()))

        self._target = None if self._target else min(self._candidates(), key=remoteness, default=None)
        self.recentre()

    def step(self) -> None:
        """After each of the world's steps."""
        if self._target and self._target not in self._candidates():
            self._target = None
        self._swing()
        if self._world.steps % 6 == 0:
            self._zones.step(self._world.character.pose)
            if self._target or "look_mode" in self._controls.held or not self._settings.zones:
                self._zones.decline()

    def _candidates(self) -> list[Relic | Target]:
        quest, feet = self._world.quest, self._world.character.pose.position
        left: list[Relic | Target] = [relic for relic in quest.relics if relic.label not in quest.achieved]
        left += [target for target in quest.targets if not target.is_hit]
        return [each for each in left if math.dist(each.pose.translation, feet) < 40.0]

    def _swing(self) -> None:
        settings, pose, target = self._settings, self._world.character.pose, self._target
        dt, self._waiting = max(0.0, STEP - self._waiting), max(0.0, self._waiting - STEP)
        half_life = min(settings.half_life, 0.17) if target else settings.half_life
        half_life *= 0.413 if settings.spring else 1.0
        yaw = pose.yaw - pose.turn_rate * goal_delay(dt, half_life)
        if target:
            yaw = yaw_of(target.pose.translation - pose.position)
        elif self._controls.settings.scheme == "modern":
            dt *= 0.0 if self._controls.axes()[0] < -0.3 else 0.2
        if settings.collision and settings.feelers:
            now = 2 * math.atan2(*self._heading) - math.pi
            yaw = now + self._roomier(wrap_angle(yaw - now), now)
        half = (yaw + math.pi) / 2
        goal, t = (math.sin(half), math.cos(half)), half_life_fraction(dt, half_life)
        first, self._spring = self._spring or self._heading, None
        if settings.spring:
            on_the_way = half_life_fraction(dt - goal_delay(dt, half_life), half_life)
            goal, self._spring = _slerp(first, goal, on_the_way), _slerp(first, goal, t)
        self._heading = _slerp(self._heading, goal, t if dt else 0.0)

    def _yaw(self) -> float:
        return yaw_of(Quat(0.0, self._heading[0], 0.0, self._heading[1]).rotate(-Z_AXIS))

    def _roomier(self, turn: float, yaw: float) -> float:
        """Nearly a half turn goes the long way if that has a metre more room, and keeps to its side."""
        if abs(turn) < math.radians(170):
            self._side = 0.0
            return turn
        if not self._side:
            short = 1.0 if abs(turn) > math.radians(179.8) else math.copysign(1.0, turn)
            origin, level, rise = self._world.character.pose.position + UP * 1.4, math.cos(0.2), math.sin(0.2)
            ways = [yaw + math.pi + side * by for side in (short, -short) for by in (0.8, math.pi / 2, math.pi - 0.8)]
            rays = np.array([(*origin, level * math.sin(way), rise, level * math.cos(way)) for way in ways])
            rooms = self._scene.cast(rays, np.full(6, float(self._settings.distance)))
            self._side = -short if sum(rooms[3:]) > sum(rooms[:3]) + 1.0 else short
        return turn if turn * self._side > 0 else self._side * (math.pi - 1e-6)


def _slerp(a: Heading, b: Heading, t: float) -> Heading:
    """That release's slerp, to the last bit, less the two components that are always 0."""
    (ay, aw), (by, bw), a_length, b_length = a, b, math.hypot(*a), math.hypot(*b)
    ay, aw, by, bw = ay / a_length, aw / a_length, by / b_length, bw / b_length
    if ay * by + aw * bw < 0:
        by, bw = -by, -bw
    arc = 2 * math.atan2(math.hypot(ay - by, aw - bw), math.hypot(ay + by, aw + bw))
    if arc < TINY_ARC:
        y, w = ay + (by - ay) * t, aw + (bw - aw) * t
    else:
        of_a, of_b = math.sin((1 - t) * arc), math.sin(t * arc)
        y, w = ay * of_a + by * of_b, aw * of_a + bw * of_b
    length = math.hypot(y, w)
    return y / length, w / length
