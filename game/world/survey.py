"""Measuring a level's triangles: where its ground is, what stands on it, and what is above or round a point.

It is all plain arithmetic on arrays, with no matrix products or ray tracer, so every machine gets the same answers.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from game.collision.ground import WALKABLE
from game.collision.mesh import TriangleMesh
from game.collision.patch import Array, box_around
from game.collision.rays import NEXT
from game.vec3 import Vec3

COMPASS = np.array([(math.sin(n * math.tau / 16), math.cos(n * math.tau / 16)) for n in range(16)]).round(6)  # x, z
FAR = 30.0  # metres
MOST_WALLS = 600  # of those round one point, the ones that look widest from it


def areas_of(rows: Array) -> Array:
    ax, ay, az, bx, by, bz, cx, cy, cz, nx, ny, nz = rows.T
    ux, uy, uz, vx, vy, vz = bx - ax, by - ay, bz - az, cx - ax, cy - ay, cz - az
    areas: Array = np.abs((uy * vz - uz * vy) * nx + (uz * vx - ux * vz) * ny + (ux * vy - uy * vx) * nz) / 2
    return areas


def centres_of(rows: Array) -> Array:
    return (rows[:, 0:3] + rows[:, 3:6] + rows[:, 6:9]) / 3


def tops_of(rows: Array) -> Array:
    return np.maximum(np.maximum(rows[:, 1], rows[:, 4]), rows[:, 7])


def by_weight(weights: Array, count: int) -> NDArray[np.intp]:
    """Indices at even steps through the total weight."""
    if len(weights) == 0:
        return np.arange(0)
    shares = np.cumsum(weights)
    return np.asarray(np.searchsorted(shares, (np.arange(count) + 0.5) / count * shares[-1]))


def floor_points(rows: Array, areas: Array, count: int) -> Array:
    """Spread over what can be walked on. Faces that point down are ceilings, unless there are no others."""
    slopes = rows[:, 10]
    weights = areas * ((slopes >= WALKABLE) + 0.001 * (slopes <= -WALKABLE))
    return centres_of(rows[by_weight(weights, count if weights.any() else 0)])


def ground_height(floors: Array) -> float:
    """Low among the floor points, since half of them may be roofs."""
    return float(np.sort(floors[:, 1])[len(floors) // 5])


def heights_at(rows: Array, x: Array, z: Array) -> Array:
    """Where upright lines meet triangles, or NaN. The triangles broadcast against the lines."""
    ax, ay, az, bx, by, bz, cx, cy, cz = rows.T[:9]
    ax, az, bx, bz, cx, cz = ax - x, az - z, bx - x, bz - z, cx - x, cz - z
    a, b, c = bx * cz - bz * cx, cx * az - cz * ax, ax * bz - az * bx
    is_met = (np.minimum(np.minimum(a, b), c) * np.maximum(np.maximum(a, b), c) >= 0) & (np.abs(a + b + c) > 1e-9)
    heights: Array = (a * ay + b * by + c * cy) / np.where(is_met, a + b + c, np.nan)
    return heights


def layers_at(mesh: TriangleMesh, spots: Array) -> list[list[tuple[float, float]]]:
    """For each (x, z), the surfaces over it from the lowest: each one's height, and how much it faces up."""
    found = [_rows_over(mesh, x, z) for x, z in spots.tolist()]
    rows, owners = np.concatenate(found), np.repeat(np.arange(len(spots)), [len(each) for each in found])
    heights = heights_at(rows, spots[owners, 0], spots[owners, 1]).round(4)
    layers: list[set[tuple[float, float]]] = [set() for _ in spots]
    for owner, height, slope in np.column_stack([owners, heights, rows[:, 10]])[~np.isnan(heights)].tolist():
        layers[int(owner)].add((height, slope))
    return [sorted(each) for each in layers]


def walls_around(mesh: TriangleMesh, eye: Vec3) -> tuple[Array, NDArray[np.bool_]]:
    """For each point of the compass, the metres to the first wall, up to FAR, and whether it is the wall's back."""
    rows = mesh.rows_in((eye.x + FAR, eye.y, eye.z + FAR, FAR - eye.x, -eye.y, FAR - eye.z))
    if len(rows) == 0:
        return np.full(len(COMPASS), FAR), np.zeros(len(COMPASS), dtype=np.bool_)
    if len(rows) > MOST_WALLS:
        x, z = rows[:, 0] - eye.x, rows[:, 2] - eye.z
        widths = sum(np.abs(rows[:, column] - rows[:, column % 3]) for column in (3, 5, 6, 8))
        rows = rows[np.argsort((np.abs(x) + np.abs(z)) / (widths + 1e-9), kind="stable")[:MOST_WALLS]]
    x, y, z = rows[:, 0:9:3].T - eye.x, rows[:, 1:9:3].T - eye.y, rows[:, 2:9:3].T - eye.z
    east, north = COMPASS[:, :1], COMPASS[:, 1:]
    # A level ray passes through a triangle if it goes the same way round all three edges.
    next_x, next_y, next_z = x.take(NEXT, 0), y.take(NEXT, 0), z.take(NEXT, 0)
    turns = east[:, None] * (y * next_z - z * next_y) + north[:, None] * (x * next_y - y * next_x)
    closing = east * rows[:, 9] + north * rows[:, 11]
    offsets = x[0] * rows[:, 9] + y[0] * rows[:, 10] + z[0] * rows[:, 11]
    is_met = (turns.min(axis=1) * turns.max(axis=1) >= 0) & (offsets * closing > 1e-9)
    metres = np.divide(offsets, closing, out=np.full(closing.shape, FAR), where=is_met)
    first = np.arange(len(COMPASS)), metres.argmin(axis=1)
    return np.minimum(metres[first], FAR), (closing[first] > 0) & (metres[first] < FAR)


def has_footing(mesh: TriangleMesh, feet: Vec3, metres: float) -> NDArray[np.bool_]:
    """For each point of the compass, whether there is floor so far away, with no drop and no furniture."""
    spots = np.array([feet.x, feet.z]) + metres * COMPASS
    rows = mesh.rows_in(box_around(feet, feet, metres + 0.5))
    if len(rows) > MOST_WALLS:
        rows = np.concatenate([_rows_over(mesh, x, z) for x, z in spots.tolist()])
    rises, step = heights_at(rows, spots[:, :1], spots[:, 1:]) - feet.y, 0.35 + 0.15 * metres
    return np.asarray((np.abs(rises) <= step).any(axis=1) & ~((rises > step) & (rises < 1.7)).any(axis=1))


def _rows_over(mesh: TriangleMesh, x: float, z: float) -> Array:
    return mesh.rows_in((x, math.inf, z, -x, math.inf, -z))
