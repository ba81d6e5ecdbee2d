"""The context: what every stage of the rig may know about the current frame."""

from __future__ import annotations

import math
from typing import NamedTuple

from numpy.typing import ArrayLike

from game.collision.patch import Array
from game.collision.scene import Scene
from game.collision.sight_lines import Ray, SightLines
from game.pose import NECK, Pose
from game.rig.arm import Arm
from game.rig.forecast import FORECAST_TIMES, Forecast, way_ahead
from game.rig.heading.goal import Goal
from game.rig.limits import FLICK_SPEED
from game.rig.timer import IntervalTimer
from game.rig.view import View
from game.vec3 import ZERO, Vec3

TINY = 1e-9  # keeps a length, a time or an angle that is used as a divisor above zero
DEAD_ZONE = 0.8  # how far the character may drift in any direction, where 1 is from the picture's middle to its top
LEAD_SHARE = 0.4  # of the lead room, by which that zone is wider
MOUSE_GAP = 0.05  # seconds. Mouse events arrive unevenly, so a gap this short is not a pause


class Fan(NamedTuple):
    """Some rays that a stage has cast. The X-ray draws them."""

    rays: ArrayLike  # (n, 6): the start of each, and then its travel
    clear: ArrayLike  # (n,): the fraction of each that is clear


class Context(NamedTuple):
    """The facts of one frame, which are the same for every stage."""

    pose: Pose
    dt: float  # seconds. It is infinite at a cut, so that anything that eases arrives at once
    neck: Vec3  # where the arm starts. The character's body always leaves room for the camera there
    ideal: View  # the view as it would be if there were no walls
    sight: Arm  # the direction in which the ideal view looks
    yaw_change: float  # radians by which that direction has rotated in this frame
    lead_room: float  # as in Goal
    last_position: Vec3  # where the camera was in the last frame
    last_arm: Arm  # from the neck, as it is now, to that position
    is_looking: bool  # True while the mouse is moving
    is_held: bool  # True while the view is being left as the player set it
    forecast: Forecast
    scene: Scene  # for sweeping a sphere
    calm_scene: Scene  # the same, without the machines that never stop moving
    lines: SightLines  # for casting many rays
    fans: list[Fan]  # every ray cast in this frame

    @property
    def is_cut(self) -> bool:
        """True in the first frame after a cut, when the camera has no earlier position to travel from."""
        return math.isinf(self.dt)

    @property
    def dead_zone(self) -> float:
        """Radians by which the character may be above or below the middle of the picture."""
        return DEAD_ZONE * self.ideal.fov_y / 2

    @property
    def sideways_dead_zone(self) -> float:
        """The same, to either side."""
        return self.dead_zone + LEAD_SHARE * abs(self.lead_room)

    def end_of(self, arm: Arm) -> Vec3:
        """The camera's position in the world, with this arm."""
        return self.neck + arm.offset

    def cast(self, rays: list[Ray], exact: bool = False) -> list[float]:
        """The fraction of each ray that is clear, from 0 to 1. `SightLines.shares` explains `exact`."""
        clear = self.lines.clear(rays, exact)
        self.fans.append(Fan(rays, clear))
        return clear

    def cast_array(self, rays: Array, exact: bool = False) -> Array:
        """As `cast`, for an array whose last axis holds each ray's six numbers. The result lacks that axis."""
        table = rays.reshape(-1, 6)
        clear = self.lines.shares(table, exact)
        self.fans.append(Fan(table, clear))
        return clear.reshape(rays.shape[:-1])


class _LastFrame(NamedTuple):
    camera_position: Vec3
    sight: Arm
    feet: Vec3


class ContextBuilder:
    """Remembers the last frame, and makes the context for the next."""

    def __init__(self, scene: Scene) -> None:
        self._scene = Scene(scene.mesh)  # it is given only the machines that are near
        self._calm_scene = Scene(scene.mesh, [solid for solid in scene.solids if not solid.always_moves])
        self._lines = SightLines(scene)
        self.cut()

    def cut(self) -> None:
        """Forget the last frame."""
        self._last: _LastFrame | None = None
        self._timer = IntervalTimer()
        self._velocity = ZERO
        self._seconds_free = 0.0

    def build(self, ideal: View, ideal_arm: Arm, goal: Goal, pose: Pose, dt: float) -> Context:
        """The context for a frame of `dt` seconds."""
        neck = pose.position + NECK
        sight = Arm.of(ideal.forward)
        if self._last is None:
            dt = math.inf
            last_position = ideal.position
            last_arm = ideal_arm
            yaw_change = 0.0
            pitch_change = 0.0
        else:
            last_position = self._last.camera_position
            last_arm = Arm.of(last_position - neck)
            yaw_change, pitch_change = self._last.sight.angles_to(sight)
        if self._timer.is_due(dt):
            self._look_around(pose, max(ideal_arm.length, last_arm.length), dt)
        is_looking = goal.seconds_since_look < dt + MOUSE_GAP
        return Context(
            pose=pose,
            dt=dt,
            neck=neck,
            ideal=ideal,
            sight=sight,
            yaw_change=yaw_change,
            lead_room=goal.lead_room,
            last_position=last_position,
            last_arm=last_arm,
            is_looking=is_looking,
            is_held=goal.seconds == 0 and math.isfinite(goal.seconds_since_look),
            forecast=self._forecast(goal, pose, yaw_change / (dt + TINY), pitch_change / (dt + TINY), is_looking),
            scene=self._scene,
            calm_scene=self._calm_scene,
            lines=self._lines,
            fans=[],
        )

    def remember(self, context: Context, camera_position: Vec3) -> None:
        """Note where the stages have put the camera."""
        self._last = _LastFrame(camera_position, context.sight, context.pose.position)

    def _look_around(self, pose: Pose, arm_length: float, dt: float) -> None:
        """Find the machines within reach, and how far the character can go."""
        velocity = pose.velocity
        if self._last is not None and dt > 0:
            velocity = (pose.position - self._last.feet) / dt  # this includes being carried or pushed
        neck = pose.position + NECK
        horizon = FORECAST_TIMES[-1]
        self._lines.focus(neck, arm_length + velocity.length() * horizon + 1.0)
        self._scene.solids = self._lines.nearby
        self._velocity, self._seconds_free = way_ahead(self._lines, neck, velocity, horizon)

    def _forecast(self, goal: Goal, pose: Pose, yaw_rate: float, pitch_rate: float, is_looking: bool) -> Forecast:
        if abs(yaw_rate) >= FLICK_SPEED:
            yaw_rate = 0.0
        if is_looking:
            remaining_angle = math.tau  # the mouse is expected to carry on for a full turn or so
            elevation_rate = -pitch_rate  # looking up lowers the arm
        else:
            remaining_angle = abs(goal.remaining_angle) + abs(pose.turn_rate) * 0.1 + TINY
            elevation_rate = 0.0
        return Forecast(self._velocity, self._seconds_free, yaw_rate, remaining_angle, elevation_rate)
