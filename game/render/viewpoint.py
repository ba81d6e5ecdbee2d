"""The camera's position and frustum, with the margins that let one visible set serve for several frames."""

from __future__ import annotations

import math

import numpy as np

from game.formats.gltf.model import Floats
from game.rig.view import CLEARANCE
from game.vec3 import Vec3

CAMERA_MARGIN = 0.2  # metres that the camera may be from the viewpoint of a visible set
OBJECT_MARGIN = 2 * CAMERA_MARGIN  # the same for objects. It is larger because their motion is not predicted
MIN_ROTATION_MARGIN = 0.03  # how far the camera may rotate, as a fraction of half its vertical field of view
MAX_ROTATION_MARGIN = 0.2  # the same, for a camera that is already rotating quickly
FRAMES_AHEAD = 5  # how far the camera's motion is predicted
MAX_LEAD = 0.9 * CAMERA_MARGIN  # metres. A predicted viewpoint must still cover the present one
ALMOST_ROOT_TWO = 1.4  # rounded down, so that angles are overestimated


class Viewpoint:
    """Where a view is from and what it takes in.

    It is read from the matrices and not from the camera, because a student's functions may have made the matrices.
    Its 4×4 matrices multiply row vectors: `point @ world_to_camera`.
    """

    def __init__(self, view_matrix: Floats, projection: Floats) -> None:
        """Both matrices are 16 column-major floats."""
        numbers = view_matrix.tolist()
        right, up, back = _camera_axes(numbers)
        x, y, z = numbers[12:15]  # the view matrix's translation
        self.position = right * -x - up * y - back * z
        self.world_to_camera = view_matrix.reshape(4, 4)
        self.camera_to_world = np.array((*right, 0.0, *up, 0.0, *back, 0.0, *self.position, 1.0)).reshape(4, 4)
        self.half_fov_x = math.atan(1 / projection.item(0))  # radians
        self.half_fov_y = math.atan(1 / projection.item(5))
        near = -projection.item(14) / 2  # metres to the near plane. See View.projection
        self.is_cutaway = near > CLEARANCE  # whether that plane may cut away walls and roofs, as in the X-ray
        self._axes = (*right, *up, *back)
        self._projection = projection
        self._rotation_margin = MIN_ROTATION_MARGIN * self.half_fov_y  # radians

    def predicted_from(self, previous: Viewpoint) -> Viewpoint:
        """Return a viewpoint that covers this one, and the next few too if the camera keeps its present motion."""
        lead = (self.position - previous.position) * FRAMES_AHEAD
        lead = lead * (MAX_LEAD / max(lead.length(), CAMERA_MARGIN))
        moved = self.world_to_camera.copy()
        moved[3] -= np.array(lead) @ moved[:3]
        predicted = Viewpoint(moved.ravel(), self._projection)
        max_extra_margin = (MAX_ROTATION_MARGIN - MIN_ROTATION_MARGIN) * self.half_fov_y
        predicted._rotation_margin += min(FRAMES_AHEAD * self._angle_to(previous), max_extra_margin)
        return predicted

    def covers(self, other: Viewpoint) -> bool:
        """Return whether `other` is within this viewpoint's margins of position and rotation."""
        if other.is_cutaway != self.is_cutaway or math.dist(self.position, other.position) > CAMERA_MARGIN:
            return False
        return self._angle_to(other) <= self._allowed_rotation()

    def frustum_planes(self, far: float) -> Floats:
        """Return planes that enclose the frustum of every viewpoint that this one covers.

        Each is a row (n, d) in world space, with n pointing inward. There is a far plane only if `far` is finite.
        """
        rotation = self._allowed_rotation()
        widening = math.sin(rotation) / math.cos(self._angle_to_corner() + rotation)
        planes = []  # in camera space, where the camera looks along -z
        for (axis_x, axis_y), half_fov in (((1, 0), self.half_fov_x), ((0, 1), self.half_fov_y)):
            sideways = math.cos(half_fov)
            normal_z = -math.sin(half_fov) - widening
            offset = CAMERA_MARGIN * math.hypot(sideways, normal_z)
            planes.append((sideways * axis_x, sideways * axis_y, normal_z, offset))
            planes.append((-sideways * axis_x, -sideways * axis_y, normal_z, offset))
        if far < math.inf:
            planes.append((0.0, 0.0, 1.0, far + CAMERA_MARGIN))
        in_world_space: Floats = np.array(planes) @ self.world_to_camera.T
        return in_world_space

    def _angle_to(self, other: Viewpoint) -> float:
        """The rotation between two viewpoints plus the change in their fields of view, in radians.

        The matrices of two rotations that differ by θ are 2√2 sin(θ/2) apart, which for a small θ is √2 θ.
        """
        rotation = math.dist(self._axes, other._axes) / ALMOST_ROOT_TWO
        zoom = math.hypot(self.half_fov_x - other.half_fov_x, self.half_fov_y - other.half_fov_y)
        return rotation + zoom

    def _angle_to_corner(self) -> float:
        """The angle from the middle of the view to a corner."""
        return math.atan(math.hypot(math.tan(self.half_fov_x), math.tan(self.half_fov_y)))

    def _allowed_rotation(self) -> float:
        """The rotation margin, limited so that the widened frustum's corners stay well in front of the camera."""
        return min(self._rotation_margin, (math.pi / 2 - self._angle_to_corner()) / 2)


def _camera_axes(view_matrix: list[float]) -> list[Vec3]:
    """The camera's right, up and back directions: the columns of the inverse of the view matrix's 3×3 part.

    A student's matrix may not be a rotation, so its transpose may not be its inverse. Cross products of its rows give
    the inverse several times faster than np.linalg.inv does.
    """
    first = Vec3(*view_matrix[0:12:4])
    second = Vec3(*view_matrix[1:12:4])
    third = Vec3(*view_matrix[2:12:4])
    cofactors = (second.cross(third), third.cross(first), first.cross(second))
    determinant = first.dot(cofactors[0])
    if determinant == 0.0:  # there is no inverse, but the frame must still be drawn
        determinant = 1.0
    return [Vec3(x / determinant, y / determinant, z / determinant) for x, y, z in cofactors]
