"""From where the eye would like to be to where there is room for it.

Touching geometry is never allowed. Being hidden by it is, for a moment, and that moment is spent on gliding.
"""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.maths.damping import approach
from game.pose import Pose
from game.rig import ball
from game.rig.arm import Arm
from game.rig.feelers import MARGIN, Feeler
from game.rig.forecast import Forecast
from game.rig.framing import Framing
from game.rig.glance import Glance
from game.rig.lift import COMFORT, Lift
from game.rig.rope import bent
from game.rig.sight import Sight
from game.rig.slip import Slip
from game.rig.steering import Steering
from game.rig.survey import survey
from game.rig.view import View
from game.rig.winch import FASTEST, SHORTEST, Winch
from game.settings import CameraSettings
from game.vec3 import UP, Vec3

RETRACE_AFTER, BEND_AFTER, SNAP_AFTER = 0.04, 0.16, 0.25  # seconds out of sight
FLICK = math.radians(20)  # a turn of this much in one frame is a cut already, so the eye may hop with it
LONG_FRAME = 0.11  # seconds in which a machine could pass right over the ball


class Boom:
    def __init__(self, settings: CameraSettings, scene: Scene) -> None:
        self._settings = settings
        self._far, self._near = (Scene(scene.mesh, scene.solids) for _ in range(2))  # the feelers', and the ball's
        self.cut()

    def cut(self) -> None:
        self._sight: Sight | None = None
        self._winch, self._lift, self._glance = Winch(), Lift(), Glance()
        self.felt: list[tuple[Feeler, list[float]]] = []  # for drawing

    @property
    def is_obstructed(self) -> bool:
        """Something is between the eye and the explorer, or is close beside the line."""
        return (
            bool(self._sight and self._sight.lost_for)
            or min(self.felt[0][1][:5] if self.felt else [0]) < self._distance
        )

    def update(self, wanted: View, framing: Framing, pose: Pose, dt: float) -> View:
        settings, anchor, chest, sight = self._settings, framing.anchor, pose.chest, self._sight
        if not settings.collision:
            self.cut()
            return wanted
        full = Arm.of(wanted.position - anchor)
        full = full.at(max(full.length, SHORTEST))
        eye = ball.give_way(self._near, sight.eye) if sight else None
        if sight and eye and settings.feelers and dt < LONG_FRAME and sight.lost_for + dt < SNAP_AFTER:
            eye = self._glide(eye, anchor, chest, full, sight, pose.velocity, dt)
            sight.move(anchor, eye)
        else:
            eye = self._snap(anchor, full, dt if sight else math.inf)
            self._glance = Glance() if sight and sight.lost_for else self._glance
            self._sight = Sight(anchor, eye)
        self._distance = math.dist(eye, chest)
        climbed = abs(self._lift.metres) if settings.follow_pitch and not settings.reduced_motion else 0.0
        return self._glance.apply(
            wanted._replace(position=wanted.position - UP * framing.lag), eye, anchor, climbed, dt
        )

    def _snap(self, anchor: Vec3, full: Arm, dt: float) -> Vec3:
        """A plain spring arm: one swept sphere, in at once and out slowly. It is always safe, and often abrupt."""
        self._steering, self._forecast, self._slip, self.felt = Steering(), Forecast(full), Slip(), []
        room = math.dist(anchor, self._far.reach(anchor, anchor + full.offset, ball.RADIUS))
        arm = full.at(self._winch.snap(full.length, room, dt))
        if self._settings.feelers:
            arm = self._lift.apply(self._near, anchor, arm, full.length, dt)
        return ball.roll(self._far, anchor, anchor + arm.offset)

    def _glide(self, eye: Vec3, anchor: Vec3, chest: Vec3, full: Arm, sight: Sight, velocity: Vec3, dt: float) -> Vec3:
        is_flick, ignore_poles = self._forecast.watch(full, velocity, dt) > FLICK, self._settings.ignore_poles
        steered, step = full.turned(*self._steering.turn), FASTEST * (max(dt, 1 / 60) if is_flick else dt)
        room, in_time, self.felt = survey(
            self._far, anchor, full, self._steering, self._forecast, sight, self._lift.is_cornered, ignore_poles, dt
        )
        length = self._winch.wind(full.length, room, in_time, self._slip.is_snagged, dt)
        place = self._lift.apply(self._near, anchor, steered.at(length), full.length, dt)

        arm = place.turned(*self._slip.left_after(dt, place.length))
        is_astray = length > room + MARGIN or self._slip.is_wide or sight.lost_for > BEND_AFTER
        if sight.is_walled_off and sight.lost_for > RETRACE_AFTER:
            arm = Arm.of(approach(eye, sight.last_seen_at, 2 * step) - anchor)  # the way that the explorer went
        elif is_astray and abs(self._lift.metres) < COMFORT / 2:
            arm = bent(self._far, anchor, Arm.of(eye - anchor), arm, ignore_poles and sight.lost_for <= BEND_AFTER, dt)

        goal = self._at_an_easy_distance(anchor + arm.offset, chest, step)
        reached = self._roll(eye, goal, chest, step)
        if is_flick and reached != goal and self._far.sweep(anchor, goal, ball.RADIUS) is None:
            reached = goal
        self._slip.update(place, Arm.of(reached - anchor), was_stopped=math.dist(reached, goal) > 0.05)
        self._winch.take_up_slack(full.length, math.dist(reached, anchor))
        return reached

    def _at_an_easy_distance(self, goal: Vec3, chest: Vec3, step: float) -> Vec3:
        distance = math.dist(goal, chest)
        allowed = max(self._distance - step, min(self._distance + step, distance))
        return goal if allowed == distance or distance < 1e-6 else chest.lerp(goal, allowed / distance)

    def _roll(self, eye: Vec3, goal: Vec3, chest: Vec3, step: float) -> Vec3:
        """A slide can turn a quick move round the explorer into a quick one toward it. If so, go less far."""
        for share in (1.0, 0.5, 0.2):
            reached = ball.roll(self._near, eye, goal if share == 1.0 else eye.lerp(goal, share))
            if abs(math.dist(reached, chest) - self._distance) <= step * 1.08 + 1e-9:
                break
        return reached
