"""The result of every camera: a position, an orientation and a field of view, and the matrices made from them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.maths.transform import view_matrix
from game.quat import Quat
from game.vec3 import Z_AXIS, Vec3

CLEARANCE = 0.15  # metres of empty space that every camera keeps around itself. The near plane must fit within it
WIDEST_USUAL_ASPECT = 16 / 9
STEEPEST = math.radians(85)  # the largest pitch. Straight up or down, a camera has no heading
ALMOST_ONE = 1 - 2e-7  # keeps the depth of a very distant point inside the depth range, despite float32 rounding


class View(NamedTuple):
    """Where a camera is, and how it sees. With the identity orientation, it looks along -Z with +Y up."""

    position: Vec3  # metres
    orientation: Quat  # a unit quaternion
    fov_y: float  # the vertical field of view, in radians

    @property
    def forward(self) -> Vec3:
        """The unit vector along which the camera looks."""
        return self.orientation.rotate((0.0, 0.0, -1.0))

    def banked(self, angle: float) -> View:
        """This view, rolled to the left about its line of sight by `angle` radians."""
        if angle == 0:
            return self
        return self._replace(orientation=self.orientation * Quat.from_axis_angle(Z_AXIS, angle))

    def near(self, aspect: float) -> float:
        """The distance to the near plane, in metres. Its corners are just inside CLEARANCE, however wide the window."""
        aspect = max(aspect, WIDEST_USUAL_ASPECT)
        corner_distance_at_one_metre = math.sqrt(1 + math.tan(self.fov_y / 2) ** 2 * (1 + aspect**2))
        return 0.95 * CLEARANCE / corner_distance_at_one_metre

    def matrix(self) -> NDArray[np.float32]:
        """The view matrix, which is the inverse of the camera's pose: 16 column-major floats for glLoadMatrixf."""
        return view_matrix(self.position, self.orientation)

    def projection(self, aspect: float) -> NDArray[np.float32]:
        """The projection matrix for a picture whose width ÷ height is `aspect`, in the same layout.

        The far plane is at infinity, so no level is too large.
        """
        focal_length = 1 / math.tan(self.fov_y / 2)
        columns = [
            (focal_length / aspect, 0, 0, 0),
            (0, focal_length, 0, 0),
            (0, 0, -ALMOST_ONE, -1),
            (0, 0, -2 * self.near(aspect), 0),
        ]
        return np.array(columns, dtype=np.float32).ravel()

    def project(self, point: Vec3, aspect: float) -> Vec3:
        """Where a point appears: x and y run from -1 to 1 across the picture, and z is the metres in front."""
        x, y, z = self.orientation.conjugate().rotate(point - self.position)
        depth = max(abs(z), 1e-6)  # a point level with the camera must not divide by zero
        half_height = depth * math.tan(self.fov_y / 2)
        return Vec3(x / (half_height * aspect), y / half_height, -z)
