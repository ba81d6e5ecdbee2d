"""Putting both feet on the floor, and carrying the hips smoothly above them. Distances are in metres."""

from __future__ import annotations

import math
from typing import NamedTuple

from game.animation.corrections import Corrections
from game.animation.figure import Figure
from game.animation.foot import STEP_REACH, Foot, find_floor
from game.animation.ik import swing
from game.collision.scene import Scene
from game.maths.damping import half_life_fraction, smoothstep
from game.pose import Pose
from game.quat import IDENTITY
from game.vec3 import UP, ZERO, Vec3, as_vec3

HIPS_HALF_LIFE = 0.04  # seconds
MAX_HIP_DROP_SPEED = 1.6  # metres a second. A foot may have to wait briefly for the hips to come down

# On the way down stairs, the hips are lowered early. Otherwise each foot would jerk them down to reach the next stair.
DESCENT_LEAD_TIME = 0.13  # seconds
DESCENT_HALF_LIFE = 0.15  # seconds
MAX_DESCENT_SPEED = 3.5  # metres a second
CUSHIONED_DESCENT_SPEEDS = (0.3, 1.2)  # metres a second. The knees start to cushion, and cushion fully
LANDING_KNEE_BEND = math.radians(25)

KNEE_BEND = Vec3(0.0, 0.0, 0.05)  # a straight leg bends with its knee forward
MIN_FOOT_CORRECTION = 1e-3  # a foot that is this near to its target is left as the clip has it
NEGLIGIBLE_SHIFT = 1e-6


class Stance(NamedTuple):
    """How a gesture moves the feet and the hips from where the clip has them, in figure space."""

    foot_offsets: tuple[Vec3, Vec3] = (ZERO, ZERO)  # left and right
    crouch: float = 0.0  # how far the hips are lowered
    hip_shift: Vec3 = ZERO  # horizontal


STANDING = Stance()


class Feet:
    """Fits the legs, and the height of the body, to stairs and slopes."""

    def __init__(self, figure: Figure) -> None:
        standing = figure.skeleton.matrices(figure.standing)
        self._feet: list[Foot] = []  # left and right, or none
        for leg in figure.anatomy.legs:
            toes = figure.skeleton.children[leg.end]
            self._feet.append(Foot(leg, standing, toes[0] if toes else None))
        self._hip_offset = 0.0  # how far the drawn body is above its height in the clip
        self._descent_speed = 0.0  # smoothed, in metres a second
        self._slide_shift = ZERO  # brings a sliding body onto the slope
        self._previous_pose: Pose | None = None

    def update(
        self, corrections: Corrections, scene: Scene, pose: Pose, stride_scale: float, stance: Stance, dt: float
    ) -> None:
        """Shift the body and bend the legs. `stride_scale` is the length of a step, as a fraction of the clip's."""
        self._absorb_step(pose)
        t = half_life_fraction(dt, HIPS_HALF_LIFE)
        if pose.state == "slide" or self._slide_shift.length() > NEGLIGIBLE_SHIFT:
            self._slide_shift = self._slide_shift.lerp(_shift_onto_slope(corrections, scene, pose), t)
            corrections.shift += self._slide_shift
        for foot, offset in zip(self._feet, stance.foot_offsets, strict=False):
            foot.choose_target(corrections, scene, pose, stride_scale, offset, dt)

        if stance is not STANDING:
            corrections.shift += stance.hip_shift - UP * stance.crouch
        self._move_hips(corrections, pose, t, dt)

        self._cushion_knees(corrections, pose, dt)
        for foot in self._feet:
            if math.dist(foot.target, corrections.position(foot.leg.end)) > MIN_FOOT_CORRECTION:
                tilt = IDENTITY if foot.floor_normal is UP else swing(UP, foot.floor_normal)
                corrections.reach(foot.leg, foot.target, KNEE_BEND, tilt)

    def _cushion_knees(self, corrections: Corrections, pose: Pose, dt: float) -> None:
        """Limit how fast the knees bend. On the way down stairs, a leg lands bent, and slows the fall of the hips."""
        descent = smoothstep(self._descent_speed, *CUSHIONED_DESCENT_SPEEDS)
        max_rise = descent * self._descent_speed * dt
        for foot in self._feet:
            rise = foot.limit_knee_rate(corrections, pose, descent * LANDING_KNEE_BEND, max_rise, dt)
            if rise > 0.0:
                self._hip_offset += rise
                corrections.shift += UP * rise

    def _absorb_step(self, pose: Pose) -> None:
        """When a stair raises or lowers the character, leave the drawn body at its old height, to follow smoothly."""
        previous = self._previous_pose
        self._previous_pose = pose
        if previous is None or not pose.grounded or previous.ledge is not None:
            return
        rise = pose.position.y - previous.position.y
        has_stepped_down = rise < 0.0 and previous.grounded  # and has not landed from a fall
        if rise > 0.0 or has_stepped_down:
            self._hip_offset = min(max(self._hip_offset - rise, -STEP_REACH), STEP_REACH)
            for foot in self._feet:
                foot.floor_height = min(max(foot.floor_height - rise, -STEP_REACH), STEP_REACH)

    def _move_hips(self, corrections: Corrections, pose: Pose, t: float, dt: float) -> None:
        """Move the hips a fraction `t` of the way to their usual height, but keep them low enough for the feet."""
        descent_speed = 0.0
        if pose.grounded:
            descent_speed = min(max(-pose.velocity.y, 0.0), MAX_DESCENT_SPEED)
        self._descent_speed += (descent_speed - self._descent_speed) * half_life_fraction(dt, DESCENT_HALF_LIFE)
        wanted_offset = -self._descent_speed * DESCENT_LEAD_TIME
        self._hip_offset += (wanted_offset - self._hip_offset) * t

        if pose.grounded or pose.state == "slide":
            reachable_offset = self._hip_offset
            for foot in self._feet:
                reachable_offset = min(reachable_offset, _max_hip_offset(corrections, foot))
            self._hip_offset = max(reachable_offset, self._hip_offset - MAX_HIP_DROP_SPEED * dt)
        x, y, z = corrections.shift
        corrections.shift = as_vec3((x, y + self._hip_offset, z))


def _max_hip_offset(corrections: Corrections, foot: Foot) -> float:
    """Return how far the hips can rise before a planted foot leaves its floor. A raised foot may miss its target."""
    hip = corrections.position(foot.leg.root)
    x = hip.x - foot.target.x
    y = hip.y - foot.target.y
    z = hip.z - foot.target.z
    straight_leg_height = math.sqrt(max(corrections.limb_length(foot.leg) ** 2 - x * x - z * z, 0.0))
    allowance = (1.0 - foot.planted) * STEP_REACH
    return max(straight_leg_height - y, foot.floor_height) + allowance


def _shift_onto_slope(corrections: Corrections, scene: Scene, pose: Pose) -> Vec3:
    """Return the shortest vector from the feet to the slope, during a slide.

    A capsule touches a steep slope with its side, which leaves the point between the feet in the air.
    """
    if pose.state != "slide":
        return ZERO
    origin = (0.0, 0.0)
    floor = find_floor(corrections, scene, pose, origin, origin)
    if floor is None:
        return ZERO
    return floor.normal * (floor.height * floor.normal.y)
