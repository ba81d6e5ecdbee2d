"""What can be seen from one place: inside the view's sides, and not wholly behind a wall. It errs towards seeing.

A box is a column of seven numbers: its centre, its half sizes and a 1. Against a plane (n, d) its corners reach from
n·centre - |n|·half + d to n·centre + |n|·half + d, so one matrix product tests every box against every plane.
"""

from __future__ import annotations

import numpy as np

from game.formats.gltf.model import Floats, Indices
from game.render.batching import Flags
from game.rig.view import CLEARANCE
from game.vec3 import Vec3

WALLS_AT_ONCE = 24
BEHIND = 0.03  # metres. What lies in a wall's own plane is not behind it
_FARTHEST_CORNER, _NEAREST_CORNER = (np.array([1, 1, 1, sign, sign, sign, 1], np.float32) for sign in (1, -1))
_SPREAD = np.array([0, 1, 2, 0, 1, 2, 3])


def boxes_of(lows: Floats, highs: Floats) -> Floats:
    """A little larger, for rounding's sake."""
    halves = (highs - lows) / 2 + 1e-3 + 1e-6 * np.abs(highs)
    return np.vstack([(lows + highs) / 2, halves, np.ones(lows.shape[1])]).astype(np.float32)


class Walls:
    def __init__(self, corners: Floats) -> None:
        """(n, 4, 3), from game.render.occluders."""
        self._boxes = boxes_of(corners.min(axis=1).T, corners.max(axis=1).T)
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 3] - corners[:, 0])
        areas = np.linalg.norm(normals, axis=1)
        normals /= areas[:, None]
        centres = corners.mean(axis=1)
        planes = np.column_stack([normals, -(normals * centres).sum(axis=1)])
        # Times (eye, 1), these give the eye's height over each wall, and its squared distance less |eye|².
        self._measures = np.array([planes, np.column_stack([-2 * centres, (centres**2).sum(axis=1) + areas / 4])])
        self._areas = areas
        # Times (eye, 1), these give the five planes round the space that a wall hides. Through the eye and an edge
        # from a to b, the normal is (b - eye) × (a - eye) = b × a + (a - b) × eye.
        a, b = corners, np.roll(corners, -1, axis=1)
        self._shades = np.zeros((len(corners), 5, 4, 4))
        self._shades[:, :4, :3, :3] = np.cross((a - b)[:, :, None], np.identity(3)).swapaxes(2, 3)
        self._shades[:, :4, :3, 3], self._shades[:, :4, 3, :3] = np.cross(b, a), np.cross(a, b)
        self._shades[:, 4, :, 3] = -planes - (0, 0, 0, BEHIND)

    def shades(self, eye: Vec3, sides: Floats) -> Floats:
        """The planes round what the walls that look largest hide: each one's first plane, then each one's second..."""
        place = np.array([*eye, 1.0])
        heights, squares = self._measures @ place
        squares += eye.dot(eye)
        # A wall that faces away is not drawn, and one within CLEARANCE may be cut open by the near plane.
        picks = ((heights > CLEARANCE) & ((sides @ self._boxes).min(axis=0) >= 0)).nonzero()[0]
        if len(picks) > WALLS_AT_ONCE:
            solid_angles = (heights * self._areas / (squares * np.sqrt(squares)))[picks]
            picks = picks[solid_angles.argpartition(-WALLS_AT_ONCE)[-WALLS_AT_ONCE:]]
        planes: Floats = self._shades[picks].reshape(-1, 4) @ place
        return planes.reshape(-1, 5, 4).swapaxes(0, 1).reshape(-1, 4)


class Sight:
    def __init__(self, eye: Vec3, sides: Floats, walls: Walls | None) -> None:
        """`sides` is (n, 4), facing inward."""
        self.eye, self._sides = eye, _tests(sides, _FARTHEST_CORNER)
        self._shades = _tests(walls.shades(eye, self._sides) if walls else sides[:0], _NEAREST_CORNER)

    def frames(self, boxes: Floats) -> Indices:
        """Which are at least partly inside the sides."""
        picks: Indices = ((self._sides @ boxes).min(axis=0) >= 0).nonzero()[0]
        return picks

    def is_clear_to(self, boxes: Floats) -> Flags:
        depths = (self._shades @ boxes).reshape(5, len(self._shades) // 5, boxes.shape[1])
        is_clear: Flags = depths.min(axis=0).max(axis=0, initial=0.0) <= 0.0
        return is_clear


def _tests(planes: Floats, corner: Floats) -> Floats:
    tests = planes.take(_SPREAD, axis=1).astype(np.float32)
    np.abs(tests[:, 3:6], out=tests[:, 3:6])
    tests *= corner
    return tests
