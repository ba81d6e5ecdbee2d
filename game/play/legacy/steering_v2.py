"""The steering of version 2 replays: the heading that the camera of their time had. It is never drawn.

This file is frozen. Any change to a result, even in the last bit, changes somebody's replay.
"""

from __future__ import annotations

import math

from game.maths.damping import goal_delay, half_life_fraction, smoothstep
from game.maths.directions import wrap_angle, yaw_of
from game.play.controls import Controls
from game.play.legacy.sidestep_v2 import PATIENCE, SidestepV2
from game.play.steering import HeldDirection, Steering
from game.pose import Pose
from game.settings import CameraSettings
from game.shots.gesture import Gesture
from game.shots.lock_on import LockOn
from game.shots.zones import Zones
from game.vec3 import Vec3
from game.world.world import STEP, World

LOCKED_HALF_LIFE = 0.17  # seconds
SPRING_SHARE_OF_HALF_LIFE = 0.413
MODERN_EAGERNESS = 0.2
ALMOST_HALF_A_TURN = 3.14  # radians
STEPS_PER_SWING = 2
STEPS_PER_ZONE_CHECK = 6


class SteeringV2(Steering):
    """Simulates the heading, zones and lock-on of the camera that version 2 replays were recorded with."""

    def __init__(self, settings: CameraSettings, controls: Controls, world: World) -> None:
        self._settings = settings
        self._controls = controls
        self._world = world
        self._held_direction = HeldDirection(controls, world)
        self._sidestep = SidestepV2(world.character.body.scene)
        self._zones = Zones(world.level, world.character.body.scene)
        self._gesture = Gesture()
        self._lock_on = LockOn(world)
        self._target: Vec3 | None = None
        self._forced_rotation = 0.0  # radians by which walls have changed the yaw, in total
        self._yaw: float
        self._spring_yaw: float
        self._pose: Pose  # at the last swing
        self._held_at: Pose | None  # while the mouse holds the view
        self._seconds_since_look: float
        self._roll_strength: float
        self.cut()

    def forward_yaw(self) -> float:
        return self._held_direction.forward_yaw(self._zones.live, self._yaw, self._forced_rotation)

    def cut(self) -> None:
        pose = self._world.character.pose
        self._pose = pose
        self._roll_strength = 1.0
        self.recentre()
        self._sidestep.cut(pose.yaw)
        if self._may_sidestep():
            self._sidestep.decide(pose, pose.yaw, pose.yaw, math.inf, 1.0, 1.0)
        self._yaw = pose.yaw + self._sidestep.remaining_angle(pose.yaw, pose.yaw)
        self._spring_yaw = self._yaw

    def recentre(self) -> None:
        self._held_at = None
        self._seconds_since_look = math.inf

    def look(self, right: float, up: float) -> None:
        if self._gesture.add(right, up):
            self._zones.decline()
        self._yaw -= right
        self._spring_yaw = self._yaw
        self._held_at = self._pose
        self._seconds_since_look = 0.0
        self._sidestep.look(right)

    def toggle_lock(self) -> None:
        self._lock_on.toggle(self._yaw)
        self.recentre()

    def step(self) -> None:
        pose = self._world.character.pose
        self._gesture.fade(STEP)
        self._lock_on.step()
        self._target = self._lock_on.target.pose.translation if self._lock_on.target else None
        if self._world.steps % STEPS_PER_SWING == 0:
            self._swing(pose)
        if self._world.steps % STEPS_PER_ZONE_CHECK == 0:
            self._zones.step(pose)
            if self._target or "look_mode" in self._controls.held or not self._settings.zones:
                self._zones.decline()

    def _swing(self, pose: Pose) -> None:
        settings = self._settings
        half_life = min(settings.half_life, LOCKED_HALF_LIFE) if self._target else settings.half_life
        if settings.spring:
            half_life *= SPRING_SHARE_OF_HALF_LIFE
        dt = self._seconds_not_held(pose, STEPS_PER_SWING * STEP)
        goal = pose.yaw - pose.turn_rate * goal_delay(dt, half_life)
        if self._target:
            goal = yaw_of(self._target - pose.position)
        dt *= self._mean_roll_strength(pose)
        open_seconds = dt * self._eagerness()
        seconds = dt if self._target or self._sidestep.is_hemmed_in else open_seconds

        if not self._may_sidestep():
            self._sidestep.cut(self._yaw)
        elif dt > 0:
            t = half_life_fraction(seconds, settings.half_life)
            self._sidestep.decide(pose, self._yaw, goal, dt, t, half_life_fraction(open_seconds, settings.half_life))
        if self._sidestep.is_acting:
            remaining = self._sidestep.remaining_angle(self._yaw, goal)
            goal = self._yaw + max(-ALMOST_HALF_A_TURN, min(ALMOST_HALF_A_TURN, remaining))

        t = half_life_fraction(seconds, half_life) if seconds > 0 else 0.0
        self._spring_yaw += wrap_angle(goal - self._spring_yaw) * (t if settings.spring else 1.0)
        rotation = wrap_angle(self._spring_yaw - self._yaw) * t
        self._yaw += rotation
        if self._sidestep.is_hemmed_in:
            self._forced_rotation += rotation

    def _may_sidestep(self) -> bool:
        settings = self._settings
        return settings.collision and settings.feelers and settings.sidestep and self._target is None

    def _eagerness(self) -> float:
        if self._controls.settings.scheme == "classic":
            return 1.0
        ahead, _ = self._controls.axes()
        return 0.0 if ahead < -0.3 else MODERN_EAGERNESS

    def _seconds_not_held(self, pose: Pose, dt: float) -> float:
        self._pose = pose
        self._seconds_since_look += dt
        if self._held_at is not None:
            has_rotated = abs(pose.yaw - self._held_at.yaw) > 1e-4
            is_moving = math.dist(pose.position, self._held_at.position) > 1e-5 or pose.state in ("walk", "run", "back")
            if not has_rotated and not (is_moving and self._seconds_since_look > PATIENCE):
                self._held_at = pose
                return 0.0
            self._held_at = None
        return max(0.0, min(dt, self._seconds_since_look - self._settings.recentre_delay))

    def _mean_roll_strength(self, pose: Pose) -> float:
        previous = self._roll_strength
        if pose.state != "roll":
            self._roll_strength = 1.0
            return 1.0
        self._roll_strength = smoothstep(pose.progress, 0.0, 0.7)
        if previous > self._roll_strength:
            previous = 0.0
        return (previous + self._roll_strength) / 2
