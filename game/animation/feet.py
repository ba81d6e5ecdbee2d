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
from game.vec3 import UP, ZERO, Vec3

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
        closing = half_life_fraction(dt, FOOT_HALF_LIFE)
        ankle = rigging.animated(self.leg.end)
        heel, toe = rigging.carried(self.leg.end, self._sole)
        lowest = min(heel.y, toe.y)
        lift, sunk = max(lowest, 0.0), max(-lowest, 0.0)  # slerping between two planted feet can sink them
        self.planted = 1.0 - smoothstep(lift, 0.01, 0.12)
        # A shorter step is a lower one too. The sole is scaled, not the ankle, so the foot still rocks on the spot.
        contact = heel if heel.y < toe.y - 0.001 else toe
        contact_z = contact.z - (HEEL if contact is heel else self._toe)
        shorten = Vec3(0.0, lift, contact_z) * (stride_scale - 1.0) + rigging.shift
        if pose.ledge is None and pose.state != "slide":
            shorten += way_out(rigging, scene, ankle + shorten, TOE)
        ankle, lift = ankle + shorten, lift * stride_scale

        found, least = None, -math.inf
        if pose.grounded or pose.state in ("slide", *CLIMBS):
            found = _floor(rigging, scene, pose, ankle, (heel + shorten, toe + shorten))
        if found is not None:
            least = found[0] - lift + sunk - rigging.shift.y
            if pose.state == "slide":  # toes that still point down the slope meet the level floor first
                least += max(self.normal.z - found[1].z, 0.0) * self._toe
        # A climber's foot is only kept out of the floor. It doesn't seek it.
        floor, normal = (0.0, UP) if found is None or pose.state in CLIMBS else (found[0] - rigging.shift.y, found[1])
        ahead = self._foresight(rigging, ankle, dt)
        if (
            pose.grounded
            and ahead.length() > 0.02
            and (coming := _floor(rigging, scene, pose, ankle, (toe + shorten + ahead,)))
        ):
            floor = max(floor, coming[0] - rigging.shift.y)
        self.floor = max(self.floor + (floor - self.floor) * closing, least)
        self.normal = self.normal.lerp(UP.lerp(normal, self.planted), closing)
        self.target = ankle + (self.normal - UP) * self.leg.standing.y + UP * self.floor
        self._lowest = self.target.y - (self.floor - least)

    def ease_the_knee(self, rigging: Rigging, pose: Pose, dt: float) -> None:
        """Near straight, a centimetre at the ankle is many degrees at the knee. So it is the angle that is limited."""
        hip, knee, ankle = (rigging.place(joint) for joint in self.leg[:3])
        upper, lower, span = math.dist(hip, knee), math.dist(knee, ankle), math.dist(hip, self.target)
        if not pose.grounded or min(upper, lower, span) < 1e-4:
            self._bends = None
            return
        wanted, in_clip = _bend(upper, lower, span), _bend(upper, lower, math.dist(hip, ankle))
        before, in_clip_before = self._bends or (wanted, in_clip)
        most = abs(in_clip - in_clip_before) + KNEE_RATE * dt
        if abs(wanted - before) > most:
            bend = before + math.copysign(most, wanted - before)
            eased = hip.lerp(self.target, math.sqrt(upper**2 + lower**2 + 2 * upper * lower * math.cos(bend)) / span)
            self.target = Vec3(eased.x, max(eased.y, self._lowest - GIVE), eased.z)
        self._bends = _bend(upper, lower, math.dist(hip, self.target)), in_clip

    def _foresight(self, rigging: Rigging, ankle: Vec3, dt: float) -> Vec3:
        """How much further the foot will have gone in a moment."""
        was_at, self._was_at = self._was_at, rigging.space.to_world(ankle)
        if was_at is None or dt <= 0.0:
            return ZERO
        ahead = rigging.space.turn_in(self._was_at - was_at).flat() * (FORESIGHT / dt)
        return ahead * (FURTHEST_SIGHT / max(ahead.length(), FURTHEST_SIGHT))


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
        self._to_slope = self._to_slope.lerp(_to_slope(rigging, scene, pose), half_life_fraction(dt, HIPS_HALF_LIFE))
        rigging.shift += self._to_slope
        for foot in self._feet:
            foot.aim(rigging, scene, pose, stride_scale, dt)

        falling = max(-pose.velocity.y, 0.0) if pose.grounded else 0.0
        self._descent += (min(falling, FASTEST_DESCENT) - self._descent) * half_life_fraction(dt, DESCENT_HALF_LIFE)
        self._hips += (-self._descent * DESCENT_LEAD - self._hips) * half_life_fraction(dt, HIPS_HALF_LIFE)
        if pose.grounded or pose.state == "slide":
            highest = min([self._hips, *(self._highest_hips(rigging, foot) for foot in self._feet)])
            self._hips = max(highest, self._hips - FASTEST_SINK * dt)
        rigging.shift += UP * self._hips

        for foot in self._feet:
            foot.ease_the_knee(rigging, pose, dt)
            if math.dist(foot.target, rigging.place(foot.leg.end)) > 1e-3:
                rigging.reach(foot.leg, foot.target, KNEES, swing(UP, foot.normal))

    def _stay_behind(self, pose: Pose) -> None:
        """When a step lifts or drops the body's position, what is drawn stays where it was, and then catches up."""
        last, self._last = self._last, pose
        if last is None or not pose.grounded or last.ledge is not None:
            return
        rise = pose.position.y - last.position.y
        if last.grounded or rise > 0.0:
            self._hips = min(max(self._hips - rise, -STEP_REACH), STEP_REACH)
            for foot in self._feet:
                foot.floor = min(max(foot.floor - rise, -STEP_REACH), STEP_REACH)

    def _highest_hips(self, rigging: Rigging, foot: Foot) -> float:
        """Any higher, and a planted foot would leave its floor. A foot in the air can fall short."""
        gap = rigging.place(foot.leg.root) - foot.target
        upright = math.sqrt(max(rigging.length_of(foot.leg) ** 2 - gap.x**2 - gap.z**2, 0.0))
        return max(upright - gap.y, foot.floor) + (1.0 - foot.planted) * STEP_REACH


def _bend(upper: float, lower: float, span: float) -> float:
    """The knee's angle from straight, by the law of cosines."""
    return math.acos(max(-1.0, min(1.0, (span**2 - upper**2 - lower**2) / (2 * upper * lower))))


def _to_slope(rigging: Rigging, scene: Scene, pose: Pose) -> Vec3:
    """A sliding capsule touches the slope with its side, and leaves the feet in the air: the shortest way to it."""
    found = _floor(rigging, scene, pose, ZERO, (ZERO,)) if pose.state == "slide" else None
    return ZERO if found is None else found[1] * (found[0] * found[1].y)


def _floor(
    rigging: Rigging, scene: Scene, pose: Pose, ankle: Vec3, sole: tuple[Vec3, ...]
) -> tuple[float, Vec3] | None:
    """The higher of the floors beneath heel and toe: its height at the ankle, and its normal."""
    reach, least = (SLOPE_REACH, LEAST_UPWARD_SLIDING) if pose.state == "slide" else (STEP_REACH, LEAST_UPWARD)
    floors = []
    for point in sole:
        x, y, z = rigging.space.to_world(point.flat())
        hit = scene.sweep(Vec3(x, y + reach, z), Vec3(x, y - reach, z))
        if hit is not None and abs(hit.face_normal.y) > least:
            normal = rigging.space.turn_in(hit.face_normal * math.copysign(1.0, hit.face_normal.y))
            slope = (normal.x * (point.x - ankle.x) + normal.z * (point.z - ankle.z)) / normal.y
            floors.append((hit.centre.y - y + slope, normal))
    return max(floors, default=None)
