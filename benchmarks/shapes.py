"""Plain test levels, put together from prisms."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from game.collision.patch import Array
from game.formats.gltf.model import Material, Model, Node, Primitive

Corner = tuple[float, float, float]


def extrude(outline: Sequence[Corner], along: Corner) -> Array:
    """The (n, 3, 3) triangles of a convex outline pushed along a vector, facing outward."""
    near = np.array(outline, dtype=np.float64)
    if np.cross(near[1] - near[0], near[2] - near[0]) @ along > 0:
        near = near[::-1]
    far, count = near + along, len(near)
    caps = [cap for i in range(1, count - 1) for cap in ((near[0], near[i], near[i + 1]), (far[0], far[i + 1], far[i]))]
    sides = [side for i in range(count) for side in ((near[i], near[i - 1], far[i - 1]), (near[i], far[i - 1], far[i]))]
    return np.array(caps + sides)


def box(low: Corner, high: Corner) -> Array:
    (x0, y0, z0), (x1, y1, z1) = low, high
    return extrude([(x0, y0, z0), (x1, y0, z0), (x1, y0, z1), (x0, y0, z1)], (0, y1 - y0, 0))


def floor(half_width: float = 60.0) -> Array:
    return box((-half_width, -1, -half_width), (half_width, 0, half_width))


def wall(start: tuple[float, float], end: tuple[float, float], height: float = 4.0, thickness: float = 0.05) -> Array:
    """Between two (x, z)."""
    (x0, z0), (x1, z1) = start, end
    scale = thickness / 2 / math.dist(start, end)
    dx, dz = (z1 - z0) * scale, (x0 - x1) * scale
    outline = [(x0 + dx, 0.0, z0 + dz), (x1 + dx, 0.0, z1 + dz), (x1 - dx, 0.0, z1 - dz), (x0 - dx, 0.0, z0 - dz)]
    return extrude(outline, (0, height, 0))


def column(x: float, z: float, diameter: float, height: float = 5.0, sides: int = 10) -> Array:
    angles = (math.tau * side / sides for side in range(sides))
    return extrude(
        [(x + diameter / 2 * math.sin(a), 0, z + diameter / 2 * math.cos(a)) for a in angles], (0, height, 0)
    )


def ramp(z: float, degrees: float, height: float, x: float = 0.0, width: float = 8.0, landing: float = 20.0) -> Array:
    """Rises toward +Z from `z`, to a level top."""
    crest, left = z + height / math.tan(math.radians(degrees)), x - width / 2
    outline = [(left, 0.0, z), (left, height, crest), (left, height, crest + landing), (left, 0.0, crest + landing)]
    return extrude(outline, (width, 0, 0))


def stairs(
    z: float, rise: float, tread: float, count: int, x: float = 0.0, width: float = 4.0, landing: float = 20.0
) -> Array:
    end = z + tread * count + landing
    steps = [box((x - width / 2, rise * i, z + tread * i), (x + width / 2, rise * (i + 1), end)) for i in range(count)]
    return np.concatenate(steps)


def model_of(*parts: Array, nodes: Sequence[Node] = ()) -> Model:
    """With a spawn at the origin."""
    return Model([Node("spawn"), Node("level", mesh=[primitive_of(*parts)]), *nodes])


def primitive_of(*parts: Array, material: Material | None = None) -> Primitive:
    corners = np.concatenate(parts)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    positions = corners.reshape(-1, 3).astype(np.float32)
    triangles = np.arange(len(positions), dtype=np.uint32).reshape(-1, 3)
    plaster = Material("plaster", (0.55, 0.48, 0.4, 1.0))
    return Primitive(positions, triangles, np.repeat(normals, 3, axis=0).astype(np.float32), material or plaster)
