"""The character's left arm, rotated at the shoulder. The elbow is bent by 90°, so that a twist can be seen."""

from __future__ import annotations

from functools import cache

from game.lessons.kit.models import explorer_figure
from game.lessons.kit.puppet import joint_places, local_turn, with_turns
from game.lessons.kit.scene import Scene
from game.lessons.kit.show import Show
from game.maths.batch import Floats
from game.maths.directions import rotation_between
from game.maths.transform import Transform
from game.quat import Quat
from game.ui.theme import Ink
from game.vec3 import Y_AXIS, Z_AXIS, Vec3

BONE = -Y_AXIS  # the direction of the upper arm before any rotation
FOREARM = Z_AXIS  # the direction of the forearm before any rotation
HAND_REACH = 1.4  # the distance from the elbow to the fingertips, in forearm lengths


def arm_places(q: Quat) -> list[Vec3]:
    """Return the positions of the shoulder, the elbow and the wrist, when `q` rotates the shoulder."""
    shoulder = _rest_positions()[0]
    return [shoulder + q.rotate(position - shoulder) for position in _rest_positions()]


def arm_scene(show: Show, q: Quat, title: str = "", colour: Ink = "text", radius: float = 0.5) -> Scene:
    """Add a viewport of the character, with the shoulder rotated by `q`."""
    scene = show.scene(title, colour, radius=radius, target=(0.28, 1.35, 0.08), yaw_degrees=42, tilt_degrees=16)
    shoulder = explorer_figure().anatomy.arms[0].root
    scene.explorer(posture=_rotate_joint(_rest_posture(), shoulder, q))
    return scene


def draw_stick_arm(scene: Scene, q: Quat, colour: Ink, name: str = "", radius: float = 0.006) -> None:
    """Draw the arm as two rods, with the shoulder rotated by `q`."""
    shoulder, elbow, wrist = arm_places(q)
    hand = elbow.lerp(wrist, HAND_REACH)
    scene.rod(shoulder, elbow, colour, radius)
    scene.rod(elbow, hand, colour, radius)
    scene.dot(hand, colour, name, size=0.8)


def _rotate_joint(posture: Floats, joint: int, rotation: Quat) -> Floats:
    """Return a posture with one joint rotated further. `rotation` is about the world's axes."""
    skeleton = explorer_figure().skeleton
    parent_matrix = skeleton.matrices(posture)[skeleton.parents[joint]]
    parent = Transform.from_matrix(parent_matrix).rotation
    in_parent_space = parent.conjugate() * rotation * parent
    return with_turns(posture, {joint: in_parent_space * local_turn(posture, joint)})


@cache
def _rest_posture() -> Floats:
    """Return the standing posture, with the upper arm along BONE and the forearm along FOREARM."""
    posture = explorer_figure().standing
    arm = explorer_figure().anatomy.arms[0]
    for joint, child, direction in ((arm.root, arm.middle, BONE), (arm.middle, arm.end, FOREARM)):
        positions = joint_places(posture)
        rotation = rotation_between(positions[child] - positions[joint], direction)
        posture = _rotate_joint(posture, joint, rotation)
    return posture


@cache
def _rest_positions() -> list[Vec3]:
    """Return the positions of the shoulder, the elbow and the wrist in the rest posture."""
    positions = joint_places(_rest_posture())
    arm = explorer_figure().anatomy.arms[0]
    return [positions[arm.root], positions[arm.middle], positions[arm.end]]
