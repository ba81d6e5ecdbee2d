"""Frustum culling and occlusion culling of bounding boxes.

Both tests are conservative: they may keep a box that is hidden, but never reject one that is visible.
"""

from __future__ import annotations

import numpy as np

from game.formats.gltf.model import Floats, Indices
from game.render.batching import Flags
from game.render.boxes import greatest_distance_matrix, least_distance_matrix
from game.render.occlusion import PLANES_PER_OCCLUDER, Occluders
from game.render.viewpoint import Viewpoint


class Culler:
    """Tests which boxes may be visible from a viewpoint, or from any other that it covers.

    Every method takes a (7, n) array of boxes, as boxes.py describes.
    """

    def __init__(self, viewpoint: Viewpoint, far: float, occluders: Occluders) -> None:
        """Anything more than `far` metres ahead counts as outside the frustum. `far` may be infinite."""
        self.camera = viewpoint.position
        self._frustum = greatest_distance_matrix(viewpoint.frustum_planes(far))
        planes: Floats = np.zeros((0, 4))
        if not viewpoint.is_cutaway:  # an occluder that is cut away hides nothing
            planes = occluders.hidden_volumes(self.camera, self._frustum)
        self._hidden_volumes = least_distance_matrix(planes)

    def in_frustum(self, boxes: Floats) -> Indices:
        """Return the indices of the boxes that may be at least partly inside the view frustum."""
        distances = self._frustum @ boxes  # (planes, boxes)
        indices: Indices = (distances.min(axis=0) >= 0).nonzero()[0]
        return indices

    def is_unoccluded(self, boxes: Floats) -> Flags:
        """Return False for each box that is entirely behind one occluder, and True for the others."""
        occluder_count = len(self._hidden_volumes) // PLANES_PER_OCCLUDER
        distances = (self._hidden_volumes @ boxes).reshape(PLANES_PER_OCCLUDER, occluder_count, boxes.shape[1])
        depth_inside = distances.min(axis=0)  # positive if the whole box is inside all of an occluder's planes
        is_unoccluded: Flags = depth_inside.max(axis=0, initial=0.0) <= 0.0
        return is_unoccluded

    def visible(self, boxes: Floats) -> Indices:
        """Return the indices of the boxes that pass both tests."""
        indices = self.in_frustum(boxes)
        return indices[self.is_unoccluded(boxes.take(indices, axis=1))]
