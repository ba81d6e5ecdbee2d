"""The modelling kit. Faces wind anticlockwise from the front, and large ones are divided to hold baked light."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np
from numpy.typing import ArrayLike

from game.formats.gltf.model import Floats, Indices
from tools.temple.finishes import FRIEZE, TILE_METRES, Finish
from tools.temple.site import Point, Site, unit

Span = tuple[float, float]

CELL = 1.7  # metres between the vertices of a large face


def grid_triangles(rows: int, columns: int) -> Indices:
    corner = np.arange(rows * columns).reshape(rows, columns)
    a, b, c, d = corner[:-1, :-1], corner[:-1, 1:], corner[1:, 1:], corner[1:, :-1]
    return np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)


def quad(site: Site, finish: Finish, corners: ArrayLike, cell: float = CELL) -> None:
    """From the bottom left. A frieze is stretched to fit from bottom to top."""
    a, b, c, d = np.asarray(corners, dtype=np.float64)
    width, height = math.dist(a, b), math.dist(a, d)
    v, u = np.meshgrid(
        *(np.linspace(0, 1, max(1, round(side / cell + 0.01)) + 1) for side in (height, width)), indexing="ij"
    )
    across, up = u.reshape(-1, 1), v.reshape(-1, 1)
    points = (a + (b - a) * across) * (1 - up) + (d + (c - d) * across) * up
    uvs = (
        np.hstack([across * max(1, round(width / height + 0.01)) / 2, 1 - up])
        if finish.material == FRIEZE.material
        else None
    )
    site.add(finish, points, grid_triangles(*u.shape), np.cross(c - a, d - b), uvs)


def panel(site: Site, finish: Finish, xs: Span, ys: Span, z: float = 0.0, cell: float = CELL) -> None:
    """Upright, looking toward +Z."""
    quad(site, finish, [(xs[0], ys[0], z), (xs[1], ys[0], z), (xs[1], ys[1], z), (xs[0], ys[1], z)], cell)


def sheet(site: Site, finish: Finish, xs: Span, y: float, zs: Span, cell: float = CELL) -> None:
    """Level, looking up."""
    quad(site, finish, [(xs[0], y, zs[1]), (xs[1], y, zs[1]), (xs[1], y, zs[0]), (xs[0], y, zs[0])], cell)


def polygon(site: Site, finish: Finish, corners: ArrayLike, away_from: ArrayLike | None = None) -> None:
    """A flat convex face. Given a point behind it, it may be wound either way."""
    points = np.asarray(corners, dtype=np.float64)
    normal = np.cross(points - points[0], np.roll(points, -1, axis=0) - points[0]).sum(axis=0)
    if away_from is not None and normal @ (points[0] - np.asarray(away_from)) < 0.0:
        points, normal = points[::-1], -normal
    site.add(finish, points, [(0, index, index + 1) for index in range(1, len(points) - 1)], normal)


def box(
    site: Site, finish: Finish, xs: Span, ys: Span, zs: Span, top: Finish | None = None, cell: float = CELL
) -> None:
    (x0, x1), (y0, y1), (z0, z1) = sorted(xs), sorted(ys), sorted(zs)
    plan = [(x0, z1), (x1, z1), (x1, z0), (x0, z0)]
    for (ax, az), (bx, bz) in pairwise([*plan, plan[0]]):
        quad(site, finish, [(ax, y0, az), (bx, y0, bz), (bx, y1, bz), (ax, y1, az)], cell)
    quad(site, top or finish, [(x, y1, z) for x, z in plan], cell)
    quad(site, finish, [(x, y0, z) for x, z in reversed(plan)], cell)
    site.fill((x0, y0, z0), (x1, y1, z1))


def block(site: Site, finish: Finish, base: Point, size: Point, bevel: float = 0.06, taper: float = 1.0) -> None:
    """A box with chamfered edges, standing on `base`, whose top is `taper` times as wide as its bottom."""
    half = np.array(size) / 2
    centre = np.add(base, (0.0, half[1], 0.0))

    def corner(signs: ArrayLike, face: int) -> Floats:
        point = np.asarray(signs) * (half - bevel * (np.arange(3) != face))
        narrowing = 1 + (taper - 1) * (point[1] / size[1] + 0.5)
        placed: Floats = centre + point * (narrowing, 1.0, narrowing)
        return placed

    for axis in range(3):
        second, third = (axis + 1) % 3, (axis + 2) % 3
        for sign in (-1, 1):
            loop = [np.roll((sign, *pair), axis) for pair in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
            polygon(site, finish, [corner(signs, axis) for signs in loop], centre)
        for pair in product((-1, 1), repeat=2):
            low, high = np.roll((-1, *pair), axis), np.roll((1, *pair), axis)
            edge = [corner(low, second), corner(high, second), corner(high, third), corner(low, third)]
            polygon(site, finish, edge, centre)
    for signs in product((-1, 1), repeat=3):
        polygon(site, finish, [corner(signs, face) for face in range(3)], centre)


def loft(site: Site, finish: Finish, rows: ArrayLike, shades: ArrayLike = 1.0, alphas: ArrayLike = 1.0) -> None:
    """A smooth surface through a (rows, columns, 3) grid of points.

    Seen from the front, the columns run to the right and the rows run upward. `shades` has a value for each row.
    """
    grid = np.asarray(rows, dtype=np.float64)
    row_count, column_count, _ = grid.shape
    normals = np.cross(np.gradient(grid, axis=1), np.gradient(grid, axis=0)).reshape(-1, 3)
    normals[np.linalg.norm(normals, axis=1) < 1e-9] = (0, 1, 0)  # where a row shrinks to a point
    row_shades = np.repeat(np.broadcast_to(shades, row_count), column_count)[:, None]
    site.add(finish, grid.reshape(-1, 3), grid_triangles(row_count, column_count), normals, None, row_shades, alphas)


def prism(site: Site, finish: Finish, outline: Sequence[Span], zs: Span) -> None:
    """A convex outline in x and y, drawn out along z."""
    front, back = ([(x, y, z) for x, y in outline] for z in zs)
    centre = np.mean(front + back, axis=0)
    for face in (front, back, *([front[i - 1], front[i], back[i], back[i - 1]] for i in range(len(outline)))):
        polygon(site, finish, face, centre)


def lathe(
    site: Site,
    finish: Finish,
    profile: Sequence[Span],
    sides: int = 10,
    arc: Span = (0.0, 360.0),
    flutes: float = 0.0,
    smooth: bool = False,
) -> None:
    """(radius, height) pairs turned about Y. A rising profile faces outward. Angles are yaws, in degrees."""
    angles = np.radians(np.linspace(*arc, sides + 1))
    groove = np.arange(sides + 1) % 2 * float(flutes > 0.0)
    outward = np.column_stack([np.sin(angles), np.zeros(sides + 1), np.cos(angles)])
    for run in [profile] if smooth else pairwise(profile):
        radii, heights = np.array(run, dtype=np.float64).T[:, :, None, None]
        points = outward * radii * (1 - flutes * groove[:, None]) + heights * (0, 1, 0)
        rise, spread = np.gradient(heights, axis=0), np.gradient(radii, axis=0)
        normals = outward * rise - spread * (0, 1, 0)
        tile = TILE_METRES.get(finish.material, 1.0)
        uvs: Floats
        if finish.material == FRIEZE.material:
            around = round(float(radii.max() * math.tau / abs(rise.max()))) / 2
            uvs = np.dstack(np.meshgrid(angles / math.tau * around, np.linspace(1, 0, len(run))))
        elif rise.any():
            around = max(1, round(float(radii.max()) * math.tau / tile))
            uvs = np.dstack(
                np.meshgrid(angles / math.tau * around, -(heights.ravel() + site.world((0, 0, 0))[1]) / tile)
            )
        else:
            uvs = site.world(points)[..., [0, 2]] / tile
        shades = np.tile(1 - 0.36 * groove, len(run))[:, None]
        triangles = grid_triangles(len(run), sides + 1)
        site.add(finish, points.reshape(-1, 3), triangles, normals.reshape(-1, 3), uvs.reshape(-1, 2), shades)


def hoop(site: Site, finish: Finish, radius: float, width: float, depth: float, sides: int = 24) -> None:
    """A ring of oblong section about Y."""
    inner, outer, half = radius - width / 2, radius + width / 2, depth / 2
    lathe(site, finish, [(outer, -half), (outer, half), (inner, half), (inner, -half), (outer, -half)], sides)


def ball(site: Site, finish: Finish, centre: Point, radius: float, sides: int = 8) -> None:
    angles = np.linspace(0.0, math.pi, sides // 2 + 1)
    with site.at(*centre):
        lathe(site, finish, [(radius * math.sin(a), -radius * math.cos(a)) for a in angles], sides, smooth=True)


def tube(
    site: Site, finish: Finish, path: ArrayLike, radii: ArrayLike, sides: int = 4, shades: ArrayLike = 1.0
) -> None:
    """Along a path that lies more or less in the XY plane."""
    spine = np.asarray(path, dtype=np.float64)
    ahead = unit(np.gradient(spine, axis=0))
    side = unit(np.cross(ahead, (0.0, 0.0, 1.0)))[:, None]
    angles = np.linspace(0.0, math.tau, sides + 1)[:, None]
    normals = side * np.cos(angles) + np.cross(ahead[:, None], side) * np.sin(angles)
    points = spine[:, None] + normals * np.reshape(radii, (-1, 1, 1))
    ring_shades = np.repeat(np.broadcast_to(shades, len(spine)), sides + 1)[:, None]
    site.add(
        finish, points.reshape(-1, 3), grid_triangles(len(spine), sides + 1), normals.reshape(-1, 3), None, ring_shades
    )
