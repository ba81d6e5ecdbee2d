"""The camera's rays, many at a time: by Embree where it is installed, and otherwise by our own slower code."""

from __future__ import annotations

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from game.collision.mesh import TriangleMesh
from game.collision.patch import Array, box_around
from game.collision.scene import Scene, Solid, solids_near
from game.maths.transform import gl_matrix
from game.vec3 import Vec3

try:
    from embreex import mesh_construction, rtcore_scene
except Exception:  # it has no wheel for some processors, and a native library has many ways not to load
    rtcore_scene = None

SMALL = 2.0  # metres from a machine's pivot to its furthest corner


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
        found: Array = self._scene.run(*rays, dists=shares, query="DISTANCE")
        return found


_INDICES: WeakKeyDictionary[TriangleMesh | Solid, _Index] = WeakKeyDictionary()


def _index_of(owner: TriangleMesh | Solid) -> _Index:
    if owner not in _INDICES:
        _INDICES[owner] = _Index(owner.rows)
    return _INDICES[owner]


class SightLines:
    """Call `focus` before casting, and again whenever the rays or the machines have moved."""

    def __init__(self, scene: Scene) -> None:
        self._all, self._own = scene, Scene(scene.mesh)
        self.nearby: list[Solid] = []

    def focus(self, centre: Vec3, reach: float) -> None:
        self.nearby = solids_near(self._all.solids, box_around(centre, centre, reach))

    def clear(self, starts: ArrayLike, travels: Array, exact: bool = False) -> Array:
        """How much of each of (..., 3) `travels` can be gone from its start before something is met, from 0 to 1.

        A camera that reacted to a spinning thing would never rest either. So unless it is to be `exact`, a small one
        counts as the ball that it sweeps out, and one large enough to walk into does not count.
        """
        shape, points = travels.shape[:-1], np.empty((travels.size // 3, 3))
        points.reshape(travels.shape)[...], travels = starts, travels.reshape(-1, 3)
        solids, balls = self.nearby, []
        if solids:
            ends = np.concatenate([points, points + travels])
            box = box_around(ends.min(axis=0).tolist(), ends.max(axis=0).tolist(), 0.0)
            solids = solids_near(solids, box)
            balls = [solid for solid in solids if solid.is_restless and solid.reach < SMALL and not exact]
            solids = [solid for solid in solids if exact or not solid.is_restless]
        shares = (
            self._by_embree(points, travels, solids) if rtcore_scene else self._by_ourselves(points, travels, solids)
        )
        for solid in balls:
            shares = np.minimum(shares, _to_a_ball(points - solid.pose.translation, travels, solid.reach))
        return shares.reshape(shape)

    def _by_embree(self, points: Array, travels: Array, solids: list[Solid]) -> Array:
        shares = _index_of(self._all.mesh).shorten(np.ones(len(travels), np.float32), points, travels)
        for solid in solids:
            turn = gl_matrix(solid.pose).reshape(4, 4)[:3, :3].T
            shares = _index_of(solid).shorten(shares, (points - solid.pose.translation) @ turn, travels @ turn)
        return shares

    def _by_ourselves(self, points: Array, travels: Array, solids: list[Solid]) -> Array:
        self._own.solids, lengths = solids, np.linalg.norm(travels, axis=1) + 1e-12
        shares: Array = np.divide(self._own.cast(np.hstack([points, travels / lengths[:, None]]), lengths), lengths)
        return shares


def _to_a_ball(starts: Array, travels: Array, radius: float) -> Array:
    """It is about the origin, and shrinks from a start that is close, so that there is always a way past."""
    distances, speeds = np.linalg.norm(starts, axis=1), np.einsum("ij,ij->i", travels, travels) + 1e-12
    closing, radii = -np.einsum("ij,ij->i", starts, travels), np.clip(distances - 0.3, 0.0, radius)
    inside = closing**2 - speeds * (distances**2 - radii**2)
    shares: Array = np.where((inside > 0) & (closing > 0), (closing - np.sqrt(np.abs(inside))) / speeds, 1.0)
    return shares
