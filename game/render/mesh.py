"""Something that moves as a whole, or by a skin, ready to draw."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from game.formats.gltf.model import Floats, Indices, Primitive
from game.maths.functions import OURS, Functions
from game.maths.transform import Transform, gl_matrix
from game.render.batching import JOINTS, WEIGHTS, Dissolvable, Soup, Style, merge, split_by_joints
from game.render.buffers import Buffers
from game.render.textures import Textures

SHADOW_GRAIN = 1 / 48  # of a skin's height. Its shadow is too soft to show anything finer


class Run(NamedTuple):
    """Triangles of one style that lie together in the buffer."""

    defines: tuple[str, ...]
    texture: int
    cutoff: float
    first: int
    triangles: int
    joints: Indices | None = None  # which rows of the palette it needs, if it is skinned


class Layers(NamedTuple):
    """Runs, by the pass that draws them."""

    solid: list[Run]
    dissolving: list[Run]
    blended: list[Run]

    def add(self, run: Run) -> None:
        self[2 if "BLEND" in run.defines else "DISSOLVE" in run.defines].append(run)


class Mesh:
    """Some primitives, all skinned or none."""

    _placed: Transform | None = None

    def __init__(
        self, primitives: Sequence[Primitive], textures: Textures, most_joints: int, dissolvable: Dissolvable
    ) -> None:
        soup = merge(primitives, dissolvable)
        self._textures, self._styles = textures, soup.styles
        names = textures.hold(soup.styles)
        self.whole, self.in_clearing = Layers([], [], []), Layers([], [], [])
        self.shadow: list[Run] = []
        tables: list[Floats] = [] if _is_skinned(soup) else [soup.vertices]
        pieces: list[Indices] = [soup.triangles[:0]]

        def keep(triangles: Indices, style: Style, joints: Indices | None) -> Run:
            pieces.append(triangles + sum(map(len, tables[:-1])))
            first = sum(map(len, pieces[:-1]))
            return Run((*style.defines, "LOOK_UP"), names[style], style.cutoff, first, len(triangles), joints)

        for style, can_dissolve, table, triangles, joints in _pieces(soup, most_joints):
            tables += [] if joints is None else [table]
            run = keep(triangles, style, joints)
            self.whole.add(run)
            self.in_clearing.add(run._replace(defines=(*run.defines, "DISSOLVE")) if can_dissolve else run)
            if style.casts_shadow:
                if joints is not None and style.is_opaque:
                    run = keep(_coarsened(table, triangles, np.ptp(soup.vertices[:, :3], axis=0).max()), style, joints)
                self.shadow.append(run._replace(defines=style.shadow_defines))
        self.buffers = Buffers(np.concatenate(tables), np.concatenate(pieces))
        self.can_dissolve = self.whole != self.in_clearing if not _is_skinned(soup) else False
        self.radius = float(np.linalg.norm(soup.vertices[:, :3], axis=1).max(initial=0.0))
        if _is_skinned(soup):
            self._joints, self._boxes = _boxes_of_joints(soup.vertices)

    def model_matrix(self, transform: Transform, functions: Functions) -> Floats:
        """It is kept while the mesh stands still, unless a student made it, who may be editing their file."""
        if transform is not self._placed or functions is not OURS:
            self._matrix = gl_matrix(transform, functions).reshape(4, 4)
            self._placed = transform if functions is OURS else None
        return self._matrix

    def posed_ball(self, palette: Floats) -> tuple[list[float], float]:
        """The centre and radius of one that holds the skin. A vertex is a blend of points in its joints' boxes."""
        corners = (palette.take(self._joints, axis=0) @ self._boxes).swapaxes(0, 1).reshape(3, -1)
        lows, highs = corners.min(axis=1).tolist(), corners.max(axis=1).tolist()
        return [(low + high) / 2 for low, high in zip(lows, highs, strict=True)], math.dist(lows, highs) / 2

    def delete(self) -> None:
        self.buffers.delete()
        self._textures.release(self._styles)


def _is_skinned(soup: Soup) -> bool:
    return bool(soup.vertices.shape[1] > JOINTS.start and len(soup.triangles))


def _pieces(soup: Soup, most_joints: int) -> Iterator[tuple[Style, bool, Floats, Indices, Indices | None]]:
    for number, style in enumerate(soup.styles):
        for can_dissolve in (False, True):
            triangles = soup.triangles[(soup.style_numbers == number) & (soup.can_dissolve == can_dissolve)]
            if len(triangles) and _is_skinned(soup):
                yield from ((style, False, *each) for each in split_by_joints(soup.vertices, triangles, most_joints))
            elif len(triangles):
                yield style, can_dissolve, soup.vertices, triangles, None


def _coarsened(vertices: Floats, triangles: Indices, height: float) -> Indices:
    """Vertices in one small cube that mostly follow one joint become one, and the triangles between them vanish."""
    x, y, z = np.floor(vertices[:, :3].T / max(height * SHADOW_GRAIN, 1e-9)).astype(np.int64) & 0xFFF
    keys = (vertices[:, JOINTS.start].astype(np.int64) << 36) + (x << 24) + (y << 12) + z
    _, firsts, cubes = np.unique(keys, return_index=True, return_inverse=True)
    a, b, c = corners = firsts[cubes][triangles.T]
    coarse: Indices = corners.T[(a != b) & (b != c) & (c != a)]
    return coarse


def _boxes_of_joints(vertices: Floats) -> tuple[Indices, Floats]:
    """The joints that move any vertex. Then for each, as columns, the corners of a box round its vertices."""
    rows, columns = (vertices[:, WEIGHTS] > 0).nonzero()
    owners = vertices[rows, JOINTS.start + columns].astype(np.int64)
    order = owners.argsort()
    joints, starts = np.unique(owners[order], return_index=True)
    points = np.column_stack([vertices[rows[order], :3], np.ones(len(rows), np.float32)])
    lows, highs = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    is_high = np.array([(*corner, 0) for corner in itertools.product((0, 1), repeat=3)]).T
    return joints, np.where(is_high, highs[..., None], lows[..., None])
