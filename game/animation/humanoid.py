"""A skeleton understood as a person, and the neutral pose in which all people are alike.

In that pose the figure faces +Z, its limbs hang straight down, its palms face its thighs and its soles are flat.
"""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np

from game.animation.ik import swing
from game.animation.limbs import Joints, find_limbs, named, side_of
from game.animation.skeleton import ROOT, ROTATION, Skeleton
from game.maths import batch
from game.maths.batch import Floats
from game.maths.directions import look_rotation, yaw_of, yaw_quat
from game.quat import IDENTITY, Quat
from game.vec3 import UP, X_AXIS, Z_AXIS, ZERO, Vec3

CLEARLY_BENT = math.radians(25)
FINGERS = {"index", "middle", "ring", "pinky", "little", "finger", "fingers"}


class Humanoid:
    """Every pair is left, then right. Either the arms or the legs may be missing.

    `posture` is the pose that it was modelled in, which may be a T, an A or a stride.
    """

    def __init__(self, skeleton: Skeleton, posture: Floats, legs: list[Joints], arms: list[Joints]) -> None:
        self.skeleton, self.posture, self.matrices = skeleton, posture, skeleton.matrices(posture)
        self.places = [Vec3(*row) for row in self.matrices[:, :3, 3].tolist()]
        self.legs, self.arms = legs, arms
        self._find_trunk()
        upright = self._find_bearing()
        self.legs, self.arms = (
            sorted(pair, key=lambda limb: -upright.rotate(self.places[limb[0]]).x) for pair in (legs, arms)
        )
        self.collars = [self._collar(arm) for arm in self.arms]
        self.fingers = [self._fingers(arm[2]) for arm in self.arms]
        # For each joint, the turn in the world that takes it from how it was modelled to the neutral pose.
        self.to_neutral = dict.fromkeys(range(len(self.places)), upright)
        for leg in self.legs:
            self._straighten(leg, upright, 1.0)
        for arm in self.arms:
            self._straighten(arm, upright, -1.0)

    def pivot(self, matrices: Floats) -> Floats:
        """The body is placed by the point between its hip joints, since riggers put `hips` where they please."""
        middle: Floats = matrices.take([leg[0] for leg in self.legs] or [self.hips], axis=-3)[..., :3, 3].mean(axis=-2)
        return middle

    def is_posed(self) -> bool:
        """Whether it was saved in the middle of a move: a T or an A is the same on both sides, with straight knees."""
        pairs = [pair for pair in (self.legs, self.arms) if pair]
        places = batch.rotate(self.to_neutral[ROOT], self.matrices[:, :3, 3])
        gaps = np.concatenate([places[list(left)] - places[list(right)] for left, right in pairs])
        span = math.dist(self._middle(pairs[0], 0), self._middle(pairs[0], 2))
        length = self.length_of(pairs[0])
        return bool(np.abs(gaps[:, 1:]).max() > 0.05 * length or (self.legs and span < 0.85 * length))

    def is_on_all_fours(self) -> bool:
        if not (self.legs and self.arms):
            return False
        hips = self._middle(self.legs, 0)
        back, legs = self._middle(self.arms, 0) - hips, hips - self._middle(self.legs, 2)
        return back.dot(legs) < 0.5 * back.length() * legs.length() and not self.is_posed()

    def length_of(self, limbs: list[Joints]) -> float:
        return sum(math.dist(self.places[a], self.places[b]) for limb in limbs for a, b in pairwise(limb)) / 2

    def _middle(self, limbs: list[Joints], index: int) -> Vec3:
        return self.places[limbs[0][index]].lerp(self.places[limbs[1][index]], 0.5)

    def _find_trunk(self) -> None:
        """`spine` runs from the hips to the chest, and `neck` from the chest to the head. Both include their ends."""
        skeleton, places = self.skeleton, self.places
        pelvis = self._middle(self.legs or self.arms, 0)
        chest = skeleton.fork([arm[0] for arm in self.arms or self.legs])
        head = self._find_head(chest)
        trunk = skeleton.lineage(head)
        hips = skeleton.fork([head, *(limb[0] for limb in self.legs or self.arms)])
        # Rigify and IK rigs hang limbs from a root on the floor, so there the hierarchy says nothing of the body.
        if self.legs and (hips == ROOT or math.dist(places[hips], pelvis) > 0.6 * self.length_of(self.legs)):
            hips = min(reversed(trunk), key=lambda joint: math.dist(places[joint], pelvis))
        trunk = trunk[trunk.index(hips) :]
        if chest not in trunk[1:]:
            level = self._middle(self.arms, 0).y if self.arms else math.inf
            chest = [hips, *(joint for joint in trunk[:-1] if places[joint].y < level)][-1]
        self.hips, self.spine, self.neck = hips, trunk[: trunk.index(chest) + 1], trunk[trunk.index(chest) :]

    def _find_head(self, chest: int) -> int:
        skeleton = self.skeleton
        if "head" in skeleton.body_parts:
            return skeleton.body_parts["head"]
        if heads := named(skeleton, {"head"}):
            return max(heads, key=lambda joint: (skeleton.is_under(joint, chest), skeleton.size_of(joint)))
        # Climb the middle of the body until it forks into a face or hair.
        limbs, head = [limb[0] for limb in self.legs + self.arms], (named(skeleton, {"spine"}) or [chest])[0]
        left, right = (self.places[limb[0]] for limb in self.arms or self.legs)
        while higher := [
            child
            for child in skeleton.children[head]
            if self.places[child].y > self.places[head].y
            and abs((self.places[child] - left.lerp(right, 0.5)).dot(left - right)) < 0.05 * math.dist(left, right) ** 2
            and child not in limbs
            and not side_of(skeleton.names[child])
        ]:
            if head > chest and self.places[head].y > left.y and len(skeleton.children[head]) > 1 and self.arms:
                break
            head = max(higher, key=skeleton.size_of)
        return head

    def _find_bearing(self) -> Quat:
        """The turn that stands it up to face +Z. Sets `heading`, the way that it faces in its own clips."""
        pair, places = self.legs or self.arms, self.places
        left = places[pair[0][0]] - places[pair[1][0]]
        tall = places[self.neck[-1]] - self._middle(self.legs, 2) if self.legs else UP
        is_upright = tall.y >= 0.7 * tall.length()
        up = UP if is_upright else Vec3(*np.sign(tall) * (np.abs(tall) == np.abs(tall).max()))
        ahead = left.cross(up) if left.cross(up).length() > 1e-6 * left.length() else Z_AXIS
        ahead = ahead.normalised()
        toes = self.toes().dot(ahead)
        if abs(toes) > 0.08 * self.length_of(pair):
            ahead *= math.copysign(1.0, toes)
        elif is_upright and abs(ahead.z) > 0.5:
            ahead *= math.copysign(1.0, ahead.z)
        else:
            ahead *= side_of(self.skeleton.names[pair[0][0]]) or 1
        turned = yaw_of(Quat(*self.posture[ROOT, ROTATION].tolist()).rotate(Z_AXIS))
        quarters = round((yaw_of(ahead) - turned) / (math.pi / 2)) if is_upright else 0
        self.heading = yaw_quat(turned + quarters * math.pi / 2)
        return look_rotation(-ahead, up).conjugate()

    def toes(self) -> Vec3:
        """The way that the joints beyond the ankles point, summed over both feet."""
        tips = [(ankle, tip) for *_, ankle in self.legs for tip in self.skeleton.children[ankle]]
        return sum((self.places[tip] - self.places[ankle] for ankle, tip in tips), ZERO)

    def _collar(self, arm: Joints) -> int | None:
        parent = self.skeleton.parents[arm[0]]
        is_shared = any(self.skeleton.is_under(other[0], parent) for other in self.arms if other != arm)
        is_near = math.dist(self.places[parent], self.places[arm[0]]) < self.length_of(self.arms)
        return parent if is_near and not is_shared else None

    def _fingers(self, wrist: int) -> list[list[int]]:
        """The joints of each finger, from the knuckle. Thumbs are left alone."""
        skeleton, chains = self.skeleton, []
        hand = range(wrist + 1, skeleton.branches[wrist].stop)
        for tip in (joint for joint in hand if not skeleton.children[joint]):
            chain = [joint for joint in skeleton.lineage(tip) if joint in hand]
            names = [skeleton.names[joint].lower() for joint in chain]
            if not any("thumb" in name for name in names):
                bends = [any(word in name for word in FINGERS) and "carpal" not in name for name in names]
                chains.append([joint for joint, bend in zip(chain, bends, strict=True) if bend][:3])
        return [chain for chain in chains if chain]

    def _straighten(self, limb: Joints, upright: Quat, hinge: float) -> None:
        """A knee's `hinge` is 1, for it bends about +X, and an elbow's -1."""
        root, middle, end = limb
        upper, lower = (upright.rotate(self.places[b] - self.places[a]).normalised() for a, b in pairwise(limb))
        first = swing(upper, -UP)
        axle = first.rotate(upper.cross(lower)) * hinge
        if axle.length() > math.sin(CLEARLY_BENT):  # a bent limb shows which way it is rolled
            first = yaw_quat(yaw_of(X_AXIS) - yaw_of(axle)) * first
        second = swing(first.rotate(lower), -UP) * first
        is_standing = hinge > 0.0 and min(-upper.y, -lower.y) > math.cos(CLEARLY_BENT)
        for joint, turn in ((root, first), (middle, second), (end, IDENTITY if is_standing else second)):
            branch = self.skeleton.branches[joint]
            self.to_neutral |= dict.fromkeys(range(branch.start, branch.stop), turn * upright)


def find_humanoid(skeleton: Skeleton, posture: Floats | None = None) -> Humanoid | None:
    """None for an animal, or a thing with no limbs. It needs no mesh. One with no toes is taken to face +Z."""
    posture = skeleton.rest if posture is None else posture
    matrices = skeleton.matrices(posture)
    legs, arms = find_limbs(skeleton, matrices[:, :3, 3])
    if {joint for limb in legs for joint in limb} & {joint for limb in arms for joint in limb}:
        arms = []
    if not (legs or arms) or not np.linalg.det(matrices[np.ravel(legs + arms)]).all():
        return None
    body = Humanoid(skeleton, posture, legs, arms)
    return None if body.is_on_all_fours() else body
