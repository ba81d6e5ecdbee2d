"""Descriptions of what the hands are doing. They name no joints, so they suit a figure of any proportions."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from game.vec3 import Vec3


class Touch(NamedTuple):
    """The figure steps up to something in the world, and puts one hand or both on it."""

    weight: float  # 0 leaves the figure as the clip has it, and 1 is the full gesture
    feet: Vec3  # where to stand, in the world
    turn: float  # radians from the pose's yaw to the way that it should face
    left: Vec3 | None  # where the left wrist goes, in the world. None leaves that arm free
    right: Vec3 | None
    is_push: bool = False  # whether it crouches, with its palms flat


class Hold(NamedTuple):
    """The figure holds its hands in some position relative to its own body, and can walk meanwhile."""

    weight: float
    left: Vec3 | None  # from the shoulder to the wrist, in arm lengths, along the axes of figure space
    right: Vec3 | None
    look: Vec3 | None = None  # the direction for the head, in figure space
    turn: float = 0.0  # radians from the pose's yaw. The figure rotates only while it stands still


Gesture: TypeAlias = Touch | Hold


def mirrored(left: Vec3) -> Vec3:
    """Return the vector for the right side of the body that matches one for the left, in figure space."""
    return Vec3(-left.x, left.y, left.z)
