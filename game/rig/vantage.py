"""How good a picture the camera would get from several positions, judged by casting rays.

Each flaw has a cost, in metres of arm that would be as bad to lose. A flaw counts only if it lasts, so that a pole or a
narrow column can pass through the picture without moving the camera.
"""

from __future__ import annotations

import math

import numpy as np

from game.collision.patch import Array
from game.pose import CHEST, NECK
from game.rig.arm import Arm, offsets
from game.rig.context import Context
from game.rig.forecast import FORECAST_TIMES
from game.rig.limits import CAMERA_RADIUS, KNEE_HEIGHT, STILL_STATES, WALL_MARGIN

ARM_TIMES = FORECAST_TIMES[0:10:2]  # seconds from now at which the arm is tested
PICTURE_MOMENTS = slice(1, 4, 2)  # the two of those at which the picture is tested

# One ray runs along the top of the camera's sphere, and one along its underside.
EDGES = np.array([(0.0, CAMERA_RADIUS, 0.0), (0.0, -CAMERA_RADIUS, 0.0)])[:, None, None]

# Rays across the picture look for near walls, and two that slope up look for a near roof.
NEAR = 1.9  # metres
WALL_YAWS = np.radians([-42, -32, -21, -8, 8, 21, 32, 42, 0, 0])
WALL_ELEVATIONS = np.radians([16, 16, 16, 16, 16, 16, 16, 16, 26, 34])  # above the middle of the picture
LOWEST_SIGHT = math.radians(-45)  # for a steeper view, those rays would count the floor as a wall
HARMLESS_WALL = 0.15  # the fraction of those rays that may meet something at no cost
WALL_COST = 10.0  # of a picture that is all wall

# Points on the character, in metres above the feet and to the side, and how much each matters.
# The arm's own rays test the head.
BODY_HEIGHTS = np.array([0.2, KNEE_HEIGHT, 0.95, CHEST.y, 0.8, 0.8])
BODY_SIDES = np.array([0.0, 0.0, 0.0, 0.0, -0.25, 0.25])
BODY_WEIGHTS = np.array([0.25, 1.0, 1.0, 1.0, 0.4, 0.4])
HIDDEN_COST = 2.0  # of each hidden point while things are moving, so that it may soon come out
HIDDEN_AT_REST_COST = 3.0

_WALL_RAYS = len(WALL_YAWS)
_ABOVE_THE_NECK = BODY_HEIGHTS - NECK.y


def flaws_of(arm: Arm, bends: Array, context: Context) -> Array:
    """A cost for each of (n, 2) changes to the arm's yaw and elevation. It is 0 if nothing is in the way."""
    moments = context.forecast.moments(context.neck, ARM_TIMES)
    necks = np.array([(x, context.neck.y, z) for x, z, _, _ in moments])
    yaws = np.array([arm.yaw + yaw_change for _, _, yaw_change, _ in moments])
    directions = offsets(bends[:, :1] + yaws, bends[:, 1:] + arm.elevation, 1.0)  # (n, moments, 3)

    reach = arm.length + CAMERA_RADIUS
    room = _clear_fractions(necks, directions * reach, context) * reach
    is_at_rest = context.forecast.is_at_rest
    if is_at_rest and context.pose.state in STILL_STATES:
        # Rays can pass between the bars of a gate, but the camera cannot. Its sphere is too slow to use in motion.
        room = np.minimum(room, [[_room_for_the_sphere(arm.rotated(*bend), context)] for bend in bends.tolist()])
    lasting_room = np.maximum(room[:, :-1], room[:, 1:])
    lost = reach - _row_means(lasting_room)

    lengths = np.minimum(arm.length, np.maximum(0.0, lasting_room[:, PICTURE_MOMENTS] - WALL_MARGIN))
    arms = directions[:, PICTURE_MOMENTS] * lengths[..., None]
    view_yaws = yaws[PICTURE_MOMENTS] + (context.sight.yaw + context.lead_room - arm.yaw)
    wall, hidden = _picture_flaws(necks[PICTURE_MOMENTS], arms, view_yaws, context)
    hidden_cost = HIDDEN_AT_REST_COST if is_at_rest else HIDDEN_COST
    costs: Array = lost + WALL_COST * np.maximum(0.0, wall - HARMLESS_WALL) + hidden_cost * hidden
    return costs


def _row_means(table: Array) -> Array:
    means: Array = table.sum(axis=1) / table.shape[1]  # on so few numbers, this takes a third less time than `mean`
    return means


def _clear_fractions(necks: Array, arms: Array, context: Context) -> Array:
    """How much of each of (n, moments, 3) arms has room for the camera."""
    rays = np.empty((len(EDGES), *arms.shape[:2], 6))
    rays[..., :3] = necks + EDGES
    rays[..., 3:] = arms
    above, below = context.cast_array(rays)
    clear: Array = np.minimum(above, below)
    if any(solid.always_moves for solid in context.lines.nearby):
        # The head must show over the low leaves of a revolving door, which only exact rays meet.
        rays[0, ..., 1] = context.neck.y + 0.05
        clear = np.minimum(clear, context.cast_array(rays[0], exact=True))
    return clear


def _room_for_the_sphere(arm: Arm, context: Context) -> float:
    """How far out along the arm the camera can get: from the neck, or from where it is if it is already further out."""
    end = context.end_of(arm)
    room = math.dist(context.neck, context.calm_scene.reach(context.neck, end, CAMERA_RADIUS))
    if room < context.last_arm.length - CAMERA_RADIUS:
        is_past_the_obstacle = context.calm_scene.sweep(context.last_position, end, CAMERA_RADIUS) is None
        if is_past_the_obstacle:
            room = arm.length
    return room + CAMERA_RADIUS


def _picture_flaws(necks: Array, arms: Array, view_yaws: Array, context: Context) -> tuple[Array, Array]:
    """For each of (n, 2, 3) arms: the fraction of the picture that is near wall, and the weight of hidden points."""
    yaw = view_yaws[0]
    body = np.array([BODY_SIDES * math.cos(yaw), _ABOVE_THE_NECK, BODY_SIDES * -math.sin(yaw)]).T
    pitch = max(LOWEST_SIGHT, context.sight.elevation)
    rays = np.empty((*arms.shape[:2], _WALL_RAYS + len(body), 6))
    rays[..., :3] = (necks + arms)[:, :, None]
    rays[:, :, :_WALL_RAYS, 3:] = offsets(view_yaws[:, None] + WALL_YAWS, WALL_ELEVATIONS + pitch, NEAR)
    rays[:, :, _WALL_RAYS:, 3:] = body - arms[:, :, None]
    found = context.cast_array(rays)
    clear = np.maximum(found[:, 0], found[:, 1])  # a ray counts as blocked only if it is so at both moments

    # A hit in the last quarter of a ray counts for less, so that the cost does not jump as a wall comes into range.
    wall = _row_means(np.minimum(1.0, 4 * (1 - clear[:, :_WALL_RAYS])))
    hidden = (clear[:, _WALL_RAYS:] < 1.0) @ BODY_WEIGHTS
    return wall, hidden
