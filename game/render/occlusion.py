"""The volumes that occluders hide from the camera.

An occluder is a large opaque quadrilateral, such as a wall (occluders.py finds them). The volume that it hides is
bounded by five planes: its own plane, and a plane through each of its edges and the camera.
"""

from __future__ import annotations

import numpy as np

from game.formats.gltf.model import Floats, Indices
from game.render.boxes import boxes_between
from game.render.viewpoint import CAMERA_MARGIN
from game.rig.view import CLEARANCE
from game.vec3 import Vec3

PLANES_PER_OCCLUDER = 5
MAX_ACTIVE_OCCLUDERS = 24  # only those that look largest from the camera are used
MIN_DEPTH_BEHIND = 0.03  # metres. Something that lies in an occluder's own plane is not hidden by it


class Occluders:
    """A level's occluders, prepared so that their hidden volumes can be found quickly for any camera position.

    Everything that depends on the camera is stored as a matrix, to be multiplied by (x, y, z, 1) of its position.
    """

    def __init__(self, corners: Floats) -> None:
        """`corners` is (n, 4, 3), anticlockwise as seen from the front of each occluder."""
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 3] - corners[:, 0])
        self._areas = np.linalg.norm(normals, axis=1)
        normals /= self._areas[:, None]
        centres = corners.mean(axis=1)
        self._boxes = boxes_between(corners.min(axis=1).T, corners.max(axis=1).T)
        self._own_planes = np.column_stack([normals, -(normals * centres).sum(axis=1)])
        # |camera - centre|² = -2 centre·camera + |centre|² + |camera|², and the last term is added later.
        # A quarter of the area is added too, so that the solid angle of a very near occluder stays finite.
        self._distance_terms = np.column_stack([-2 * centres, (centres**2).sum(axis=1) + self._areas / 4])
        self._plane_matrices = _plane_matrices(corners, self._own_planes)

    def hidden_volumes(self, camera: Vec3, frustum: Floats) -> Floats:
        """Return planes (n, d) around the volumes that are hidden from everywhere within CAMERA_MARGIN of `camera`.

        The normals point inward. The rows are every volume's first plane, then every volume's second, and so on.
        `frustum` is the `greatest_distance_matrix` of the view's planes.
        """
        position = np.array([*camera, 1.0])
        matrices = self._plane_matrices.take(self._choose(camera, position, frustum), axis=2)
        through_camera, facing_away = (matrices.reshape(-1, 4) @ position).reshape(2, -1, 4)
        # Tilt each plane about its edge until it is tangent to the sphere within which the camera may move.
        squared_distances = (through_camera * through_camera) @ (1.0, 1.0, 1.0, 0.0)
        tangent_lengths = np.sqrt(squared_distances - CAMERA_MARGIN**2)
        planes: Floats = through_camera * tangent_lengths[:, None] - facing_away * CAMERA_MARGIN
        return planes

    def _choose(self, camera: Vec3, position: Floats, frustum: Floats) -> Indices:
        """The indices of the usable occluders that look largest."""
        heights = self._own_planes @ position
        # An occluder that faces away is not drawn, and one within CLEARANCE may be cut open by the near plane.
        is_solid = heights > CLEARANCE + CAMERA_MARGIN
        is_in_frustum = (frustum @ self._boxes).min(axis=0) >= 0
        usable: Indices = (is_solid & is_in_frustum).nonzero()[0]
        if len(usable) <= MAX_ACTIVE_OCCLUDERS:
            return usable
        squared_distances = self._distance_terms @ position + camera.dot(camera)
        solid_angles = (heights * self._areas * squared_distances**-1.5)[usable]
        largest: Indices = solid_angles.argpartition(-MAX_ACTIVE_OCCLUDERS)[-MAX_ACTIVE_OCCLUDERS:]
        return usable[largest]


def _plane_matrices(corners: Floats, own_planes: Floats) -> Floats:
    """A (2, 5, n, 4, 4) array of matrices, each of which turns the camera's (x, y, z, 1) into a plane.

    Each edge has two planes that contain it, at right angles: one passes through the camera, and the other faces away
    from the camera. The length of both normals is the camera's distance from the edge's line. The fifth pair is the
    occluder's own plane, which does not depend on the camera, and zeros.
    """
    edges = np.roll(corners, -1, axis=1) - corners
    edges /= np.linalg.norm(edges, axis=2, keepdims=True)
    # With v = camera - corner, these 3×3 matrices give v × edge, and minus the part of v at right angles to the edge.
    cross_with_edge = np.cross(np.identity(3), edges[:, :, None]).swapaxes(2, 3)
    towards_edge = edges[..., None] * edges[..., None, :] - np.identity(3)

    matrices = np.zeros((2, PLANES_PER_OCCLUDER, len(corners), 4, 4))
    through_camera, facing_away = matrices
    through_camera[:4] = _planes_through(corners, cross_with_edge).swapaxes(0, 1)
    facing_away[:4] = _planes_through(corners, towards_edge).swapaxes(0, 1)
    through_camera[4, :, :, 3] = -own_planes - (0, 0, 0, MIN_DEPTH_BEHIND)
    return matrices


def _planes_through(corners: Floats, normal_matrices: Floats) -> Floats:
    """For each corner, the 4×4 matrix that gives the plane through it with normal `normal_matrix (camera - corner)`."""
    matrices = np.zeros((*corners.shape[:2], 4, 4))
    matrices[..., :3, :3] = normal_matrices
    matrices[..., :3, 3:] = -normal_matrices @ corners[..., None]
    matrices[..., 3:, :] = -corners[..., None, :] @ matrices[..., :3, :]  # d = -corner·n
    return matrices
