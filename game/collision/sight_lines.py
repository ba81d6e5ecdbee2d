"""The camera's rays, many at a time: by Embree where it is installed, and otherwise by our own slower code."""

from __future__ import annotations

from itertools import chain
from typing import Any, TypeAlias
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from game.collision.mesh import TriangleMesh
from game.collision.patch import Array, box_around
from game.collision.scene import Scene, Solid, solids_near
from game.vec3 import Vec3

try:
    from embreex import mesh_construction, rtcore_scene
except Exception:  # it has no wheel for some processors, and a native library has many ways not to load
    rtcore_scene = None

Ray: TypeAlias = tuple[float, float, float, float, float, float]
"""Its start, then its travel from there."""

SMALL = 2.0  # metres from a machine's pivot to its furthest corner
# From rays to the Box round each one's start, and round each one's end.
_TO_BOXES = (
    np.kron([[1, 0], [1, 1], [-1, 0], [-1, -1]], np.identity(3)).reshape(2, 2, 3, 6).swapaxes(1, 2).reshape(12, 6)
)


class _Index:
    def __init__(self, rows: Array) -> None:
        centre = rows[:, :3].mean(axis=0) if len(rows) else np.zeros(3)  # Embree works in float32
        self._centre = np.append(centre, np.zeros(3))
        self._scene: Any = rtcore_scene.EmbreeScene(robust=True) if len(rows) else None
        if self._scene:
            corners = np.empty((len(rows), 9), np.float32)
            np.subtract(rows[:, :9], np.tile(centre, 3), out=corners)
            mesh_construction.TriangleMesh(self._scene, *_welded(corners.reshape(-1, 3)))

    def shorten(self, shares: Array, rays: Array) -> Array:
        if self._scene is None:
            return shares
        near = (rays - self._centre).astype(np.float32)
        found: Array = self._scene.run(near[:, :3], near[:, 3:], shares, "DISTANCE")
        return found


def _welded(corners: NDArray[np.float32]) -> tuple[NDArray[np.float32], NDArray[np.int32]]:
    """Vertices and triangles, with most repeats left out. embreex copies one number at a time, which is slow."""
    x, y, z = corners.view(np.uint32).T
    slots = ((x * 0x9E3779B1 ^ y) * 0x85EBCA6B ^ z) * 0xC2B2AE35 >> 32 - min(len(corners).bit_length(), 24)
    everyone, table = np.arange(len(corners), dtype=np.int32), np.empty(int(slots.max()) + 1, np.int32)
    table[slots] = everyone
    twins = table[slots]
    twins = np.where((x[twins] == x) & (y[twins] == y) & (z[twins] == z), twins, everyone)
    is_kept = twins == everyone
    return corners[is_kept], (is_kept.cumsum(dtype=np.int32) - 1)[twins].reshape(-1, 3)


_INDICES: WeakKeyDictionary[TriangleMesh | Solid, _Index] = WeakKeyDictionary()


def _index_of(owner: TriangleMesh | Solid) -> _Index:
    return _INDICES.get(owner) or _INDICES.setdefault(owner, _Index(owner.rows))


class SightLines:
    """Call `focus` before casting, and again whenever the rays or the machines have moved."""

    def __init__(self, scene: Scene) -> None:
        self._all, self._own = scene, Scene(scene.mesh)
        self.nearby: list[Solid] = []

    def focus(self, centre: Vec3, reach: float) -> None:
        self.nearby = solids_near(self._all.solids, box_around(centre, centre, reach))

    def clear(self, rays: list[Ray], exact: bool = False) -> list[float]:
        """As `shares`, in plain floats: on a few dozen rays, numpy takes longer to start than Python to finish."""
        table = np.fromiter(chain.from_iterable(rays), float, 6 * len(rays)).reshape(-1, 6)
        shares: list[float] = self.shares(table, exact).tolist()
        return shares

    def shares(self, rays: Array, exact: bool = False) -> Array:
        """How much of each of (n, 6) rays can be gone before something is met, from 0 to 1.

        A camera that reacted to a spinning thing would never rest either. So unless it is to be `exact`, a small one
        counts as the ball that it sweeps out, and one large enough to walk into does not count.
        """
        solids, balls = self.nearby, []
        if solids and not exact:
            solids = [solid for solid in solids if not solid.is_restless or solid.reach < SMALL]
        if solids:
            box = np.maximum.reduce(_TO_BOXES.dot(rays.T).reshape(6, -1), axis=1).tolist()
            solids = solids_near(solids, box)
        if solids and not exact:
            balls = [solid for solid in solids if solid.is_restless]
            solids = [solid for solid in solids if not solid.is_restless]
        shares = self._by_embree(rays, solids) if rtcore_scene else self._by_ourselves(rays, solids)
        for solid in balls:
            shares = np.minimum(shares, _to_a_ball(rays[:, :3] - solid.pose.translation, rays[:, 3:], solid.reach))
        return shares

    def _by_embree(self, rays: Array, solids: list[Solid]) -> Array:
        shares: NDArray[Any] = np.empty(len(rays), np.float32)
        shares.fill(1.0)
        shares = _index_of(self._all.mesh).shorten(shares, rays)
        for solid in solids:
            shares = _index_of(solid).shorten(shares, solid.taken_home(rays))
        return shares

    def _by_ourselves(self, rays: Array, solids: list[Solid]) -> Array:
        self._own.solids, lengths = solids, np.linalg.norm(rays[:, 3:], axis=1) + 1e-12
        shares: Array = np.divide(
            self._own.cast(np.hstack([rays[:, :3], rays[:, 3:] / lengths[:, None]]), lengths), lengths
        )
        return shares


def _to_a_ball(starts: Array, travels: Array, radius: float) -> Array:
    """It is about the origin, and shrinks from a start that is close, so that there is always a way past."""
    distances, speeds = np.linalg.norm(starts, axis=1), np.einsum("ij,ij->i", travels, travels) + 1e-12
    closing, radii = -np.einsum("ij,ij->i", starts, travels), np.clip(distances - 0.3, 0.0, radius)
    inside = closing**2 - speeds * (distances**2 - radii**2)
    shares: Array = np.where((inside > 0) & (closing > 0), (closing - np.sqrt(np.abs(inside))) / speeds, 1.0)
    return shares
