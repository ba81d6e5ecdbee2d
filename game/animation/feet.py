"""Each foot on its own tread or slope, and the hips carried smoothly above them."""

from __future__ import annotations

import math

import numpy as np

from game.animation.anatomy import Limb
from game.animation.figure import CLIMBS, Figure
from game.animation.ik import swing
from game.animation.rigging import Rigging
from game.animation.walls import way_out
from game.collision.scene import Scene
from game.maths.batch import Floats
from game.maths.damping import half_life_fraction, smoothstep
from game.pose import Pose
from game.quat import IDENTITY
from game.vec3 import UP, ZERO, Plan, Vec3, as_vec3

HEEL, TOE = -0.06, 0.15  # metres ahead of the ankle
STEP_REACH = 0.45  # how far above or below the body's own floor a foot looks for another
SLOPE_REACH = 1.0
LEAST_UPWARD, LEAST_UPWARD_SLIDING = 0.68, 0.25  # of a floor's normal
HIPS_HALF_LIFE, FOOT_HALF_LIFE = 0.04, 0.02
# Going down, the hips sink ahead of time, or each foot that reached for a lower tread would jerk them down.
DESCENT_LEAD, DESCENT_HALF_LIFE, FASTEST_DESCENT = 0.13, 0.15, 3.5
FASTEST_SINK = 1.6  # metres a second: a foot may wait a moment for the hips to bring it down
KNEES = Vec3(0.0, 0.0, 0.05)
KNEE_RATE = math.radians(600)  # a second, on top of the clip's own
GIVE = 0.012  # metres that a sole may sink for a moment, to spare the knee
FORESIGHT, FURTHEST_SIGHT = 0.14, 0.3  # seconds and metres by which a moving foot sees a step coming


class Foot:
    def __init__(self, leg: Limb, standing: Floats, has_toes: bool) -> None:
        x, _, z = leg.standing
        self.leg = leg
        self._toe = min(max(float(standing[leg.end + 1, 2, 3]) - z, 0.0), TOE) if has_toes else TOE
        sole = np.array([(x, 0.0, z + HEEL, 1.0), (x, 0.0, z + self._toe, 1.0)])
        self._sole = sole @ np.linalg.pinv(standing[leg.end]).T
        self.floor = 0.0  # the height of what it stands on, smoothed, in the figure's space
        self.normal = UP
        self.planted = 1.0
        self.target = ZERO
        self._lowest = -math.inf  # of the target, with the sole on what is under it now
        self._was_at: Vec3 | None = None  # in the world
        self._bends: tuple[float, float] | None = None  # of the knee in the last frame: as drawn, and in the clip

    def aim(self, rigging: Rigging, scene: Scene, pose: Pose, stride_scale: float, dt: float) -> None:
        """Choose the ankle's target."""
        x, y, z = rigging.places[self.leg.end]
        (heel_x, heel_y, heel_z), (toe_x, toe_y, toe_z) = rigging.carried(self.leg.end, self._sole)
        lowest = min(heel_y, toe_y)
        lift, sunk = (lowest, 0.0) if lowest > 0.0 else (0.0, -lowest)  # slerping between planted feet can sink them
        self.planted = 1.0 - smoothstep(lift, 0.01, 0.12)
        # A shorter step is a lower one too. The sole is scaled, not the ankle, so the foot still rocks on the spot.
        contact_z = heel_z - HEEL if heel_y < toe_y - 0.001 else toe_z - self._toe
        dx, shift_y, dz = rigging.shift
        y, dz, lift = (
            y + shift_y + lift * (stride_scale - 1.0),
            dz + contact_z * (stride_scale - 1.0),
            lift * stride_scale,
        )
        if pose.ledge is None and pose.state != "slide":
            back_x, _, back_z = way_out(rigging, scene, (x + dx, y, z + dz), TOE)
            dx, dz = dx + back_x, dz + back_z
        x, z, heel, toe = x + dx, z + dz, (heel_x + dx, heel_z + dz), (toe_x + dx, toe_z + dz)

        floor, normal, least = 0.0, UP, -math.inf
        seeks_a_floor = pose.grounded or pose.state == "slide"
        if (seeks_a_floor or pose.state in CLIMBS) and (found := _floor(rigging, scene, pose, (x, z), heel, toe)):
            least = found[0] - lift + sunk - shift_y
            if pose.state == "slide":  # toes that still point down the slope meet the level floor first
                least += max(self.normal.z - found[1].z, 0.0) * self._toe
            if pose.state not in CLIMBS:  # a climber's foot is only kept out of the floor
                floor, normal = found[0] - shift_y, found[1]
        ahead_x, ahead_z = self._foresight(rigging, x, z, dt)
        is_moving = pose.grounded and math.hypot(ahead_x, ahead_z) > 0.02
        if is_moving and (coming := _floor(rigging, scene, pose, (x, z), (toe[0] + ahead_x, toe[1] + ahead_z))):
            floor = max(floor, coming[0] - shift_y)

        closing = half_life_fraction(dt, FOOT_HALF_LIFE)
        self.floor = max(self.floor + (floor - self.floor) * closing, least)
        is_level = normal is UP and math.dist(self.normal, UP) < 1e-6
        self.normal = UP if is_level else self.normal.lerp(UP.lerp(normal, self.planted), closing)
        (nx, ny, nz), height = self.normal, self.leg.standing.y
        y += (ny - 1.0) * height
        self.target, self._lowest = as_vec3((x + nx * height, y + self.floor, z + nz * height)), y + least

    def ease_the_knee(self, rigging: Rigging, pose: Pose, dt: float) -> None:
        """Near straight, a centimetre at the ankle is many degrees at the knee. So it is the angle that is limited."""
        top, knee, ankle = rigging.places[self.leg.root], rigging.places[self.leg.middle], rigging.places[self.leg.end]
        hip = rigging.shift + top
        upper, lower, span = math.dist(top, knee), math.dist(knee, ankle), math.dist(hip, self.target)
        if not pose.grounded or min(upper, lower, span) < 1e-4:
            self._bends = None
            return
        wanted, in_clip = _bend(upper, lower, span), _bend(upper, lower, math.dist(top, ankle))
        before, in_clip_before = self._bends or (wanted, in_clip)
        most = abs(in_clip - in_clip_before) + KNEE_RATE * dt
        if abs(wanted - before) > most:
            bend = before + math.copysign(most, wanted - before)
            eased = hip.lerp(self.target, math.sqrt(upper**2 + lower**2 + 2 * upper * lower * math.cos(bend)) / span)
            self.target = Vec3(eased.x, max(eased.y, self._lowest - GIVE), eased.z)
            wanted = _bend(upper, lower, math.dist(hip, self.target))
        self._bends = wanted, in_clip

    def _foresight(self, rigging: Rigging, x: float, z: float, dt: float) -> Plan:
        """How much further the foot will have gone in a moment."""
        was_at, self._was_at = self._was_at, rigging.space.to_world((x, 0.0, z))
        if was_at is None or dt <= 0.0:
            return 0.0, 0.0
        was_x, _, was_z = rigging.space.from_world(was_at)
        scale = min(FORESIGHT / dt, FURTHEST_SIGHT / (math.hypot(x - was_x, z - was_z) + 1e-12))
        return (x - was_x) * scale, (z - was_z) * scale


class Feet:
    def __init__(self, figure: Figure) -> None:
        standing, branches = figure.skeleton.matrices(figure.standing), figure.skeleton.branches
        self._feet = [Foot(leg, standing, branches[leg.end].stop > leg.end + 1) for leg in figure.anatomy.legs]
        self._hips = 0.0  # how far the drawn body is above where the clip has it
        self._descent = 0.0  # metres a second
        self._to_slope = ZERO
        self._last: Pose | None = None

    def update(self, rigging: Rigging, scene: Scene, pose: Pose, stride_scale: float, dt: float) -> None:
        self._stay_behind(pose)
        closing = half_life_fraction(dt, HIPS_HALF_LIFE)
        if pose.state == "slide" or self._to_slope.length() > 1e-6:
            self._to_slope = self._to_slope.lerp(_to_slope(rigging, scene, pose), closing)
            rigging.shift += self._to_slope
        for foot in self._feet:
            foot.aim(rigging, scene, pose, stride_scale, dt)

        falling = max(-pose.velocity.y, 0.0) if pose.grounded else 0.0
        self._descent += (min(falling, FASTEST_DESCENT) - self._descent) * half_life_fraction(dt, DESCENT_HALF_LIFE)
        self._hips += (-self._descent * DESCENT_LEAD - self._hips) * closing
        if pose.grounded or pose.state == "slide":
            highest = min([self._hips] + [self._highest_hips(rigging, foot) for foot in self._feet])
            self._hips = max(highest, self._hips - FASTEST_SINK * dt)
        rigging.shift += (0.0, self._hips, 0.0)

        for foot in self._feet:
            foot.ease_the_knee(rigging, pose, dt)
            if math.dist(foot.target, rigging.place(foot.leg.end)) > 1e-3:
                rigging.reach(foot.leg, foot.target, KNEES, IDENTITY if foot.normal is UP else swing(UP, foot.normal))

    def _stay_behind(self, pose: Pose) -> None:
        """When a step lifts or drops the body's position, what is drawn stays where it was, and then catches up."""
        last, self._last = self._last, pose
        if last is None or not pose.grounded or last.ledge is not None:
            return
        rise = pose.position.y - last.position.y
        if rise > 0.0 or (rise and last.grounded):
            self._hips = min(max(self._hips - rise, -STEP_REACH), STEP_REACH)
            for foot in self._feet:
                foot.floor = min(max(foot.floor - rise, -STEP_REACH), STEP_REACH)

    def _highest_hips(self, rigging: Rigging, foot: Foot) -> float:
        """Any higher, and a planted foot would leave its floor. A foot in the air can fall short."""
        x, y, z = rigging.place(foot.leg.root) - foot.target
        upright = math.sqrt(max(rigging.length_of(foot.leg) ** 2 - x * x - z * z, 0.0))
        return max(upright - y, foot.floor) + (1.0 - foot.planted) * STEP_REACH


def _bend(upper: float, lower: float, span: float) -> float:
    """The knee's angle from straight, by the law of cosines."""
    cosine = (span * span - upper * upper - lower * lower) / (2 * upper * lower)
    return 0.0 if cosine >= 1.0 else math.acos(cosine) if cosine > -1.0 else math.pi


def _to_slope(rigging: Rigging, scene: Scene, pose: Pose) -> Vec3:
    """A sliding capsule touches the slope with its side, and leaves the feet in the air: the shortest way to it."""
    found = _floor(rigging, scene, pose, (0.0, 0.0), (0.0, 0.0)) if pose.state == "slide" else None
    return ZERO if found is None else found[1] * (found[0] * found[1].y)


def _floor(rigging: Rigging, scene: Scene, pose: Pose, ankle: Plan, *sole: Plan) -> tuple[float, Vec3] | None:
    """The higher of the floors beneath heel and toe: its height at the ankle, and its normal."""
    reach, least = (SLOPE_REACH, LEAST_UPWARD_SLIDING) if pose.state == "slide" else (STEP_REACH, LEAST_UPWARD)
    highest = None
    for across, along in sole:
        x, y, z = rigging.space.to_world((across, 0.0, along))
        if found := scene.floor_under(x, z, y + reach, y - reach):
            height, (nx, ny, nz) = found[0] - y, found[1][9:]
            if nx == nz == 0.0:
                normal = UP
            elif abs(ny) > least:
                normal = rigging.space.turn_in((nx, ny, nz) if ny > 0.0 else (-nx, -ny, -nz))
                height += (normal.x * (across - ankle[0]) + normal.z * (along - ankle[1])) / normal.y
            else:
                continue
            if highest is None or height > highest[0]:
                highest = height, normal
    return highest
