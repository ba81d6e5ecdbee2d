"""Choosing where one foot goes, so that it stands on the stair or slope beneath it.

Distances are in metres, in figure space. This runs for both feet in every frame, so it mostly uses plain floats.
"""

from __future__ import annotations

import math
from typing import NamedTuple, TypeAlias

import numpy as np

from game.animation.anatomy import Limb
from game.animation.corrections import Corrections
from game.animation.matching import CLIMBS
from game.animation.skeleton import positions_of
from game.animation.walls import push_from_wall
from game.collision.scene import Scene
from game.maths.batch import Floats
from game.maths.damping import half_life_fraction, smoothstep
from game.pose import Pose
from game.vec3 import UP, ZERO, Vec3, as_vec3

PointXZ: TypeAlias = tuple[float, float]
"""The x and z of a point, without its height."""

HEEL = -0.06  # how far ahead of the ankle the sole starts
TOE = 0.15  # how far ahead of the ankle the sole ends, at most
PLANTED_LIFT = 0.01  # a sole that the clip lifts by less than this is planted
RAISED_LIFT = 0.12  # a sole that the clip lifts by more than this is in the air
HEEL_CONTACT_MARGIN = 0.001  # the foot is on its heel if that is lower than its toe by more than this

STEP_REACH = 0.45  # how far above or below the character's own floor a foot looks for a floor
SLIDE_REACH = 1.0  # the same, during a slide
MIN_NORMAL_Y = 0.68  # a surface that is steeper than this is not a floor
MIN_NORMAL_Y_SLIDING = 0.25
FLOOR_HALF_LIFE = 0.02  # seconds
LEVEL_TOLERANCE = 1e-6  # a smoothed normal this near to UP becomes UP

LOOK_AHEAD_TIME = 0.14  # seconds by which a moving foot anticipates a stair
MAX_LOOK_AHEAD = 0.3
MIN_LOOK_AHEAD = 0.02
TINY_DISTANCE = 1e-12  # avoids dividing by zero when a foot has not moved

MAX_KNEE_RATE = math.radians(600)  # a second, in addition to the knee's rate in the clip
MAX_SINK = 0.012  # how far a sole may briefly sink into the floor, to keep the knee within that rate
MIN_LEG_LENGTH = 1e-4  # a shorter bone or leg has no reliable angle


class Floor(NamedTuple):
    """The surface beneath a foot."""

    height: float  # extended, if it slopes, to directly beneath the ankle
    normal: Vec3


class Foot:
    """One foot's target, and the smoothed floor beneath it."""

    def __init__(self, leg: Limb, standing: Floats, toe_joint: int | None) -> None:
        """`standing` holds the joints' matrices when the figure stands."""
        x, _, z = leg.standing
        toe_length = TOE
        if toe_joint is not None:
            toe_z = float(positions_of(standing)[toe_joint, 2])
            toe_length = min(max(toe_z - z, 0.0), TOE)
        heel_and_toe = np.array([(x, 0.0, z + HEEL, 1.0), (x, 0.0, z + toe_length, 1.0)])

        self.leg = leg
        self.target = ZERO  # where the ankle should go
        self.floor_height = 0.0  # smoothed
        self.floor_normal = UP  # smoothed
        self.planted = 1.0  # 1 when the clip has the foot on the ground, and 0 when it is in the air
        self._toe_length = toe_length
        self._sole = heel_and_toe @ np.linalg.pinv(standing[leg.end]).T  # two points in the ankle's space
        self._min_target_height = -math.inf  # any lower, and the sole would be inside the floor
        self._previous_position: Vec3 | None = None  # in the world
        self._previous_bend: float | None = None  # of the knee as it was drawn, in radians
        self._previous_clip_bend = 0.0  # of the knee in the clip

    def choose_target(
        self, corrections: Corrections, scene: Scene, pose: Pose, stride_scale: float, offset: Vec3, dt: float
    ) -> None:
        """Set `target`. `stride_scale` is the length of the figure's steps, as a fraction of those in the clip.

        `offset` moves the foot from where the clip has it.
        """
        x, y, z = corrections.clip_positions[self.leg.end]
        (heel_x, heel_y, heel_z), (toe_x, toe_y, toe_z) = corrections.attached_points(self.leg.end, self._sole)
        sole_height = min(heel_y, toe_y)
        if sole_height > 0.0:
            lift = sole_height
            depth = 0.0
        else:  # blending two postures with planted feet can put a sole below the ground
            lift = 0.0
            depth = -sole_height
        self.planted = 1.0 - smoothstep(lift, PLANTED_LIFT, RAISED_LIFT)

        # Make the step shorter and lower. It is measured from the end of the sole that touches the ground, and not
        # from the ankle, so that the foot still rocks from heel to toe without sliding.
        is_on_heel = heel_y < toe_y - HEEL_CONTACT_MARGIN
        step_z = heel_z - HEEL if is_on_heel else toe_z - self._toe_length
        shift_x, shift_y, shift_z = corrections.shift
        shift_x += offset.x
        shift_z += offset.z + step_z * (stride_scale - 1.0)
        y = y + offset.y + shift_y + lift * (stride_scale - 1.0)

        if pose.ledge is None and pose.state != "slide":
            push_x, _, push_z = push_from_wall(corrections, scene, (x + shift_x, y, z + shift_z), TOE)
            shift_x += push_x
            shift_z += push_z
        x += shift_x
        z += shift_z
        ankle = (x, z)
        heel = (heel_x + shift_x, heel_z + shift_z)
        toe = (toe_x + shift_x, toe_z + shift_z)

        floor = None
        if pose.grounded or pose.state == "slide" or pose.state in CLIMBS:
            floor = find_floor(corrections, scene, pose, ankle, heel, toe)
        min_height = -math.inf  # the least that `floor_height` can be, with the sole outside the floor
        if floor is not None:
            min_height = floor.height - lift * stride_scale + depth - shift_y
            if pose.state == "slide":  # toes that still point down the slope meet the level floor first
                min_height += max(self.floor_normal.z - floor.normal.z, 0.0) * self._toe_length
        if pose.state in CLIMBS:  # a climbing foot is kept out of the floor, but is not put on it
            floor = None
        floor_ahead = self._look_ahead(corrections, scene, pose, ankle, toe, dt)
        self._follow_floor(floor, floor_ahead, shift_y, min_height, dt)

        # The ankle stands out from the floor along the floor's normal.
        normal_x, normal_y, normal_z = self.floor_normal
        ankle_height = self.leg.standing.y
        y += (normal_y - 1.0) * ankle_height
        self.target = as_vec3((x + normal_x * ankle_height, y + self.floor_height, z + normal_z * ankle_height))
        self._min_target_height = y + min_height

    def limit_knee_rate(
        self, corrections: Corrections, pose: Pose, min_bend: float, max_rise: float, dt: float
    ) -> float:
        """Move `target` toward or away from the hip, if the knee would otherwise bend or straighten too quickly.

        The limit is on the knee's angle and not on the ankle's speed, because when a leg is nearly straight, one
        centimetre at the ankle is many degrees at the knee. For the same reason, the knee may be kept bent by at least
        `min_bend` radians. If the floor stops the foot, return how far the hips should rise instead, up to `max_rise`.
        """
        clip_hip = corrections.clip_positions[self.leg.root]
        clip_knee = corrections.clip_positions[self.leg.middle]
        clip_ankle = corrections.clip_positions[self.leg.end]
        hip = corrections.position(self.leg.root)
        thigh = math.dist(clip_hip, clip_knee)
        shin = math.dist(clip_knee, clip_ankle)
        span = math.dist(hip, self.target)
        if not pose.grounded or min(thigh, shin, span) < MIN_LEG_LENGTH:
            self._previous_bend = None
            return 0.0

        bend = _knee_bend(thigh, shin, span)
        clip_bend = _knee_bend(thigh, shin, math.dist(clip_hip, clip_ankle))
        allowed_bend = max(bend, min_bend)
        if self._previous_bend is not None:
            max_change = abs(clip_bend - self._previous_clip_bend) + MAX_KNEE_RATE * dt
            allowed_bend = min(max(allowed_bend, self._previous_bend - max_change), self._previous_bend + max_change)
        rise = 0.0
        if allowed_bend != bend:
            allowed_span = math.sqrt(thigh**2 + shin**2 + 2 * thigh * shin * math.cos(allowed_bend))
            x, y, z = hip.lerp(self.target, allowed_span / span)
            self.target = Vec3(x, max(y, self._min_target_height - MAX_SINK), z)
            rise = min(self.target.y - y, max_rise)
            bend = _knee_bend(thigh, shin, math.dist(hip + UP * rise, self.target))
        self._previous_bend = bend
        self._previous_clip_bend = clip_bend
        return rise

    def _look_ahead(
        self, corrections: Corrections, scene: Scene, pose: Pose, ankle: PointXZ, toe: PointXZ, dt: float
    ) -> Floor | None:
        """Find the floor where the toe will soon be, so that the foot can start to rise before it meets a stair."""
        x, z = ankle
        previous_position = self._previous_position
        self._previous_position = corrections.space.to_world((x, 0.0, z))
        if previous_position is None or dt <= 0.0 or not pose.grounded:
            return None

        previous_x, _, previous_z = corrections.space.from_world(previous_position)
        moved_x = x - previous_x
        moved_z = z - previous_z
        frames_ahead = min(LOOK_AHEAD_TIME / dt, MAX_LOOK_AHEAD / (math.hypot(moved_x, moved_z) + TINY_DISTANCE))
        ahead_x = moved_x * frames_ahead
        ahead_z = moved_z * frames_ahead
        if math.hypot(ahead_x, ahead_z) <= MIN_LOOK_AHEAD:
            return None
        toe_x, toe_z = toe
        return find_floor(corrections, scene, pose, ankle, (toe_x + ahead_x, toe_z + ahead_z))

    def _follow_floor(
        self, floor: Floor | None, floor_ahead: Floor | None, shift_y: float, min_height: float, dt: float
    ) -> None:
        """Move the smoothed height and normal toward the floor's. The height is relative to the shifted body."""
        height = 0.0
        normal = UP
        if floor is not None:
            height = floor.height - shift_y
            normal = floor.normal
        if floor_ahead is not None:
            height = max(height, floor_ahead.height - shift_y)

        t = half_life_fraction(dt, FLOOR_HALF_LIFE)
        self.floor_height = max(self.floor_height + (height - self.floor_height) * t, min_height)
        if normal is UP and math.dist(self.floor_normal, UP) < LEVEL_TOLERANCE:
            self.floor_normal = UP
        else:  # only a planted foot tilts with the floor
            self.floor_normal = self.floor_normal.lerp(UP.lerp(normal, self.planted), t)


def find_floor(corrections: Corrections, scene: Scene, pose: Pose, ankle: PointXZ, *points: PointXZ) -> Floor | None:
    """Find the floor beneath each of `points`, and return the one that is highest at `ankle`.

    A level floor's normal is the object `UP` itself, so that callers can test for it with `is`.
    """
    if pose.state == "slide":
        reach = SLIDE_REACH
        min_normal_y = MIN_NORMAL_Y_SLIDING
    else:
        reach = STEP_REACH
        min_normal_y = MIN_NORMAL_Y

    best_height = -math.inf
    best_normal = None
    for x, z in points:
        world_x, world_y, world_z = corrections.space.to_world((x, 0.0, z))
        found = scene.floor_under(world_x, world_z, world_y + reach, world_y - reach)
        if found is None:
            continue
        world_height, triangle = found
        height = world_height - world_y
        normal_x, normal_y, normal_z = triangle[9:]  # a triangle is three corners and then its normal
        if normal_x == normal_z == 0.0:
            normal = UP
        elif abs(normal_y) > min_normal_y:
            upward = (normal_x, normal_y, normal_z) if normal_y > 0.0 else (-normal_x, -normal_y, -normal_z)
            normal = corrections.space.direction_from_world(upward)
            ankle_x, ankle_z = ankle
            height += (normal.x * (x - ankle_x) + normal.z * (z - ankle_z)) / normal.y
        else:
            continue
        if height > best_height:
            best_height = height
            best_normal = normal
    return None if best_normal is None else Floor(best_height, best_normal)


def _knee_bend(thigh: float, shin: float, span: float) -> float:
    """Return the knee's angle from straight, when the hip and ankle are `span` apart. This is the law of cosines."""
    cosine = (span * span - thigh * thigh - shin * shin) / (2 * thigh * shin)
    if cosine >= 1.0:
        return 0.0
    if cosine > -1.0:
        return math.acos(cosine)
    return math.pi
