"""Framing: the point that the camera looks at, its distance and its field of view, if there were no walls."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.maths.damping import ease, smoothstep
from game.pose import Pose
from game.quat import Quat
from game.rig.framing.height import SteadyHeight
from game.rig.framing.lead import Lead
from game.rig.framing.shake import Shake
from game.rig.heading.goal import Goal
from game.rig.view import STEEPEST
from game.settings import CameraSettings
from game.vec3 import X_AXIS, Z_AXIS, Vec3

SHOULDER_OFFSET = 0.55  # metres to the side, when looking over a shoulder
CLOSE_UP_DISTANCE = 1.4  # metres, in look mode

# These are factors of the usual distance, except for the last.
ZOOM_PER_CLICK = 0.88
NEAREST_ZOOM = 0.3
FURTHEST_ZOOM = 3.0
OVERVIEW_DISTANCE = 1.15
UPWARD_DISTANCE = 0.5  # when looking as far up as possible
DOWNWARD_DISTANCE = 1.25  # when looking as far down as possible
UPWARD_FOV = 1.2  # a factor of the usual field of view

MOST_CLICKS = 50  # at one time. More would reach no further, and could overflow
HALF_LIFE = 0.09  # seconds. A change of framing is quick, but it is not a cut
SLIDE_DROP = 0.6  # metres by which the pivot is lower on a slide, where the character crouches
SLIDE_HALF_LIFE = 0.15  # seconds
MAX_ZOOM_SPEED = 16.0  # metres a second


class _Shape(NamedTuple):
    """The part of the framing that eases from one value to another."""

    side: float  # metres to the right
    distance: float  # metres
    fov_y: float  # radians


class Framing:
    """Chooses the pivot, which is the point that the camera looks at and rotates around, and the distance from it."""

    def __init__(self, settings: CameraSettings, pose: Pose) -> None:
        self._settings = settings
        self._zoom = 1.0  # a factor of the usual distance
        self.pivot = pose.position  # of the latest frame
        self.distance = settings.distance  # of the latest frame
        self.cut(pose)

    def cut(self, pose: Pose) -> None:
        """Forget the past, apart from the zoom."""
        self._height = SteadyHeight(pose)
        self._lead = Lead(self._settings, pose.position)
        self._shake = Shake()
        self._slide_share = 0.0  # from 0 to 1: how far the framing has changed to that of a slide
        self._shape: _Shape | None = None

    def zoom(self, clicks: float) -> None:
        """Change the distance by some clicks of the mouse wheel. A positive number moves the camera closer."""
        clicks = max(-MOST_CLICKS, min(MOST_CLICKS, clicks))
        self._zoom = max(NEAREST_ZOOM, min(FURTHEST_ZOOM, self._zoom * ZOOM_PER_CLICK**clicks))

    def update(self, pose: Pose, orientation: Quat, goal: Goal, dt: float) -> tuple[Vec3, float, float]:
        """Advance by `dt` seconds. Returns the pivot, the distance in metres and the field of view in radians."""
        right = orientation.rotate(X_AXIS)
        backward = orientation.rotate(Z_AXIS)
        pitch = -math.asin(max(-1.0, min(1.0, backward.y)))
        shape = self._eased_toward(self._wanted_shape(goal, pitch), dt)
        self._shape = shape

        x, _, z = self._lead.update(pose.position, right, dt)
        self.pivot = Vec3(x + right.x * shape.side, self._pivot_height(pose, goal, dt), z + right.z * shape.side)
        self.distance = shape.distance
        return self.pivot, shape.distance, shape.fov_y

    def _wanted_shape(self, goal: Goal, pitch: float) -> _Shape:
        settings = self._settings
        shoulder = goal.shoulder
        distance = settings.distance * self._zoom
        fov_y = math.radians(settings.fov_y_degrees)
        if goal.is_overview:
            distance *= OVERVIEW_DISTANCE
        if goal.is_close_up:
            shoulder = shoulder or 1  # from so close, the head would hide the middle of the picture
            distance = min(distance, CLOSE_UP_DISTANCE)
        if settings.follow_pitch:
            resting_pitch = -math.radians(settings.tilt_degrees)
            upward = smoothstep(pitch, resting_pitch, STEEPEST)
            downward = smoothstep(-pitch, -resting_pitch, STEEPEST)
            distance *= 1 + (UPWARD_DISTANCE - 1) * upward + (DOWNWARD_DISTANCE - 1) * downward
            if not settings.reduced_motion:
                fov_y *= 1 + (UPWARD_FOV - 1) * upward
        return _Shape(shoulder * SHOULDER_OFFSET, distance, fov_y)

    def _eased_toward(self, wanted: _Shape, dt: float) -> _Shape:
        last = self._shape
        if last is None or last == wanted:
            return wanted
        distance = ease(last.distance, wanted.distance, dt, HALF_LIFE)
        longest_move = MAX_ZOOM_SPEED * dt
        return _Shape(
            side=ease(last.side, wanted.side, dt, HALF_LIFE),
            distance=max(last.distance - longest_move, min(last.distance + longest_move, distance)),
            fov_y=ease(last.fov_y, wanted.fov_y, dt, HALF_LIFE),
        )

    def _pivot_height(self, pose: Pose, goal: Goal, dt: float) -> float:
        # Both are updated even when they are switched off, so that switching them on causes no jump.
        steady_ground = self._height.update(pose, dt)
        jolt = self._shake.update(pose, dt)

        settings = self._settings
        ground = steady_ground if settings.steady_height else pose.position.y
        # The smoothed height lags, which on a slide would leave the character at the bottom of the picture.
        self._slide_share = ease(self._slide_share, 1.0 if goal.is_sliding else 0.0, dt, SLIDE_HALF_LIFE)
        ground += (pose.position.y - SLIDE_DROP - ground) * self._slide_share
        height = ground + settings.height
        if settings.shake and not settings.reduced_motion:
            height += jolt
        return height
