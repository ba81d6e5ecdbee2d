"""Deoccluder: when something is between the camera and where it should be, it takes the shortest way around."""

from __future__ import annotations

import math

import numpy as np

from game.collision.patch import Array
from game.rig.arm import OVERHEAD, Arm, offsets
from game.rig.context import Context
from game.rig.limits import BODY_RADIUS, CAMERA_RADIUS
from game.rig.stage import Placement, Stage
from game.settings import CameraSettings
from game.vec3 import Vec3

TRAIL_LENGTH = 12  # past positions of the character, a body's radius apart: about the length of the arm
ARRIVED_DISTANCE = 0.6  # metres
SMALLEST_PROGRESS = 0.2  # metres
LONGEST_STUCK = 0.6  # seconds. It is longer than the damping ever waits

# The costs of a waypoint, in metres of extra travel. Each outweighs all of those below it.
UNREACHABLE_COST = 100.0  # the camera cannot get to it
STANDSTILL_COST = 20.0  # the camera is there already
DEAD_END_COST = 10.0  # the camera cannot get from it to the destination
HIDDEN_COST = 1.5  # the character cannot be seen from it

# Where to look for a waypoint: around from the camera, up from it, and closer to the character.
YAW_CHANGES = np.radians([-60, -35, -18, -7, 0, 7, 18, 35, 60])
ELEVATION_CHANGES = np.radians([[-25], [-10], [0], [12]])
LENGTH_FACTORS = np.array([1.0, 0.75, 0.5, 0.25])[:, None, None, None]
LOWEST_ELEVATION = -0.3  # radians


class Deoccluder(Stage):
    """Sends the camera to a waypoint that leads to its destination, such as a point on the character's trail."""

    name = "Deoccluder"
    setting = "deoccluder"

    def __init__(self, settings: CameraSettings) -> None:
        super().__init__(settings)
        self._trail: list[Vec3] = []
        self._waypoint: Vec3 | None = None
        self._distance = math.inf  # metres from the camera to its destination, when that last changed
        self._seconds_stuck = 0.0

    def is_enabled(self) -> bool:
        return self.settings.feelers and self.settings.deoccluder

    def apply(self, placement: Placement, context: Context) -> Placement:
        if not self._trail or math.dist(self._trail[-1], context.neck) > BODY_RADIUS:
            self._trail = [*self._trail[1 - TRAIL_LENGTH :], context.neck]
        if self.settings.failsafe and self._is_stuck(placement.arm, context):
            return placement._replace(needs_a_cut=True)
        if _has_a_direct_way(placement.arm, context):
            self._waypoint = None
            return placement

        candidates = self._candidates(context)
        cost = _costs(candidates, placement.arm, context)
        cost[-1] -= BODY_RADIUS  # keep to the last waypoint unless another is clearly better
        self._waypoint = context.neck + Vec3(*candidates[cost.argmin()].tolist())
        return placement.with_arm(Arm.of(self._waypoint - context.neck))

    def _is_stuck(self, arm: Arm, context: Context) -> bool:
        """Whether the camera has failed to arrive. Its sphere can be caught by bars or an edge that the rays pass."""
        distance = math.dist(context.end_of(arm), context.last_position)
        has_changed = abs(distance - self._distance) > SMALLEST_PROGRESS
        if distance < ARRIVED_DISTANCE or has_changed or not context.forecast.is_at_rest or context.is_cut:
            self._distance = distance
            self._seconds_stuck = 0.0
        else:
            self._seconds_stuck += context.dt
        return self._seconds_stuck > LONGEST_STUCK

    def _candidates(self, context: Context) -> Array:
        """Possible waypoints, as (n, 3) offsets from the neck. The last is the one that was chosen before."""
        last = context.last_arm
        yaws = last.yaw + YAW_CHANGES / max(0.4, math.cos(last.elevation))  # wider overhead, where circles are small
        elevations = np.clip(last.elevation + ELEVATION_CHANGES, LOWEST_ELEVATION, OVERHEAD)
        around = offsets(yaws, elevations, last.length) * LENGTH_FACTORS
        remembered = np.array([*self._trail, self._waypoint or context.neck]) - np.array(context.neck)
        return np.vstack([around.reshape(-1, 3), remembered])


def _has_a_direct_way(arm: Arm, context: Context) -> bool:
    gap = context.end_of(arm) - context.last_position
    if context.is_cut or gap.length() < CAMERA_RADIUS:
        return True
    (clear,) = context.cast([(*context.last_position, *gap)], exact=True)
    return clear >= 1.0


def _costs(waypoints: Array, arm: Arm, context: Context) -> Array:
    """The cost of going by each waypoint to the end of the arm."""
    camera = np.array(context.last_arm.offset)
    destination = np.array(arm.offset)
    neck = np.zeros(3)
    from_camera = waypoints - camera
    from_destination = waypoints - destination
    half_way = (waypoints + camera) / 2

    # Four rays for each waypoint. They go a little too far, so that a waypoint on a surface counts as blocked.
    starts = np.array(context.neck) + np.array([camera, destination, neck, neck])[:, None]
    travels = np.stack([from_camera, from_destination, waypoints, half_way]) * 1.05
    rays = np.concatenate([np.broadcast_to(starts, travels.shape), travels], axis=2)
    clear = context.cast_array(rays, exact=True)
    is_unreachable, is_dead_end, is_hidden, is_hidden_half_way = clear < 1.0

    first_leg = np.linalg.norm(from_camera, axis=1)
    second_leg = np.linalg.norm(from_destination, axis=1)
    climb = np.abs(from_destination[:, 1])
    cost: Array = first_leg + second_leg + climb
    cost[is_unreachable] += UNREACHABLE_COST
    cost[first_leg < CAMERA_RADIUS] += STANDSTILL_COST
    cost[is_dead_end] += DEAD_END_COST
    cost[is_hidden] += HIDDEN_COST
    cost[is_hidden_half_way] += HIDDEN_COST / 2
    return cost
