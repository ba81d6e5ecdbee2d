"""A skeleton interpreted as a human body, and the neutral pose in which any two such bodies can be compared.

In the neutral pose, the figure faces +Z, its limbs hang straight down, its palms face its thighs, and its soles are
flat.
"""

from __future__ import annotations

import math

import numpy as np

from game.animation.ik import swing
from game.animation.joint_names import side_of
from game.animation.limbs import LimbJoints, find_limbs
from game.animation.skeleton import ROOT, ROTATION, Skeleton, positions_of
from game.animation.trunk import find_trunk, mean_length, midpoint_of_ends, midpoint_of_roots
from game.maths import batch
from game.maths.batch import Floats
from game.maths.directions import look_rotation, yaw_of, yaw_quat
from game.quat import IDENTITY, Quat
from game.vec3 import UP, X_AXIS, Z_AXIS, ZERO, Vec3

FINGER_WORDS = {"index", "middle", "ring", "pinky", "little", "finger", "fingers"}
JOINTS_PER_FINGER = 3
CLEARLY_BENT = math.radians(25)
QUARTER_TURN = math.pi / 2

# These are in limb lengths.
MAX_ASYMMETRY = 0.05  # between the left and right limbs of a T-pose or an A-pose
MIN_STRAIGHT_SPAN = 0.85  # from the hips to the ankles, when the legs are straight
MIN_TOE_LENGTH = 0.08  # of both feet together, for the toes to show which way is forward

# These are cosines.
MIN_UPRIGHT = 0.7  # between the body and +Y
MIN_BACK_ALONG_LEGS = 0.5  # between the back and the legs, in a body that is not on all fours
MIN_BIPED_TRUNK = 0.75  # between the trunk and either +Y or the legs
MIN_FACING_Z = 0.5  # between the forward direction and the Z axis, for the body to count as facing along that axis

MIN_SINE = 1e-6  # two directions with a smaller sine between them are parallel


class Humanoid:
    """A skeleton with a known trunk and limbs, and the rotations that bring it to the neutral pose.

    `posture` is the pose in which it was modelled, such as a T-pose, an A-pose or the middle of a stride. Either the
    arms or the legs may be missing. Every pair of things is listed left first.
    """

    def __init__(self, skeleton: Skeleton, posture: Floats, legs: list[LimbJoints], arms: list[LimbJoints]) -> None:
        self.skeleton = skeleton
        self.posture = posture
        self.matrices = skeleton.matrices(posture)
        self.positions = [Vec3(*row) for row in positions_of(self.matrices).tolist()]
        self.legs = legs
        self.arms = arms

        trunk = find_trunk(skeleton, self.positions, legs, arms)
        self.hips = trunk.spine[0]
        self.spine = trunk.spine  # from the hips to the chest
        self.neck = trunk.neck  # from the chest to the head

        up, is_upright = self._find_up()
        self.is_upright = is_upright  # whether it was modelled standing along +Y
        forward = self._find_forward(up, is_upright)
        self.heading = self._find_heading(forward, is_upright)  # the yaw from +Z to the way it faces in its own clips
        stand_up = look_rotation(-forward, up).conjugate()  # makes the whole body upright, facing +Z

        self.legs = self._left_first(legs, stand_up)
        self.arms = self._left_first(arms, stand_up)
        self.collars = [self._find_collar(arm) for arm in self.arms]  # None for an arm with no collar bone
        self.fingers = [self._find_fingers(arm.end) for arm in self.arms]

        # For each joint, the rotation in the world that takes it from `posture` to the neutral pose.
        self.to_neutral = [stand_up] * len(self.positions)
        for leg in self.legs:
            self._straighten(leg, stand_up, is_leg=True)
        for arm in self.arms:
            self._straighten(arm, stand_up, is_leg=False)

    def with_posture(self, posture: Floats) -> Humanoid:
        """Return the same body, as if it had been modelled in another posture."""
        return Humanoid(self.skeleton, posture, self.legs, self.arms)

    def pelvis(self, matrices: Floats) -> Floats:
        """Return the point between the tops of the legs, of shape (..., 3), given the joints' matrices.

        The body is positioned by this point, because rigs differ in where they put the joint that they call the hips.
        """
        joints = [leg.root for leg in self.legs] if self.legs else [self.hips]
        middle: Floats = positions_of(matrices.take(joints, axis=-3)).mean(axis=-2)
        return middle

    def limb_length(self, pair: list[LimbJoints]) -> float:
        """Return the average length of this body's two legs or two arms."""
        return mean_length(self.positions, pair)

    def toe_direction(self) -> Vec3:
        """Return the sum of the vectors from each ankle to its children. It is zero if there are no toes."""
        total = ZERO
        for leg in self.legs:
            for toe in self.skeleton.children[leg.end]:
                total += self.positions[toe] - self.positions[leg.end]
        return total

    def is_posed(self) -> bool:
        """Return whether it was saved in the middle of a move. A T-pose or A-pose is symmetric, with straight knees."""
        pairs = [pair for pair in (self.legs, self.arms) if pair]
        length = self.limb_length(pairs[0])
        upright_positions = batch.rotate(self.to_neutral[ROOT], positions_of(self.matrices))
        for left, right in pairs:
            differences = upright_positions[list(left)] - upright_positions[list(right)]
            if np.abs(differences[:, 1:]).max() > MAX_ASYMMETRY * length:  # only x may differ
                return True
        if not self.legs:
            return False
        span = math.dist(midpoint_of_roots(self.positions, self.legs), midpoint_of_ends(self.positions, self.legs))
        return span < MIN_STRAIGHT_SPAN * length

    def is_on_all_fours(self) -> bool:
        """Return whether its back lies across its legs, as an animal's does, and not just because of its pose."""
        if not (self.legs and self.arms):
            return False
        hips = midpoint_of_roots(self.positions, self.legs)
        back = midpoint_of_roots(self.positions, self.arms) - hips
        legs = hips - midpoint_of_ends(self.positions, self.legs)
        return back.dot(legs) < MIN_BACK_ALONG_LEGS * back.length() * legs.length() and not self.is_posed()

    def is_on_two_legs(self) -> bool:
        """Return whether its trunk is vertical, or continues the line of its legs. It must have legs."""
        hips = midpoint_of_roots(self.positions, self.legs)
        trunk = self.positions[self.neck[-1]] - hips
        legs = hips - midpoint_of_ends(self.positions, self.legs)
        along_legs = trunk.dot(legs) / legs.length() if legs.length() > 0.0 else 0.0
        return max(trunk.y, along_legs) >= MIN_BIPED_TRUNK * trunk.length()

    def _find_up(self) -> tuple[Vec3, bool]:
        """Return the axis that is nearest to the direction from the feet to the head, and whether it is upright."""
        if not self.legs:
            return UP, True
        body = self.positions[self.neck[-1]] - midpoint_of_ends(self.positions, self.legs)
        if body.y >= MIN_UPRIGHT * body.length():
            return UP, True
        is_largest = np.abs(body) == np.abs(body).max()
        return Vec3(*np.where(is_largest, np.sign(body), 0.0)), False

    def _find_forward(self, up: Vec3, is_upright: bool) -> Vec3:
        """Return the unit vector along which the body faces."""
        pair = self.legs or self.arms
        first, second = pair
        across = self.positions[first.root] - self.positions[second.root]
        forward = across.cross(up)
        if forward.length() <= MIN_SINE * across.length():
            forward = Z_AXIS
        forward = forward.normalised()

        # That is correct only if the first limb is the left one. Decide by the toes, glTF's convention, or the name.
        toe_length = self.toe_direction().dot(forward)
        if abs(toe_length) > MIN_TOE_LENGTH * self.limb_length(pair):
            is_reversed = toe_length < 0.0
        elif is_upright and abs(forward.z) > MIN_FACING_Z:
            is_reversed = forward.z < 0.0
        else:
            is_reversed = side_of(self.skeleton.names[first.root]) < 0
        return -forward if is_reversed else forward

    def _find_heading(self, forward: Vec3, is_upright: bool) -> Quat:
        """Return the root's yaw, plus the whole quarter turns that bring it nearest to `forward`."""
        root_rotation = Quat(*self.posture[ROOT, ROTATION].tolist())
        root_yaw = yaw_of(root_rotation.rotate(Z_AXIS))
        quarter_turns = round((yaw_of(forward) - root_yaw) / QUARTER_TURN) if is_upright else 0
        return yaw_quat(root_yaw + quarter_turns * QUARTER_TURN)

    def _left_first(self, pair: list[LimbJoints], stand_up: Quat) -> list[LimbJoints]:
        return sorted(pair, key=lambda limb: -stand_up.rotate(self.positions[limb.root]).x)

    def _find_collar(self, arm: LimbJoints) -> int | None:
        """Return the shoulder's parent, if it is near the shoulder and does not also carry the other arm."""
        parent = self.skeleton.parents[arm.root]
        is_shared = any(self.skeleton.is_under(other.root, parent) for other in self.arms if other != arm)
        is_near = math.dist(self.positions[parent], self.positions[arm.root]) < self.limb_length(self.arms)
        return parent if is_near and not is_shared else None

    def _find_fingers(self, wrist: int) -> list[list[int]]:
        """List the joints of each finger, starting at the knuckle. The thumb is left out."""
        skeleton = self.skeleton
        hand = range(wrist + 1, skeleton.branches[wrist].stop)
        tips = [joint for joint in hand if not skeleton.children[joint]]
        fingers = []
        for tip in tips:
            chain = [joint for joint in skeleton.path_from_root(tip) if joint in hand]
            is_thumb = any("thumb" in skeleton.names[joint].lower() for joint in chain)
            finger = [joint for joint in chain if _is_finger_joint(skeleton.names[joint])]
            if finger and not is_thumb:
                fingers.append(finger[:JOINTS_PER_FINGER])
        return fingers

    def _straighten(self, limb: LimbJoints, stand_up: Quat, is_leg: bool) -> None:
        """Set `to_neutral` for a limb and its descendants, so that the limb hangs straight down."""
        root, middle, end = (self.positions[joint] for joint in limb)
        upper_bone = stand_up.rotate(middle - root).normalised()
        lower_bone = stand_up.rotate(end - middle).normalised()

        upper_rotation = swing(upper_bone, -UP)
        # A bent limb also shows how it is twisted, because a knee bends about +X and an elbow about -X.
        hinge = upper_rotation.rotate(upper_bone.cross(lower_bone))
        if not is_leg:
            hinge = -hinge
        if hinge.length() > math.sin(CLEARLY_BENT):
            upper_rotation = yaw_quat(yaw_of(X_AXIS) - yaw_of(hinge)) * upper_rotation
        lower_rotation = swing(upper_rotation.rotate(lower_bone), -UP) * upper_rotation

        # The foot of a leg that is nearly vertical is already flat on the ground.
        is_standing = is_leg and min(-upper_bone.y, -lower_bone.y) > math.cos(CLEARLY_BENT)
        end_rotation = IDENTITY if is_standing else lower_rotation

        for joint, rotation in zip(limb, (upper_rotation, lower_rotation, end_rotation), strict=True):
            self.to_neutral[self.skeleton.branches[joint]] = [rotation * stand_up] * self.skeleton.branch_size(joint)


def _is_finger_joint(name: str) -> bool:
    """Return whether a joint's name says that it is in a finger. A metacarpal is in the palm, and does not bend."""
    name = name.lower()
    return any(word in name for word in FINGER_WORDS) and "carpal" not in name


def find_humanoid(skeleton: Skeleton, posture: Floats | None = None) -> Humanoid | None:
    """Interpret a skeleton as a human body, or return None for an animal or an object with no limbs.

    `posture` defaults to the rest posture. No mesh is needed. A body with no toes is assumed to face +Z.
    """
    if posture is None:
        posture = skeleton.rest
    matrices = skeleton.matrices(posture)
    legs, arms = find_limbs(skeleton, positions_of(matrices))
    leg_joints = [joint for leg in legs for joint in leg]
    arm_joints = [joint for arm in arms for joint in arm]
    if not set(leg_joints).isdisjoint(arm_joints):
        arms = []
        arm_joints = []
    if not (legs or arms):
        return None
    if not np.linalg.det(matrices[leg_joints + arm_joints]).all():  # a joint is scaled to nothing
        return None
    body = Humanoid(skeleton, posture, legs, arms)
    return None if body.is_on_all_fours() else body
