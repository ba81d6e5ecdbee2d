"""Models that look different from every side: an aircraft, a film camera and the game's explorer."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.animation import figure
from game.lessons.kit.shapes import TINTED, ball, bent, closed, cube, from_triangles, join, lathe, loft, placed
from game.render.sketch import Rgba, Shape
from game.vec3 import Vec3

NOSE = Vec3(0.0, 0.0, 1.1)
WHITE: Rgba = (0.97, 0.96, 0.93, 0.0)
SLATE: Rgba = (0.33, 0.38, 0.47, 0.0)
_GLASS: Rgba = (0.10, 0.22, 0.38, 0.0)

explorer_figure = figure.explorer_figure  # a lesson poses it by its `skeleton`, `clips`, `anatomy` and `standing`


@cache
def aircraft() -> Shape:
    """Its nose is along +Z and its fin along +Y. The left wing, on +X, is painted, and the right one is striped."""
    body = [(0.075, -0.92), (0.115, -0.6), (0.155, -0.15), (0.16, 0.2), (0.14, 0.52), (0.105, 0.76)]
    stripes = [(0.0, WHITE), (0.55, SLATE), (0.66, WHITE), (0.77, SLATE), (0.88, WHITE)]
    wing = Vec3(0.1, -0.04, 0.4), 0.75, Vec3(1.0, 0.03, -0.17), 0.24
    tail = Vec3(0.05, 0.02, -0.58), 0.32, Vec3(0.43, 0.04, -0.84), 0.14
    fin = _aerofoil(Vec3(0.0, 0.06, -0.42), 0.48, Vec3(0.0, 0.58, -0.82), 0.19, [(0.0, TINTED), (0.78, WHITE)])
    engine = lathe([(0, -0.3), (0.06, -0.33), (0.08, -0.05), (0.075, 0.25), (0.055, 0.25), (0, 0.15)], SLATE, 12)
    parts = (
        lathe(body, WHITE, 16),
        lathe([(0.105, 0.76), (0.065, 0.94), (0.004, NOSE.z)], TINTED, 16),
        lathe([(0.0, -0.95), (0.06, -1.02), (0.075, -0.92)], SLATE, 16),
        placed(ball(), (0, 0.115, 0.42), (0.095, 0.115, 0.27), _GLASS),
        _aerofoil(*wing, [(0.0, TINTED)]),
        placed(_aerofoil(*wing, stripes), scale=(-1, 1, 1)),
        _aerofoil(*tail, [(0.0, TINTED)]),
        placed(_aerofoil(*tail, [(0.0, WHITE)]), scale=(-1, 1, 1)),
        fin,
        *(placed(engine, (x, -0.125, 0.1)) for x in (-0.36, 0.36)),
    )
    return join(*map(closed, parts))


def _aerofoil(root: Vec3, root_chord: float, tip: Vec3, tip_chord: float, bands: list[tuple[float, Rgba]]) -> Shape:
    """`root` and `tip` are on the leading edge. Each band of colour starts at a fraction of the span."""
    thick = (tip - root).cross((0, 0, 1)).normalised()
    outline = (0.0, 0.0), (0.12, 0.04), (0.4, 0.05), (1.0, 0.0), (0.4, -0.04), (0.12, -0.03)

    def section(t: float, fullness: float = 1.0) -> list[Vec3]:
        chord = root_chord + (tip_chord - root_chord) * t
        return [root.lerp(tip, t) + (thick * (up * fullness) - (0, 0, back)) * chord for back, up in outline]

    edges = pairwise([*bands, (1.0, TINTED)])
    pieces = [loft([section(start), section(end)], colour, smooth=False) for (start, colour), (end, _) in edges]
    return join(*pieces, loft([section(1.0), section(1.02, 0.0)], bands[-1][1], smooth=False))


@cache
def film_camera() -> Shape:
    """About 1 long. It looks along -Z, with its reels on top."""
    lens = lathe([(0.1, -0.25), (0.1, -0.38), (0.1, -0.38), (0.2, -0.58), (0.0, -0.45)], SLATE, 14)
    reels = (placed(ball(), (0, 0.34, z), (0.06, 0.18, 0.18), WHITE) for z in (-0.13, 0.22))
    return join(placed(cube(), (0, 0, 0.04), (0.3, 0.36, 0.6)), lens, *reels)


def posed_explorer(posture: ArrayLike) -> Shape:
    return _posed(np.asarray(posture, float).tobytes())


@lru_cache(maxsize=8)
def _posed(posture: bytes) -> Shape:
    """The same posture gives the same shape, which then need not be drawn again."""
    skin = explorer_figure().skin
    palette = skin.palette(skin.skeleton.matrices(np.frombuffer(posture).reshape(explorer_figure().standing.shape)))
    points = _weighted_points() @ palette.transpose(0, 2, 1).reshape(-1, 3).astype(np.float32)
    return bent(standing_explorer(), points.astype(float))


@cache
def standing_explorer() -> Shape:
    skin = explorer_figure().skin
    triangles, colours, count = [], [], 0
    for part in skin.primitives:
        linear = np.ones((len(part.positions), 4)) if part.colours is None else part.colours
        colours.append((linear * part.material.colour) ** (1 / 2.2) * (1.15, 1.15, 1.15, 0.0))
        triangles.append(part.triangles + count)
        count += len(part.positions)
    points = skin.points(explorer_figure().standing)
    shape = from_triangles(points, np.concatenate(triangles), np.concatenate(colours), smooth=True)
    return replace(shape, is_closed=not any(part.material.double_sided for part in skin.primitives))


@cache
def _weighted_points() -> NDArray[np.float32]:
    """A row for each vertex: (x, y, z, 1) times its weight for each joint. Skinning is then one product."""
    skin = explorer_figure().skin
    positions, joints, weights = (
        np.concatenate([getattr(part, name) for part in skin.primitives]) for name in ("positions", "joints", "weights")
    )
    shares = np.zeros((len(positions), len(skin.joints)), np.float32)
    np.add.at(shares, (np.arange(len(positions))[:, None], joints), weights)
    homogeneous = np.column_stack([positions, np.ones(len(positions))]).astype(np.float32)
    table: NDArray[np.float32] = (shares[:, :, None] * homogeneous[:, None]).reshape(len(positions), -1)
    return table
