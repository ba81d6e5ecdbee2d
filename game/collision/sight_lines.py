"""The camera's rays, many at a time.

They are cast by Embree, a ray-tracing library, if it is installed. Otherwise they use the slower code in rays.py.
"""

from __future__ import annotations

import struct
from itertools import starmap
from typing import Any, TypeAlias
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from game.collision.mesh import TriangleMesh
from game.collision.patch import Array, Box, box_around
from game.collision.scene import Scene, Solid, solids_near
from game.vec3 import Vec3

try:
    from embreex import mesh_construction, rtcore_scene
except Exception:  # there is no wheel for some processors, and a native library can fail to load in many ways
    rtcore_scene = None

Ray: TypeAlias = tuple[float, float, float, float, float, float]
"""The x, y and z of a ray's start, and then those of the vector from its start to its end, in metres."""

SMALL_SOLID = 2.0  # metres from the pivot to the furthest corner. The character can walk into a larger solid
BALL_CLEARANCE = 0.3  # metres. A solid's ball shrinks so that it stays this far from the start of a ray
FEW_RAYS = 4  # for more than this, numpy finds the solids that they may meet faster than a loop does
TINY = 1e-12  # keeps a divisor above 0 for a ray of no length

MOST_HASH_BITS = 24  # limits the hash table in `_merge_vertices` to 64 MB
HASH_FACTORS = (0x9E3779B1, 0x85EBCA6B, 0xC2B2AE35)  # large odd numbers, which mix a coordinate's bits well

_pack_floats = struct.Struct("6f").pack
_pack_doubles = struct.Struct("6d").pack

# This matrix times a ray gives x, y, z, -x, -y and -z, each first for the ray's start and then for its end.
_RAY_TO_SIDES = np.array(
    [
        [1, 0, 0, 0, 0, 0],
        [1, 0, 0, 1, 0, 0],
        [0, 1, 0, 0, 0, 0],
        [0, 1, 0, 0, 1, 0],
        [0, 0, 1, 0, 0, 0],
        [0, 0, 1, 0, 0, 1],
        [-1, 0, 0, 0, 0, 0],
        [-1, 0, 0, -1, 0, 0],
        [0, -1, 0, 0, 0, 0],
        [0, -1, 0, 0, -1, 0],
        [0, 0, -1, 0, 0, 0],
        [0, 0, -1, 0, 0, -1],
    ],
    dtype=np.float64,
)


class SightLines:
    """Casts rays against a scene. Call `focus` first, and again whenever the rays or the solids have moved."""

    def __init__(self, scene: Scene) -> None:
        self.nearby: list[Solid] = []  # the moving solids that `focus` found
        self._scene = scene
        self._fallback_scene = Scene(scene.mesh)  # used when there is no Embree, with a cache of its own
        self._buffers: dict[int, _RayBuffer] = {}  # by the number of rays

    def focus(self, centre: Vec3, reach: float) -> None:
        """Choose the moving solids to test: those within `reach` metres of `centre` along each axis."""
        self.nearby = solids_near(self._scene.solids, box_around(centre, centre, reach))

    def clear(self, rays: list[Ray], exact: bool = False) -> list[float]:
        """The same as `shares`, but for lists. With a few dozen rays, callers are faster in plain floats."""
        if rtcore_scene and not self._may_meet_a_solid(rays):
            if len(rays) not in self._buffers:
                self._buffers[len(rays)] = _RayBuffer(len(rays))
            return _index_of(self._scene.mesh).cast_list(rays, self._buffers[len(rays)])
        table: Array = np.ndarray((len(rays), 6), np.float64, b"".join(starmap(_pack_doubles, rays)))
        fractions: list[float] = self.shares(table, exact).tolist()
        return fractions

    def shares(self, rays: Array, exact: bool = False) -> Array:
        """The fraction of each ray, from 0 to 1, that comes before its first hit. `rays` has shape (n, 6), as in Ray.

        A camera that reacted to a spinning solid would never come to rest. So unless `exact` is set, a small solid
        that always moves counts as the ball that contains it, and a large one is ignored.
        """
        solids = self.nearby
        if not exact:
            solids = [solid for solid in solids if not solid.always_moves or solid.reach < SMALL_SOLID]
        if solids:
            solids = solids_near(solids, _box_around_rays(rays))
        balls = []
        if solids and not exact:
            balls = [solid for solid in solids if solid.always_moves]
            solids = [solid for solid in solids if not solid.always_moves]

        fractions = self._cast_with_embree(rays, solids) if rtcore_scene else self._cast_with_numpy(rays, solids)
        for solid in balls:
            starts = rays[:, :3] - solid.pose.translation
            fractions = np.minimum(fractions, _fractions_to_ball(starts, rays[:, 3:], solid.reach))
        return fractions

    def _may_meet_a_solid(self, rays: list[Ray]) -> bool:
        if not self.nearby:
            return False
        if len(rays) > FEW_RAYS:
            return True
        for x, y, z, dx, dy, dz in rays:
            if solids_near(self.nearby, box_around((x, y, z), (x + dx, y + dy, z + dz), 0.0)):
                return True
        return False

    def _cast_with_embree(self, rays: Array, solids: list[Solid]) -> Array:
        fractions: NDArray[Any] = np.empty(len(rays), np.float32)
        fractions.fill(1.0)
        fractions = _index_of(self._scene.mesh).shorten(fractions, rays)
        for solid in solids:
            fractions = _index_of(solid).shorten(fractions, solid.rays_to_local(rays))
        return fractions

    def _cast_with_numpy(self, rays: Array, solids: list[Solid]) -> Array:
        self._fallback_scene.solids = solids
        lengths = np.linalg.norm(rays[:, 3:], axis=1) + TINY
        directions = rays[:, 3:] / lengths[:, None]
        distances = self._fallback_scene.cast(np.hstack([rays[:, :3], directions]), lengths)
        fractions: Array = np.divide(distances, lengths)
        return fractions


def _box_around_rays(rays: Array) -> Box:
    sides = _RAY_TO_SIDES.dot(rays.T).reshape(6, -1)
    box: Box = np.maximum.reduce(sides, axis=1).tolist()
    return box


def _fractions_to_ball(starts: Array, travels: Array, radius: float) -> Array:
    """The fraction of each ray that comes before it enters a ball at the origin, or 1 if it never does.

    The ball shrinks away from a start that is close to it, so that there is always a way past.
    """
    distances = np.linalg.norm(starts, axis=1)
    radii = np.clip(distances - BALL_CLEARANCE, 0.0, radius)
    # Solve |start + t travel|² = radius² for the smaller t.
    lengths_squared = np.einsum("ij,ij->i", travels, travels) + TINY
    approaches = -np.einsum("ij,ij->i", starts, travels)
    discriminants = approaches**2 - lengths_squared * (distances**2 - radii**2)
    roots = (approaches - np.sqrt(np.abs(discriminants))) / lengths_squared
    fractions: Array = np.where((discriminants > 0) & (approaches > 0), roots, 1.0)
    return fractions


class _RayBuffer:
    """Reusable float32 arrays for some rays. For a few rays, making arrays takes longer than Embree's work does."""

    def __init__(self, count: int) -> None:
        numbers = np.empty(7 * count, np.float32)  # six for each ray, and then a fraction for each
        self._bytes = numbers.data.cast("B")
        self._ones = np.ones(count, np.float32).tobytes()
        rays = numbers[: 6 * count].reshape(count, 6)
        self.starts = rays[:, :3]
        self.travels = rays[:, 3:]
        self.fractions = numbers[6 * count :]

    def fill(self, packed_rays: bytes) -> None:
        """Store the rays, and set every fraction to 1."""
        self._bytes[:] = packed_rays + self._ones


class _EmbreeIndex:
    """Embree's own spatial index of some triangles."""

    def __init__(self, rows: Array) -> None:
        # Embree works in float32, so coordinates are kept small by measuring from the triangles' centre.
        centre = rows[:, :3].mean(axis=0) if len(rows) else np.zeros(3)
        self._centre: list[float] = centre.tolist()
        self._ray_offset = np.append(centre, np.zeros(3))
        self._scene: Any = None
        if len(rows) > 0:
            self._scene = rtcore_scene.EmbreeScene(robust=True)
            corners = np.empty((len(rows), 9), np.float32)
            np.subtract(rows[:, :9], np.tile(centre, 3), out=corners)
            vertices, triangles = _merge_vertices(corners.reshape(-1, 3))
            mesh_construction.TriangleMesh(self._scene, vertices, triangles)

    def shorten(self, fractions: Array, rays: Array) -> Array:
        """`fractions`, each reduced to where its ray first hits one of these triangles."""
        if self._scene is None:
            return fractions
        centred = (rays - self._ray_offset).astype(np.float32)
        shortened: Array = self._scene.run(centred[:, :3], centred[:, 3:], fractions, "DISTANCE")
        return shortened

    def cast_list(self, rays: list[Ray], buffer: _RayBuffer) -> list[float]:
        """The clear fraction of each ray. It equals the result of `shorten`, but it makes no new arrays."""
        if self._scene is None:
            return [1.0] * len(rays)
        centre_x, centre_y, centre_z = self._centre
        packed = [_pack_floats(x - centre_x, y - centre_y, z - centre_z, dx, dy, dz) for x, y, z, dx, dy, dz in rays]
        buffer.fill(b"".join(packed))
        fractions: list[float] = self._scene.run(buffer.starts, buffer.travels, buffer.fractions, "DISTANCE").tolist()
        return fractions


_INDICES: WeakKeyDictionary[TriangleMesh | Solid, _EmbreeIndex] = WeakKeyDictionary()


def _index_of(owner: TriangleMesh | Solid) -> _EmbreeIndex:
    """The index of a mesh or a solid. It is built on first use, and freed with its owner."""
    index = _INDICES.get(owner)
    if index is None:
        index = _EmbreeIndex(owner.rows)
        _INDICES[owner] = index
    return index


def _merge_vertices(corners: NDArray[np.float32]) -> tuple[NDArray[np.float32], NDArray[np.int32]]:
    """Convert corners of shape (3n, 3) to vertices, with most duplicates removed, and n rows of vertex indices.

    embreex copies one number at a time, so fewer vertices load faster. A hash table finds the duplicates without
    sorting. When two different corners share a slot, some duplicates remain, which does no harm.
    """
    x, y, z = corners.view(np.uint32).T
    first_factor, second_factor, third_factor = HASH_FACTORS
    hashes = x * first_factor
    hashes = (hashes ^ y) * second_factor
    hashes = (hashes ^ z) * third_factor
    bits = min(len(corners).bit_length(), MOST_HASH_BITS)
    slots = hashes >> (32 - bits)
    del hashes  # a large level has millions of corners

    # Each slot keeps the index of one corner. That corner replaces the others in its slot that are equal to it.
    indices = np.arange(len(corners), dtype=np.int32)
    table = np.empty(int(slots.max()) + 1, np.int32)
    table[slots] = indices
    replacements = table[slots]
    is_equal = (x[replacements] == x) & (y[replacements] == y) & (z[replacements] == z)
    replacements = np.where(is_equal, replacements, indices)

    is_kept = replacements == indices
    new_indices = is_kept.cumsum(dtype=np.int32) - 1
    return corners[is_kept], new_indices[replacements].reshape(-1, 3)
