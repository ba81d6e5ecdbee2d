"""Converting between a user's world and ours, in which +Y is up and the character is 1.75 m tall.

The camera and the character controller have many distances built in. Scaling the world instead adjusts all of them.
"""

from __future__ import annotations

import math

import numpy as np

from game import pose as game_pose
from game.collision.patch import Array
from game.library.arguments import instance
from game.library.values import Pose, View
from game.quat import Quat
from game.rig import view as game_view
from game.vec3 import X_AXIS, Vec3

USUAL_HEIGHT = 1.75  # metres: the height of the game's own character
Y_UP_TO_Z_UP = Quat.from_axis_angle(X_AXIS, math.pi / 2)  # as Blender and Panda3D import glTF


def checked_up(up: object) -> str:
    """The name of an up axis, as "y" or "z"."""
    if not isinstance(up, str) or up.lower() not in ("y", "z"):
        raise ValueError(f'up must be "y" or "z", not {up!r}')
    return up.lower()


class Space:
    """A user's units and axes. `inward` methods convert from theirs to ours, and `outward` methods convert back."""

    def __init__(self, up: str, character_height: float = USUAL_HEIGHT) -> None:
        self.units_per_metre = character_height / USUAL_HEIGHT
        self._is_z_up = up == "z"
        self._yaw_offset = math.pi if self._is_z_up else 0.0  # their yaw of 0 faces their +Y, which is our -Z

    @property
    def is_ours(self) -> bool:
        """Whether there is nothing to convert."""
        return self.units_per_metre == 1.0 and not self._is_z_up

    def inward_direction(self, direction: Vec3) -> Vec3:
        """Their direction in our axes. Its length does not change."""
        x, y, z = direction
        return Vec3(x, z, -y) if self._is_z_up else direction

    def outward_direction(self, direction: Vec3) -> Vec3:
        """Our direction in their axes. Its length does not change."""
        x, y, z = direction
        return Vec3(x, -z, y) if self._is_z_up else direction

    def inward(self, point: Vec3) -> Vec3:
        """Their point or velocity in our units and axes."""
        return self.inward_direction(point) / self.units_per_metre

    def outward(self, point: Vec3) -> Vec3:
        """Our point or velocity in their units and axes."""
        return self.outward_direction(point) * self.units_per_metre

    def inward_points(self, points: Array) -> Array:
        """As `inward`, for an array whose last axis holds x, y and z."""
        x, y, z = np.moveaxis(points / self.units_per_metre, -1, 0)
        return np.stack([x, z, -y] if self._is_z_up else [x, y, z], axis=-1)

    def outward_points(self, points: Array) -> Array:
        """As `outward`, for an array whose last axis holds x, y and z."""
        x, y, z = np.moveaxis(points * self.units_per_metre, -1, 0)
        return np.stack([x, -z, y] if self._is_z_up else [x, y, z], axis=-1)

    def inward_pose(self, pose: object) -> game_pose.Pose:
        """Their argument `pose`, checked and converted."""
        checked = Pose(*instance(pose, "pose", game_pose.Pose))  # `_replace` makes a Pose without checking it
        return checked._replace(
            position=self.inward(checked.position),
            yaw=checked.yaw + self._yaw_offset,
            velocity=self.inward(checked.velocity),
            ledge=self.inward(checked.ledge) if checked.ledge else None,
            impact=checked.impact / self.units_per_metre,
        )

    def outward_pose(self, pose: game_pose.Pose) -> Pose:
        """Our pose in their units and axes."""
        return Pose(*pose)._replace(
            position=self.outward(pose.position),
            yaw=pose.yaw - self._yaw_offset,
            velocity=self.outward(pose.velocity),
            ledge=self.outward(pose.ledge) if pose.ledge else None,
            impact=pose.impact * self.units_per_metre,
        )

    def outward_view(self, view: game_view.View) -> View:
        """Our view in their units and axes."""
        orientation = Y_UP_TO_Z_UP * view.orientation if self._is_z_up else view.orientation
        converted = View(self.outward(view.position), orientation, view.fov_y)
        converted.units_per_metre = self.units_per_metre
        return converted
