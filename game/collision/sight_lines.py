"""The camera's rays, many at a time: by Embree where it is installed, and otherwise by our own slower code."""

from __future__ import annotations

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from game.collision.mesh import TriangleMesh
from game.collision.patch import Array, box_around
from game.collision.scene import Scene, Solid
from game.maths.transform import gl_matrix

try:
    from embreex import mesh_construction, rtcore_scene
except ImportError:  # it has no wheel for some processors
    rtcore_scene = None


class _Index:
    def __init__(self, rows: Array) -> None:
        self._centre = rows[:, :3].mean(axis=0) if len(rows) else np.zeros(3)  # Embree works in float32
        self._scene: Any = rtcore_scene.EmbreeScene(robust=True) if len(rows) else None
        if self._scene:
            corners = rows[:, :9].reshape(-1, 3, 3) - self._centre
            mesh_construction.TriangleMesh(self._scene, corners.astype(np.float32))

    def shorten(self, shares: Array, starts: Array, travels: Array) -> Array:
        if self._scene is None:
            return shares
        rays = (starts - self._centre).astype(np.float32), travels.astype(np.float32)
        found: Array = self._scene.run(*rays, dists=shares.astype(np.float32), query="DISTANCE")
        return found


_INDICES: WeakKeyDictionary[TriangleMesh | Solid, _Index] = WeakKeyDictionary()


def _index_of(owner: TriangleMesh | Solid) -> _Index:
    if owner not in _INDICES:
        _INDICES[owner] = _Index(owner.rows)
    return _INDICES[owner]


def clear_shares(scene: Scene, starts: ArrayLike, travels: Array) -> Array:
    """How much of each of (..., 3) `travels` can be gone from its start before something is met, from 0 to 1."""
    shape, points = travels.shape[:-1], np.empty((travels.size // 3, 3))
    points.reshape(travels.shape)[...], travels = starts, travels.reshape(-1, 3)
    if rtcore_scene is None:
        lengths = np.linalg.norm(travels, axis=1) + 1e-12
        rays = np.hstack([points, travels / lengths[:, None]])
        found: Array = np.divide(scene.cast(rays, lengths), lengths)
        return found.reshape(shape)
    shares = _index_of(scene.mesh).shorten(np.ones(len(travels)), points, travels)
    if scene.solids:
        ends = np.concatenate([points, points + travels])
        box = box_around(ends.min(axis=0).tolist(), ends.max(axis=0).tolist(), 0.0)
        for solid in scene.solids:
            if solid.is_near(box):
                turn = gl_matrix(solid.pose).reshape(4, 4)[:3, :3].T
                shares = _index_of(solid).shorten(shares, (points - solid.pose.translation) @ turn, travels @ turn)
    return shares.reshape(shape)
