"""How good a picture the camera would get from several positions, judged by casting rays.

Each flaw has a cost, in metres of arm that would be as bad to lose. A flaw counts only if it lasts, so that a pole or a
narrow column can pass through the picture without moving the camera.
"""

from __future__ import annotations

import math

import numpy as np

from game.collision.patch import Array
from game.pose import CHEST
from game.rig.arm import Arm, offsets
from game.rig.context import Context
from game.rig.forecast import FORECAST_TIMES
from game.rig.limits import CAMERA_RADIUS, KNEE_HEIGHT, WALL_MARGIN

ARM_TIMES = FORECAST_TIMES[0:10:2]  # seconds from now at which the arm is tested
PICTURE_MOMENTS = slice(1, 4, 2)  # the two of those at which the picture is tested

# One ray runs along the top of the camera's sphere, and one along its underside.
EDGES = np.array([CAMERA_RADIUS, -CAMERA_RADIUS])

# Rays across the picture look for near walls, and two that slope up look for a near roof.
NEAR = 1.9  # metres
WALL_YAWS = np.radians([-42, -32, -21, -8, 8, 21, 32, 42, 0, 0])
WALL_ELEVATIONS = np.radians([0, 0, 0, 0, 0, 0, 0, 0, 10, 18])
HARMLESS_WALL = 0.15  # the fraction of those rays that may meet something at no cost
WALL_COST = 6.0  # of a picture that is all wall

# Points on the character, in metres above the feet, and how much each matters. The arm's own rays test the head.
BODY_HEIGHTS = np.array([0.2, KNEE_HEIGHT, 0.95, CHEST.y])
BODY_WEIGHTS = np.array([0.25, 1.0, 1.0, 1.0])
HIDDEN_COST = 1.2  # of each hidden point while things are moving, so that it may soon come out
HIDDEN_AT_REST_COST = 3.0


def flaws_of(arm: Arm, bends: Array, context: Context) -> Array:
    """A cost for each of (n, 2) changes to the arm's yaw and elevation. It is 0 if nothing is in the way."""
    moments = np.array(context.forecast.moments(context.neck, ARM_TIMES))
    necks = np.empty((len(moments), 3))
    necks[:, 0] = moments[:, 0]
    necks[:, 1] = context.neck.y
    necks[:, 2] = moments[:, 1]
    yaw_changes = moments[:, 2]
    directions = offsets(arm.yaw + bends[:, :1] + yaw_changes, arm.elevation + bends[:, 1:], 1.0)  # (n, moments, 3)

    reach = arm.length + CAMERA_RADIUS
    room = _clear_fractions(necks, directions * reach, context) * reach
    if context.forecast.is_at_rest:
        # Rays can pass between the bars of a gate, but the camera cannot. Its sphere is too slow to use in motion.
        room = np.minimum(room, [[_room_for_the_sphere(arm.rotated(*bend), context)] for bend in bends.tolist()])
    lasting_room = np.maximum(room[:, :-1], room[:, 1:])
    lost = reach - lasting_room.mean(axis=1)

    lengths = np.minimum(arm.length, np.maximum(0.0, lasting_room[:, PICTURE_MOMENTS] - WALL_MARGIN))
    cameras = necks[PICTURE_MOMENTS] + directions[:, PICTURE_MOMENTS] * lengths[..., None]
    view_yaws = context.sight.yaw + yaw_changes[PICTURE_MOMENTS]
    costs: Array = lost + _picture_costs(cameras, view_yaws, necks[PICTURE_MOMENTS], context)
    return costs


def _clear_fractions(necks: Array, arms: Array, context: Context) -> Array:
    """How much of each of (n, moments, 3) arms has room for the camera."""
    rays = np.empty((len(EDGES), *arms.shape[:2], 6))
    rays[..., :3] = necks
    rays[..., 1] += EDGES[:, None, None]
    rays[..., 3:] = arms
    clear: Array = context.cast_array(rays).min(axis=0)
    if any(solid.always_moves for solid in context.lines.nearby):
        # The head must show over the low leaves of a revolving door, which only exact rays meet.
        rays[0, ..., 1] = context.neck.y + 0.05
        clear = np.minimum(clear, context.cast_array(rays[0], exact=True))
    return clear


def _room_for_the_sphere(arm: Arm, context: Context) -> float:
    reached = context.calm_scene.reach(context.neck, context.end_of(arm), CAMERA_RADIUS)
    return math.dist(context.neck, reached) + CAMERA_RADIUS


def _picture_costs(cameras: Array, view_yaws: Array, necks: Array, context: Context) -> Array:
    """The cost of near walls, and of a hidden body, for each of (n, moments, 3) positions of the camera."""
    wall_count = len(WALL_YAWS)
    rays = np.empty((*cameras.shape[:2], wall_count + len(BODY_HEIGHTS), 6))
    rays[..., :3] = cameras[:, :, None]
    rays[:, :, :wall_count, 3:] = offsets(view_yaws[:, None] + WALL_YAWS, WALL_ELEVATIONS, NEAR)
    rays[:, :, wall_count:, 3:] = (necks - cameras)[:, :, None]
    rays[:, :, wall_count:, 4] += context.pose.position.y - context.neck.y + BODY_HEIGHTS
    clear = context.cast_array(rays).max(axis=1)  # a ray counts as blocked only if it is so at both moments

    # A hit in the last quarter of a ray counts for less, so that the cost does not jump as a wall comes into range.
    wall = np.minimum(1.0, 4 * (1 - clear[:, :wall_count])).mean(axis=1)
    hidden = (clear[:, wall_count:] < 1.0) @ BODY_WEIGHTS
    hidden_cost = HIDDEN_AT_REST_COST if context.forecast.is_at_rest else HIDDEN_COST
    costs: Array = WALL_COST * np.maximum(0.0, wall - HARMLESS_WALL) + hidden_cost * hidden
    return costs
