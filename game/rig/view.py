"""What any camera hands to the renderer: where it is, which way it is turned, and its lens."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.maths.transform import view_matrix
from game.quat import Quat
from game.vec3 import Z_AXIS, Vec3

CLEARANCE = 0.15  # metres around the eye that cameras keep empty, and that the near plane must fit within
WIDEST_USUAL_ASPECT = 16 / 9
STEEPEST = math.radians(85)  # straight up or down, a view has no heading


class View(NamedTuple):
    position: Vec3
    orientation: Quat
    fov_y: float

    @property
    def forward(self) -> Vec3:
        return self.orientation.rotate((0.0, 0.0, -1.0))

    def banked(self, angle: float) -> View:
        """Rolled to the left about its own line of sight."""
        return self._replace(orientation=self.orientation * Quat.from_axis_angle(Z_AXIS, angle)) if angle else self

    def near(self, aspect: float) -> float:
        """The distance at which the near plane's corners are just inside CLEARANCE, however wide the window."""
        aspect = max(aspect, WIDEST_USUAL_ASPECT)
        return 0.95 * CLEARANCE / math.sqrt(1 + math.tan(self.fov_y / 2) ** 2 * (1 + aspect**2))

    def matrix(self) -> NDArray[np.float32]:
        """Sixteen column-major floats for glLoadMatrixf: the inverse of the camera's pose."""
        return view_matrix(self.position, self.orientation)

    def projection(self, aspect: float) -> NDArray[np.float32]:
        """The same for the lens. The far plane is at infinity, so no level is too large."""
        focal, near, almost_one = 1 / math.tan(self.fov_y / 2), self.near(aspect), 1 - 2e-7
        columns = (focal / aspect, 0, 0, 0), (0, focal, 0, 0), (0, 0, -almost_one, -1), (0, 0, -2 * near, 0)
        return np.array(columns, dtype=np.float32).ravel()

    def project(self, point: Vec3, aspect: float) -> Vec3:
        """Where a point is on screen, each way from -1 to 1, and as z how far ahead of the camera."""
        x, y, z = self.orientation.conjugate().rotate(point - self.position)
        half_height = max(abs(z), 1e-6) * math.tan(self.fov_y / 2)
        return Vec3(x / (half_height * aspect), y / half_height, -z)
