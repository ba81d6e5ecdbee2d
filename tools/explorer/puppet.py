"""From a stance, described as an animator would describe it, to the rotation of every joint.

A stance is a few named controls. Angles are in degrees, and lengths in metres in the model's space.

| control | numbers |
| --- | --- |
| at | where the hips are |
| hips, chest, head | bow forwards, turn left, tilt right: each from the part below |
| leg_left, arm_left... | swing forwards, swing out, twist out, bend the knee or elbow |
| foot_left, hand_left... | how firmly it is pinned (0 to 1), and x, y, z of the pin. Out is +x on both sides |
| toes_left... | how far they point down: from the ground if pinned, else from the shin |
| grip_left... | how far the fingers curl, and how far the hand lies flat on a ledge (0 to 1) |
| satchel | swing out |
"""

from __future__ import annotations

import math
from typing import TypeAlias

from game.animation.ik import swing, two_bone
from game.quat import IDENTITY, Quat, slerp
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, Vec3
from tools.explorer.bones import ANKLE_HEIGHT, BONES, SIDES, offset

Stance: TypeAlias = dict[str, tuple[float, ...]]


def both(**controls: tuple[float, ...]) -> Stance:
    return {f"{name}_{side}": values for name, values in controls.items() for side in SIDES}


NEUTRAL: Stance = {
    "at": (0, 0.93, 0),
    "hips": (0, 0, 0),
    "chest": (0, 0, 0),
    "head": (0, 0, 0),
    "satchel": (0,),
    **both(leg=(0, 0, 6, 10), foot=(1, 0.1, ANKLE_HEIGHT, 0), toes=(0,)),
    **both(arm=(-4, 12, -8, 16), hand=(0, 0.26, 0.85, 0), grip=(35, 0)),
}


def mirrored(stance: Stance) -> Stance:
    other = {"left": "right", "right": "left"}
    mirror = {"_".join(other.get(word, word) for word in name.split("_")): values for name, values in stance.items()}
    for name in ("hips", "chest", "head"):
        bow, turn, tilt = stance[name]
        mirror[name] = (bow, -turn, -tilt)
    x, y, z = stance["at"]
    return mirror | {"at": (-x, y, z)}


class Puppet:
    """Every joint's place and orientation in the model's space, for one stance."""

    def __init__(self, stance: Stance) -> None:
        self.places = {"hips": Vec3(*stance["at"])}
        self.turns = {"hips": _angles(*stance["hips"])}
        for control, joints in (("chest", ("spine", "chest")), ("head", ("neck", "head"))):
            for joint in joints:
                self._attach(joint, _angles(*(angle / 2 for angle in stance[control])))
        self._attach("satchel", _about(Vec3(0.785, 0.0, -0.62), stance["satchel"][0]))
        for side in SIDES:
            self._leg(stance, side)
            self._arm(stance, side)

    def local_turn(self, joint: str) -> Quat:
        parent = BONES[joint][0]
        return self.turns[joint] if parent is None else self.turns[parent].conjugate() * self.turns[joint]

    def _attach(self, joint: str, turn: Quat) -> None:
        parent = str(BONES[joint][0])
        self.places[joint] = self.places[parent] + self.turns[parent].rotate(offset(joint))
        self.turns[joint] = self.turns[parent] * turn

    def _leg(self, stance: Stance, side: str) -> None:
        foot, pin, toes = f"foot_{side}", stance[f"foot_{side}"], stance[f"toes_{side}"][0]
        self._limb((f"thigh_{side}", f"shin_{side}", foot), stance[f"leg_{side}"], pin, SIDES[side], 1.0)
        self.turns[foot] = slerp(self.turns[foot], IDENTITY, pin[0]) * _about(X_AXIS, toes)

    def _arm(self, stance: Stance, side: str) -> None:
        hand, x = f"hand_{side}", SIDES[side]
        self._limb((f"upper_arm_{side}", f"forearm_{side}", hand), stance[f"arm_{side}"], stance[hand], x, -1.0)
        curl, flat = stance[f"grip_{side}"]
        palm_down = _about(X_AXIS, -105) * _about(Y_AXIS, -90 * x)
        self.turns[hand] = slerp(self.turns[hand], palm_down, flat)
        self._attach(f"fingers_{side}", _about(Z_AXIS, -curl * x))

    def _limb(
        self, joints: tuple[str, str, str], angles: tuple[float, ...], pin: tuple[float, ...], x: float, hinge: float
    ) -> None:
        """Pose the limb by its angles, then draw its end to the pin. A knee's `hinge` is 1, and an elbow's -1."""
        root, middle, end = joints
        forwards, out, twist, bend = angles
        self._attach(root, _about(X_AXIS, -forwards) * _about(Z_AXIS, out * x) * _about(Y_AXIS, twist * x))
        self._attach(middle, _about(X_AXIS, bend * hinge))
        self._attach(end, IDENTITY)

        top, free = self.places[root], self.places[end]
        target = free.lerp((pin[1] * x, pin[2], pin[3]), pin[0])
        axle = self.turns[root].rotate(X_AXIS)
        pointing = (target - top).cross(axle) * hinge
        knee, ankle = two_bone(top, target, offset(middle).length(), offset(end).length(), pointing)
        axle = (pointing * hinge).cross(target - top)
        self.turns[root], self.turns[middle] = _bone(knee - top, axle), _bone(ankle - knee, axle)
        self.places[middle], self.places[end], self.turns[end] = knee, ankle, self.turns[middle]


def _bone(direction: Vec3, axle: Vec3) -> Quat:
    """The turn that points a hanging bone along `direction`, with its hinge along `axle`."""
    aim = swing(-Y_AXIS, direction)
    x, _, z = aim.conjugate().rotate(axle)
    return aim * Quat.from_axis_angle(Y_AXIS, math.atan2(-z, x))


def _about(axis: Vec3, degrees: float) -> Quat:
    return Quat.from_axis_angle(axis, math.radians(degrees))


def _angles(bow: float, turn: float, tilt: float) -> Quat:
    return _about(Y_AXIS, turn) * _about(X_AXIS, bow) * _about(Z_AXIS, tilt)
