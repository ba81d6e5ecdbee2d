"""The explorer's left arm, turned at the shoulder. The elbow is bent square, so that a twist can be seen."""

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

BONE, FOREARM = -Y_AXIS, Z_AXIS  # where the two point before any turn


def _turned(posture: Floats, joint: int, turn: Quat) -> Floats:
    """With one joint turned further, about the world's axes."""
    skeleton = explorer_figure().skeleton
    parent = Transform.from_matrix(skeleton.matrices(posture)[skeleton.parents[joint]]).rotation
    return with_turns(posture, {joint: parent.conjugate() * turn * parent * local_turn(posture, joint)})


@cache
def _rest() -> Floats:
    posture, arm = explorer_figure().standing, explorer_figure().anatomy.arms[0]
    for joint, child, direction in ((arm.root, arm.middle, BONE), (arm.middle, arm.end, FOREARM)):
        places = joint_places(posture)
        posture = _turned(posture, joint, rotation_between(places[child] - places[joint], direction))
    return posture


@cache
def _joints() -> list[Vec3]:
    return [joint_places(_rest())[joint] for joint in explorer_figure().anatomy.arms[0][:3]]


def arm_places(q: Quat) -> list[Vec3]:
    """The shoulder, the elbow and the wrist."""
    shoulder = _joints()[0]
    return [shoulder + q.rotate(place - shoulder) for place in _joints()]


def arm_scene(show: Show, q: Quat, title: str = "", colour: Ink = "text", radius: float = 0.5) -> Scene:
    """A viewport of the explorer, whose shoulder is turned by `q`."""
    scene = show.scene(title, colour, radius=radius, target=(0.28, 1.35, 0.08), yaw_degrees=42, tilt_degrees=16)
    scene.explorer(posture=_turned(_rest(), explorer_figure().anatomy.arms[0].root, q))
    return scene


def draw_stick_arm(scene: Scene, q: Quat, colour: Ink, name: str = "", radius: float = 0.006) -> None:
    """Another pose of the arm, as two rods."""
    shoulder, elbow, wrist = arm_places(q)
    hand = elbow.lerp(wrist, 1.4)
    scene.rod(shoulder, elbow, colour, radius)
    scene.rod(elbow, hand, colour, radius)
    scene.dot(hand, colour, name, 0.8)
