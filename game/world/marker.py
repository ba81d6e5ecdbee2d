"""Markers: the nodes of a level that have a meaning in the game, such as a checkpoint or a gate."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from game.formats.errors import InputError
from game.formats.gltf.model import Primitive
from game.maths.directions import yaw_of
from game.maths.transform import Transform
from game.vec3 import Z_AXIS, Vec3
from game.world.spawn import Place

DEFAULT_RADIUS = 2.0  # metres
TOUCH_HEIGHT = 1.0  # metres above or below a marker within which the feet can touch it
LARGEST_COORDINATE = 1e6
LONGEST_TEXT = 200  # characters
ROUNDING = 1e-6  # metres added to a bounding box, so that rounding cannot exclude a point on its surface


@dataclass(eq=False)
class Marker:
    """A glTF node that has a meaning in the game, with its options. docs/levels.md lists the kinds."""

    kind: str
    name: str
    pose: Transform  # in world space, without scale
    size: Vec3  # the node's scale
    extras: dict[str, Any]  # the options, as they are in the file
    # A marker that can move owns the meshes of its node and of that node's descendants, in its own space.
    primitives: list[Primitive] = field(default_factory=list)  # those that are drawn
    solid: list[Primitive] = field(default_factory=list)  # those that collide

    @staticmethod
    def of_extras(name: str, extras: dict[str, Any]) -> Marker:
        """Wrap options that belong to no node, so that `point`, `number` and `text` can read them."""
        return Marker("", name, Transform(), Vec3(1.0, 1.0, 1.0), extras)

    @property
    def position(self) -> Vec3:
        """The marker's origin in world space."""
        return self.pose.translation

    @property
    def place(self) -> Place:
        """The position and yaw of a character who stands on the marker and faces along its +Z axis."""
        return Place(self.position, yaw_of(self.pose.rotation.rotate(Z_AXIS)))

    @cached_property
    def radius(self) -> float:
        """The option `radius`, in metres."""
        return self.number("radius", DEFAULT_RADIUS, low=0.0)

    @cached_property
    def extent(self) -> list[float]:
        """The half sizes of the axis-aligned box around the marker's own box, in metres."""
        half_sizes: list[float] = (np.abs(self.pose.matrix()[:3, :3]) @ self.size + ROUNDING).tolist()
        return half_sizes

    def is_touched_by(self, feet: Vec3) -> bool:
        """Whether `feet` is within `radius` of the marker horizontally, and at about the same height."""
        x, y, z = self.pose.translation
        return abs(feet.y - y) < TOUCH_HEIGHT and math.hypot(feet.x - x, feet.z - z) <= self.radius

    def holds(self, point: Vec3, margin: float = 0.0) -> bool:
        """Whether `point` is inside the marker's box, enlarged by `margin` metres on every side.

        The box's half sizes are the node's scale, as for Blender's default cube.
        """
        # Most points are far away, so try the axis-aligned box first. Rotation grows a margin by less than 2 times.
        x, y, z = point
        centre_x, centre_y, centre_z = self.pose.translation
        extent_x, extent_y, extent_z = self.extent
        if (
            abs(y - centre_y) > extent_y + 2 * margin
            or abs(x - centre_x) > extent_x + 2 * margin
            or abs(z - centre_z) > extent_z + 2 * margin
        ):
            return False
        local = self.pose.apply_inverse(point)
        return all(abs(offset) <= half + margin for offset, half in zip(local, self.size, strict=True))

    def point(self, key: str) -> Vec3 | None:
        """Read an option that is three numbers. Return None if it is absent, and raise InputError if it is invalid."""
        value = self.extras.get(key)
        if value is None:
            return None
        if key == "colour" and isinstance(value, list):
            value = value[:3]  # Blender's colours also have an alpha
        is_triple = isinstance(value, list) and len(value) == 3
        if not is_triple or not all(_is_number(each, -LARGEST_COORDINATE, LARGEST_COORDINATE) for each in value):
            raise InputError(f"node {self.name!r}: {key!r} must be three numbers, such as [0, 2, 5].")
        return Vec3(*map(float, value))

    def number(self, key: str, default: float, low: float = -1e4, high: float = 1e4) -> float:
        """Read a numeric option, and raise InputError unless it is from `low` to `high`."""
        value = self.extras.get(key, default)
        if not _is_number(value, low, high):
            raise InputError(f"node {self.name!r}: {key!r} must be a number from {low:g} to {high:g}.")
        return float(value)

    def text(self, key: str, default: str = "") -> str:
        """Read an option as text, shortened to LONGEST_TEXT characters."""
        return str(self.extras.get(key, default))[:LONGEST_TEXT]


def _is_number(value: object, low: float, high: float) -> bool:
    return isinstance(value, int | float) and low <= value <= high
