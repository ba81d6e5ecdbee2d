"""From where the eye would like to be to where there is room for it.

Touching geometry is never allowed. Being hidden by it is, for a moment, and that moment is spent on gliding.
"""

from __future__ import annotations

import math

from game.animation.pose import Pose
from game.collision.scene import Scene
from game.formats.settings import CameraSettings
from game.maths.damping import ease
from game.moves.move import approach
from game.rig import ball
from game.rig.arm import Arm
from game.rig.feelers import FAN, MARGIN, WIDE_FAN, Feeler, feel, reach_past_poles
from game.rig.forecast import Forecast, reach_in_time
from game.rig.framing import Framing
from game.rig.glance import Glance
from game.rig.lift import COMFORT, Lift
from game.rig.rope import bent
from game.rig.sight import Sight
from game.rig.slip import SNAGGED, Slip
from game.rig.steering import Steering
from game.rig.view import View
from game.vec3 import UP, ZERO, Vec3

FASTEST = 16.0  # metres a second toward or away from the explorer. Much more reads as a jump
IN_HALF_LIFE, OUT_HALF_LIFE = 0.07, 0.22
LINGER = 0.2  # seconds before going back out, in case another pillar follows
RETRACE_AFTER, PEEK_AFTER, BEND_AFTER, SNAP_AFTER = 0.04, 0.11, 0.16, 0.25  # seconds out of sight
FLICK = math.radians(20)  # a turn of this much in one frame is a cut already, so the eye may hop with it
LONG_FRAME = 0.11  # seconds in which a machine could pass right over the ball
SHORTEST = 0.05
CHEST = UP * 1.3


class Boom:
    def __init__(self, settings: CameraSettings, scene: Scene) -> None:
        self._settings = settings
        self._far, self._near = (Scene(scene.mesh, scene.solids) for _ in range(2))  # the feelers', and the ball's
        self.felt: list[tuple[Feeler, list[float]]] = []  # for drawing
        self.cut()

    def cut(self) -> None:
        self._eye: Vec3 | None = None
        self._sight = Sight(ZERO)

    def update(self, wanted: View, framing: Framing, pose: Pose, dt: float) -> View:
        if not self._settings.collision:
            self._eye, self.felt = None, []
            return wanted
        anchor, chest = framing.anchor, pose.position + CHEST
        full = Arm.of(wanted.position - anchor)
        full = full.at(max(full.length, SHORTEST))
        eye = self._eye and ball.give_way(self._near, self._eye)
        if eye and self._settings.feelers and dt < LONG_FRAME and self._sight.lost_for + dt < SNAP_AFTER:
            eye = self._glide(eye, anchor, chest, full, pose.velocity, dt)
        else:
            eye = self._snap(anchor, full, dt)
        self._eye, self._anchor, self._distance = eye, anchor, math.dist(eye, chest)
        may_widen = self._settings.follow_pitch and not self._settings.reduced_motion
        unhurried = wanted._replace(position=wanted.position - UP * framing.lag)
        return self._glance.apply(unhurried, eye, anchor, abs(self._lift.metres) * may_widen, dt)

    def _snap(self, anchor: Vec3, full: Arm, dt: float) -> Vec3:
        """A plain spring arm: one swept sphere, in at once and out slowly. It is always safe, and often abrupt."""
        if self._eye is None or self._sight.lost_for:
            self._glance = Glance()
        if self._eye is None:
            self._share, self._lift, dt = 1.0, Lift(), math.inf
        longest = full.at(ease(self._share, 1.0, dt, OUT_HALF_LIFE) * full.length)
        arm = full.at(math.dist(anchor, self._far.reach(anchor, anchor + longest.offset, ball.RADIUS)))
        self._share = arm.length / full.length
        self._steering, self._forecast, self._sight = Steering(), Forecast(full), Sight(anchor)
        self._slip, self._lingering = Slip(), 0.0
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
        next_arm = arm.turned(*self._slip.left_after(dt, arm.length))
        step = FASTEST * (max(dt, 1 / 60) if is_flick else dt)
        is_astray = length > room + 0.01 or self._slip.angle > 0.02 or self._sight.lost_for > BEND_AFTER
        if self._sight.is_walled_off and self._sight.lost_for > RETRACE_AFTER:
            next_arm = Arm.of(
                approach(eye, self._sight.last_seen_at, 2 * step) - anchor
            )  # the way that the explorer went
        elif is_astray and abs(self._lift.metres) < COMFORT / 2:
            ignore_poles = self._settings.ignore_poles and self._sight.lost_for <= BEND_AFTER
            next_arm = bent(self._far, anchor, Arm.of(eye - anchor), next_arm, ignore_poles)
        goal = self._at_an_easy_distance(anchor + next_arm.offset, chest, step)
        reached = self._roll(eye, goal, chest, step)
        if is_flick and reached != goal and self._far.sweep(anchor, goal, ball.RADIUS) is None:
            reached = goal
        now = Arm.of(reached - anchor)
        self._slip.update(arm, now, was_stopped=math.dist(reached, goal) > 0.05)
        self._share = min(length, now.length + SNAGGED) / full.length
        return reached

    def _feel(self, anchor: Vec3, full: Arm, steered: Arm, velocity: Vec3, dt: float) -> tuple[float, float]:
        """How long the boom may be now, and how long if it is to glide in before what is coming."""
        assert self._eye is not None
        ray = full.length + MARGIN
        sight = self._sight.feeler(self._anchor, self._eye)
        around = Feeler(anchor, full.at(ray), WIDE_FAN)
        along = [Feeler(anchor, steered.at(ray), FAN)] if self._steering.turn != (0.0, 0.0) else []
        coming = self._forecast.feelers(anchor, steered.at(ray), velocity)
        soon = (
            [self._forecast.after(PEEK_AFTER - self._sight.lost_for, sight, velocity)] if self._sight.lost_for else []
        )
        feelers = [sight, around, *along, *coming, *soon]
        fans = feel(self._far, feelers)
        self.felt = list(zip(feelers, fans, strict=True))
        reaches = [reach_past_poles(*each) if self._settings.ignore_poles else each[1][0] for each in self.felt]
        self._sight.update(sight, fans[0][0], reaches[0], dt)
        if soon and self._sight.lost_for and fans[-1][0] < sight.arm.length:
            self._steering.peek(self._forecast.drift(sight.arm.at(fans[0][0]), velocity))
        self._steering.update(fans[1], reaches[1], ray, dt)
        room, in_time = reaches[1 + len(along)], reach_in_time(coming, reaches[2 + len(along) :])
        return max(SHORTEST, room - MARGIN), max(SHORTEST, min(room, in_time) - MARGIN)

    def _length(self, full: float, room: float, room_in_time: float, dt: float) -> float:
        length = self._share * full
        shortest = max(SHORTEST, length - FASTEST * dt)
        self._lingering = LINGER if self._slip.is_snagged or room_in_time < length - 0.02 else self._lingering - dt
        if self._slip.is_snagged:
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
