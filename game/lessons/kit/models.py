"""Models that look different from every side: an aircraft, a film camera and the game's character."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.animation import figure
from game.lessons.kit.shapes import TINTED, ball, bent, closed, cube, from_triangles, join, lathe, loft, placed
from game.render.sketch import Rgba, Shape
from game.vec3 import Vec3

NOSE = Vec3(0.0, 0.0, 1.1)  # the tip of the aircraft's nose
WHITE: Rgba = (0.97, 0.96, 0.93, 0.0)
SLATE: Rgba = (0.33, 0.38, 0.47, 0.0)
_GLASS: Rgba = (0.10, 0.22, 0.38, 0.0)

_GAMMA = 2.2  # converts the character's linear colours to screen colours
_BRIGHTEN = (1.15, 1.15, 1.15, 0.0)  # the 0 keeps the character's own colours, whatever it is drawn in

# A wing's cross-section, as (distance behind the leading edge, height), in fractions of the chord.
_AEROFOIL_OUTLINE = ((0.0, 0.0), (0.12, 0.04), (0.4, 0.05), (1.0, 0.0), (0.4, -0.04), (0.12, -0.03))

explorer_figure = figure.explorer_figure  # a lesson poses it by its `skeleton`, `clips`, `anatomy` and `standing`


class _Wing(NamedTuple):
    """The plan of a wing. `root` and `tip` are on its leading edge, and a chord is its size from front to back."""

    root: Vec3
    root_chord: float
    tip: Vec3
    tip_chord: float


@cache
def aircraft() -> Shape:
    """Return an aircraft with its nose along +Z and its fin along +Y.

    The left wing, on +X, takes the drawing colour. The right wing is striped.
    """
    fuselage_profile = [(0.075, -0.92), (0.115, -0.6), (0.155, -0.15), (0.16, 0.2), (0.14, 0.52), (0.105, 0.76)]
    fuselage = lathe(fuselage_profile, WHITE, sides=16)
    nose = lathe([(0.105, 0.76), (0.065, 0.94), (0.004, NOSE.z)], TINTED, sides=16)
    tail_cone = lathe([(0.0, -0.95), (0.06, -1.02), (0.075, -0.92)], SLATE, sides=16)
    canopy = placed(ball(), (0, 0.115, 0.42), (0.095, 0.115, 0.27), _GLASS)
    engine = lathe([(0, -0.3), (0.06, -0.33), (0.08, -0.05), (0.075, 0.25), (0.055, 0.25), (0, 0.15)], SLATE, sides=12)

    wing = _Wing(root=Vec3(0.1, -0.04, 0.4), root_chord=0.75, tip=Vec3(1.0, 0.03, -0.17), tip_chord=0.24)
    tailplane = _Wing(root=Vec3(0.05, 0.02, -0.58), root_chord=0.32, tip=Vec3(0.43, 0.04, -0.84), tip_chord=0.14)
    fin = _Wing(root=Vec3(0.0, 0.06, -0.42), root_chord=0.48, tip=Vec3(0.0, 0.58, -0.82), tip_chord=0.19)
    stripes = {0.0: WHITE, 0.55: SLATE, 0.66: WHITE, 0.77: SLATE, 0.88: WHITE}
    mirrored = (-1, 1, 1)

    parts = [
        fuselage,
        nose,
        tail_cone,
        canopy,
        _aerofoil(wing, {0.0: TINTED}),
        placed(_aerofoil(wing, stripes), scale=mirrored),
        _aerofoil(tailplane, {0.0: TINTED}),
        placed(_aerofoil(tailplane, {0.0: WHITE}), scale=mirrored),
        _aerofoil(fin, {0.0: TINTED, 0.78: WHITE}),
        placed(engine, (-0.36, -0.125, 0.1)),
        placed(engine, (0.36, -0.125, 0.1)),
    ]
    return join(*map(closed, parts))


def _aerofoil(wing: _Wing, bands: dict[float, Rgba]) -> Shape:
    """Build a wing. `bands` maps the fraction of the span at which each band starts to its colour."""
    normal = (wing.tip - wing.root).cross((0, 0, 1)).normalised()

    def section(t: float, thickness: float = 1.0) -> list[Vec3]:
        leading_edge = wing.root.lerp(wing.tip, t)
        chord = wing.root_chord + (wing.tip_chord - wing.root_chord) * t
        return [leading_edge + (normal * (up * thickness) - (0, 0, back)) * chord for back, up in _AEROFOIL_OUTLINE]

    starts = list(bands)
    ends = [*starts[1:], 1.0]
    pieces = []
    for start, end in zip(starts, ends, strict=True):
        pieces.append(loft([section(start), section(end)], bands[start], smooth=False))
    end_cap = loft([section(1.0), section(1.02, thickness=0.0)], bands[starts[-1]], smooth=False)
    return join(*pieces, end_cap)


@cache
def film_camera() -> Shape:
    """Return a film camera about 1 unit long. It looks along -Z, and has its reels on top."""
    body = placed(cube(), (0, 0, 0.04), (0.3, 0.36, 0.6))
    lens = lathe([(0.1, -0.25), (0.1, -0.38), (0.1, -0.38), (0.2, -0.58), (0.0, -0.45)], SLATE, sides=14)
    reels = [placed(ball(), (0, 0.34, z), (0.06, 0.18, 0.18), WHITE) for z in (-0.13, 0.22)]
    return join(body, lens, *reels)


def posed_explorer(posture: ArrayLike) -> Shape:
    """Return the character's mesh in a posture, which has the same shape as `explorer_figure().standing`."""
    return _posed(np.asarray(posture, float).tobytes())


@lru_cache(maxsize=8)
def _posed(posture_bytes: bytes) -> Shape:
    """Skin the mesh. An equal posture gives the same Shape object, so the presenter knows not to draw it again."""
    skin = explorer_figure().skin
    posture = np.frombuffer(posture_bytes).reshape(explorer_figure().standing.shape)
    palette = skin.palette(skin.skeleton.matrices(posture))
    stacked_matrices = palette.transpose(0, 2, 1).reshape(-1, 3).astype(np.float32)  # (4 × joints, 3)
    points = _weighted_points() @ stacked_matrices
    return bent(standing_explorer(), points.astype(float))


@cache
def standing_explorer() -> Shape:
    """Return the character's mesh in its standing posture, with its feet at the origin."""
    skin = explorer_figure().skin
    triangles = []
    colours = []
    first_vertex = 0
    for part in skin.primitives:
        vertex_colours = np.ones((len(part.positions), 4)) if part.colours is None else part.colours
        colours.append((vertex_colours * part.material.colour) ** (1 / _GAMMA) * _BRIGHTEN)
        triangles.append(part.triangles + first_vertex)
        first_vertex += len(part.positions)
    points = skin.points(explorer_figure().standing)
    shape = from_triangles(points, np.concatenate(triangles), np.concatenate(colours), smooth=True)
    return replace(shape, is_closed=not any(part.material.double_sided for part in skin.primitives))


@cache
def _weighted_points() -> NDArray[np.float32]:
    """Return a (vertices, 4 × joints) table, with which skinning is a single matrix product.

    A vertex's row holds (x, y, z, 1) times its weight for each joint.
    """
    skin = explorer_figure().skin
    positions, joints, weights = (
        np.concatenate([getattr(part, name) for part in skin.primitives]) for name in ("positions", "joints", "weights")
    )
    vertex_count = len(positions)
    weight_by_joint = np.zeros((vertex_count, len(skin.joints)), np.float32)
    np.add.at(weight_by_joint, (np.arange(vertex_count)[:, None], joints), weights)
    homogeneous = np.column_stack([positions, np.ones(vertex_count)]).astype(np.float32)
    table: NDArray[np.float32] = (weight_by_joint[:, :, None] * homogeneous[:, None]).reshape(vertex_count, -1)
    return table
