"""From where the eye would like to be to where there is room for it.

Touching geometry is never allowed. Being hidden by it is, for a moment, and that moment is spent on gliding.
"""

from __future__ import annotations

import math

from game.animation.pose import Pose
from game.collision.scene import Scene
from game.formats.settings import CameraSettings
from game.maths.damping import ease, half_life_fraction
from game.maths.directions import wrap_angle
from game.moves.move import approach
from game.rig import ball
from game.rig.arm import Arm
from game.rig.feelers import FAN, MARGIN, WIDE_FAN, Feeler, feel, reach_past_poles
from game.rig.forecast import Forecast, reach_in_time
from game.rig.keep_in_frame import turn_to_keep, turned
from game.rig.lift import COMFORT, Lift
from game.rig.rope import bent
from game.rig.steering import Steering
from game.rig.view import View
from game.vec3 import UP, Vec3

FASTEST = 16.0  # metres a second toward or away from the explorer. Much more reads as a jump
IN_HALF_LIFE, OUT_HALF_LIFE, SLIP_HALF_LIFE, GLANCE_HALF_LIFE = 0.07, 0.22, 0.05, 0.025
LINGER = 0.2  # seconds before going back out, in case another pillar follows
RETRACE_AFTER, PEEK_AFTER, BEND_AFTER, SNAP_AFTER = 0.04, 0.11, 0.17, 0.26  # seconds out of sight
SNAGGED = 0.4  # metres short of its goal at which the ball is hauled in
FLICK = math.radians(20)  # a turn of this much in one frame is a cut already, so the eye may hop with it
LONG_FRAME = 0.11  # seconds in which a machine could pass right over the ball
SHORTEST = 0.05
CHEST = UP * 1.3


class Boom:
    def __init__(self, settings: CameraSettings, scene: Scene) -> None:
        self._settings = settings
        self._far, self._near = (Scene(scene.mesh, scene.solids) for _ in range(2))  # the feelers', and the ball's
        self.felt: list[tuple[Feeler, list[float]]] = []  # for drawing
        self._glance: tuple[float, float] | None = None
        self.cut()

    def cut(self) -> None:
        self._eye: Vec3 | None = None

    def update(self, wanted: View, anchor: Vec3, pose: Pose, dt: float) -> View:
        if not self._settings.collision:
            self._eye, self.felt = None, []
            return wanted
        full, chest = Arm.of(wanted.position - anchor), pose.position + CHEST
        full = full.at(max(full.length, SHORTEST))
        eye = self._eye and ball.give_way(self._near, self._eye)
        if eye and self._settings.feelers and dt < LONG_FRAME and self._hidden_for + dt < SNAP_AFTER:
            eye = self._glide(eye, anchor, chest, full, pose.velocity, dt)
        else:
            eye = self._snap(anchor, full, dt)
        self._eye, self._anchor, self._distance = eye, anchor, math.dist(eye, chest)
        view = wanted._replace(position=eye)
        (round_by, up_by), (was_round, was_up) = turn_to_keep(view, anchor, wanted.position), self._glance or (0.0, 0.0)
        t = half_life_fraction(dt, GLANCE_HALF_LIFE) if self._glance else 1.0
        self._glance = was_round + wrap_angle(round_by - was_round) * t, was_up + (up_by - was_up) * t
        return turned(view, *self._glance)

    def _snap(self, anchor: Vec3, full: Arm, dt: float) -> Vec3:
        """A plain spring arm: one swept sphere, in at once and out slowly. It is always safe, and often abrupt."""
        if self._eye is None:
            self._share, self._lift, dt = 1.0, Lift(), math.inf
        longest = full.at(ease(self._share, 1.0, dt, OUT_HALF_LIFE) * full.length)
        arm = full.at(math.dist(anchor, self._far.reach(anchor, anchor + longest.offset, ball.RADIUS)))
        self._share = arm.length / full.length
        self._steering, self._forecast = Steering(), Forecast(full)
        self._slip, self._hidden_for, self._lingering, self._is_snagged = (0.0, 0.0), 0.0, 0.0, False
        self._seen_from, self._is_walled_off = anchor, False
        self._glance = None
        self.felt = []
        if self._settings.feelers:
            arm = self._lift.apply(self._near, anchor, arm, full.length, dt)
        return ball.roll(self._far, anchor, anchor + arm.offset)

    def _glide(self, eye: Vec3, anchor: Vec3, chest: Vec3, full: Arm, velocity: Vec3, dt: float) -> Vec3:
        is_flick = self._forecast.watch(full, dt) > FLICK
        steered = full.turned(*self._steering.turn)
        room, room_in_time = self._feel(anchor, full, steered, velocity, dt)
        length = self._length(full.length, room, room_in_time, dt)
        arm = self._lift.apply(self._near, anchor, steered.at(length), full.length, dt)
        slack = 0.5 ** (dt / SLIP_HALF_LIFE)
        next_arm = arm.turned(self._slip[0] * slack, self._slip[1] * slack)
        step = FASTEST * (max(dt, 1 / 60) if is_flick else dt)
        is_astray = length > room + 0.01 or math.hypot(*self._slip) > 0.02 or self._hidden_for > BEND_AFTER
        if self._is_walled_off and self._hidden_for > RETRACE_AFTER:
            next_arm = Arm.of(approach(eye, self._seen_from, step) - anchor)  # the way that the explorer went
        elif is_astray and length > COMFORT / 2:
            ignore_poles = self._settings.ignore_poles and self._hidden_for <= BEND_AFTER
            next_arm = bent(self._far, anchor, Arm.of(eye - anchor), next_arm, ignore_poles)
        goal = self._at_an_easy_distance(anchor + next_arm.offset, chest, step)
        reached = self._roll(eye, goal, chest, step)
        if is_flick and reached != goal and self._far.sweep(anchor, goal, ball.RADIUS) is None:
            reached = goal
        now = Arm.of(reached - anchor)
        self._slip, self._is_snagged = arm.turn_to(now), math.dist(reached, goal) > SNAGGED
        self._share = min(length, now.length + SNAGGED) / full.length
        return reached

    def _feel(self, anchor: Vec3, full: Arm, steered: Arm, velocity: Vec3, dt: float) -> tuple[float, float]:
        """How long the boom may be now, and how long if it is to glide in before what is coming."""
        assert self._eye is not None
        ray = full.length + MARGIN
        sight = Feeler(self._anchor, Arm.of(self._eye - self._anchor), FAN if self._hidden_for else FAN[:1])
        around = Feeler(anchor, full.at(ray), WIDE_FAN)
        along = [Feeler(anchor, steered.at(ray), FAN)] if self._steering.turn != (0.0, 0.0) else []
        coming = self._forecast.feelers(anchor, steered.at(ray), velocity)
        feelers = [sight, around, *along, *coming]
        fans = feel(self._far, feelers)
        self.felt = list(zip(feelers, fans, strict=True))
        reaches = [reach_past_poles(*each) if self._settings.ignore_poles else each[1][0] for each in self.felt]
        self._is_walled_off = self._hidden_for > 0.0 and reaches[0] < sight.arm.length
        self._hidden_for = self._hidden_for + dt if fans[0][0] < sight.arm.length else 0.0
        self._seen_from = self._seen_from if self._hidden_for else self._anchor
        self._steering.update([reach / ray for reach in fans[1]], reaches[1] / ray, self._hidden_for > PEEK_AFTER, dt)
        room, in_time = reaches[1 + len(along)], reach_in_time(coming, reaches[2 + len(along) :])
        return max(SHORTEST, room - MARGIN), max(SHORTEST, min(room, in_time) - MARGIN)

    def _length(self, full: float, room: float, room_in_time: float, dt: float) -> float:
        length = self._share * full
        shortest = max(SHORTEST, length - FASTEST * dt)
        self._lingering = LINGER if self._is_snagged or room_in_time < length - 0.02 else self._lingering - dt
        if self._is_snagged:
            return shortest
        if room_in_time < length:
            return max(shortest, min(room, ease(length, room_in_time, dt, IN_HALF_LIFE)))
        return length if self._lingering > 0.0 else ease(length, room_in_time, dt, OUT_HALF_LIFE)

    def _roll(self, eye: Vec3, goal: Vec3, chest: Vec3, step: float) -> Vec3:
        """A slide can turn a quick move round the explorer into a quick one toward it. If so, go less far."""
        for share in (1.0, 0.5, 0.2):
            reached = ball.roll(self._near, eye, goal if share == 1.0 else eye.lerp(goal, share))
            if abs(math.dist(reached, chest) - self._distance) <= step * 1.08 + 1e-9:
                break
        return reached

    def _at_an_easy_distance(self, goal: Vec3, chest: Vec3, step: float) -> Vec3:
        distance = math.dist(goal, chest)
        allowed = max(self._distance - step, min(self._distance + step, distance))
        return goal if allowed == distance or distance < 1e-6 else chest.lerp(goal, allowed / distance)
