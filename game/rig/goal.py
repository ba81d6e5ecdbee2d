"""What the follow camera slerps toward: as a rule, "behind the explorer, looking a little down"."""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.maths.damping import goal_delay, half_life_fraction, smoothstep
from game.maths.directions import yaw_of, yaw_quat
from game.maths.functions import OURS, Functions
from game.pose import Pose
from game.quat import Quat
from game.rig.overlook import Overlook
from game.rig.sidestep import Sidestep
from game.rig.situation import PATIENCE
from game.rig.spring import SHARE_OF_HALF_LIFE, Spring
from game.settings import CameraSettings
from game.vec3 import UP, X_AXIS, Vec3

HALF_TURN = yaw_quat(math.pi)  # a character faces +Z and a camera looks along -Z
LOCKED_HALF_LIFE = 0.17  # seconds: a target is kept more tightly than her back


class Goal:
    heading: Quat
    tilt: Quat

    def __init__(self, settings: CameraSettings, scene: Scene, functions: Functions = OURS) -> None:
        self._settings, self._from_axis_angle = settings, functions.from_axis_angle
        self.sidestep = Sidestep(scene)
        self.overlook = Overlook(scene)
        self._decides = True
        self.eagerness = 1.0  # from 0 to 1: how much of each second counts toward the swing
        self.target: Vec3 | None = None  # to lock on to

    def lead(self, other: Goal) -> None:
        """Make the other's sidesteps for it, so that the two never go different ways."""
        other.sidestep, other._decides = self.sidestep, False

    @property
    def half_life(self) -> float:
        whole = min(self._settings.half_life, LOCKED_HALF_LIFE) if self.target else self._settings.half_life
        return whole * SHARE_OF_HALF_LIFE if self._settings.spring else whole

    @property
    def is_hemmed_in(self) -> bool:
        """Then it keeps up with her, whatever its eagerness."""
        return self.sidestep.is_hemmed_in

    @property
    def _sidesteps(self) -> bool:
        return self._settings.collision and self._settings.feelers and self._settings.sidestep and not self.target

    def cut(self, pose: Pose) -> tuple[Quat, Quat]:
        self._pose, self._build_up = pose, 1.0
        self.recentre()
        self.overlook.cut()
        if self._decides:
            self.sidestep.cut(pose.yaw)
            if self._sidesteps:
                self.sidestep.decide(pose, pose.yaw, pose.yaw, math.inf, 1.0, 1.0)
        self._aim(pose, self._yaw_for(pose.yaw, pose.yaw), 0.0)
        return self.heading, self.tilt

    def hold(self, turned: float) -> None:
        """The player has turned the view. It stays so for a while, and then until she moves or turns."""
        self._held_at: Pose | None = self._pose
        self._spring: Spring | None = None
        self.since_look = 0.0
        if self._decides:
            self.sidestep.hold(turned)

    def recentre(self) -> None:
        self._held_at, self._spring, self.since_look = None, None, math.inf

    def update(self, pose: Pose, heading: Quat, tilt: Quat, dt: float) -> float:
        """Returns for how many of the `dt` seconds the camera should swing."""
        seconds, yaw = self.next_yaw(pose, 2 * math.atan2(heading.y, heading.w) - math.pi, dt)
        self._aim(pose, yaw, dt)
        self._spring = (self._spring or Spring(heading, tilt)) if self._settings.spring else None
        if self._spring:
            self.heading, self.tilt = self._spring.pull(self.heading, self.tilt, seconds, self.half_life)
        if self.heading.w < 0:  # w ≥ 0, as from a matrix. So once in each turn q becomes -q, and slerp must notice
            self.heading = -self.heading
        return seconds

    def next_yaw(self, pose: Pose, yaw: float, dt: float) -> tuple[float, float]:
        """The seconds for which a view at this yaw should swing, and the yaw to swing toward."""
        self._pose, dt = pose, self._seconds_not_held(pose, dt)
        behind = pose.yaw - (pose.turn_rate and pose.turn_rate * goal_delay(dt, self.half_life))
        behind = yaw_of(self.target - pose.position) if self.target else behind
        dt *= self._roll_build_up(pose)
        seconds = dt if self.target or self.is_hemmed_in else dt * self.eagerness
        if self._decides and not self._sidesteps:
            self.sidestep.cut(yaw)
        elif self._decides and dt:
            t = half_life_fraction(seconds, self._settings.half_life)
            open_t = half_life_fraction(dt * self.eagerness, self._settings.half_life)
            self.sidestep.decide(pose, yaw, behind, dt, t or 1e-9, open_t)
        return seconds, self._yaw_for(yaw, behind)

    def _seconds_not_held(self, pose: Pose, dt: float) -> float:
        self.since_look += dt
        if held := self._held_at:
            is_moving = math.dist(pose.position, held.position) > 1e-5 or pose.state in ("walk", "run", "back")
            if abs(pose.yaw - held.yaw) > 1e-4 or (is_moving and self.since_look > PATIENCE):
                self._held_at = None
            else:  # she may still be coming to a halt
                self._held_at = pose
                return 0.0
        return max(0.0, min(dt, self.since_look - self._settings.recentre_delay))

    def _roll_build_up(self, pose: Pose) -> float:
        """An about-face's swing starts from rest, and has its full strength before she is on her feet."""
        is_rolling = pose.state == "roll"
        before, self._build_up = self._build_up, smoothstep(pose.progress, 0.0, 0.7) if is_rolling else 1.0
        return (before * (before <= self._build_up) + self._build_up) / 2 if is_rolling else 1.0

    def _yaw_for(self, yaw: float, behind: float) -> float:
        self.turn_left = self.sidestep.turn_from(yaw, behind)
        # Slerp takes the short way, so it is led round the long one by a goal that is never quite opposite.
        return yaw + max(-3.14, min(3.14, self.turn_left)) if self.sidestep.is_acting else behind

    def _aim(self, pose: Pose, yaw: float, dt: float) -> None:
        settings, tilt = self._settings, math.radians(self._settings.tilt_degrees)
        if self.target:
            offset = self.target - pose.position - UP * settings.height
            tilt = max(-0.5, min(0.8, 0.1 - math.atan2(offset.y, offset.flat().length() + 2.0)))
        elif settings.framing:
            tilt = self.overlook.tilt(pose, tilt, dt)
        self.heading, self.tilt = self._from_axis_angle(UP, yaw + math.pi), self._from_axis_angle(X_AXIS, -tilt)
