"""What is in the picture: whether a frame is spoiled, and whether the character shows. docs/camera.md defines both.

Like the other audits, it shares no code with the camera.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from game.maths.transform import Transform
from game.measures.audit import ASPECT, Row
from game.measures.geometry import Array, axes_of, crossed, first_hits
from game.measures.solids import Solids

WALL_DISTANCE = 1.5  # metres
FLOOR_SLOPE = math.radians(45)  # a surface below the camera that is flatter than this is a floor
INSIDE_RADIUS = 0.8  # metres from the character's axis
INSIDE_HEIGHTS = (0.5, 1.6)  # metres above the feet

# Points on the character, in metres.
CHEST = 1.3
HEIGHTS = (0.15, 0.5, 0.95, 1.3, 1.62)  # the ankles, knees, hips, chest and head
ACROSS = (-0.2, 0.0, 0.2)

# The middles of a 16 × 9 grid of cells, from -1 to 1 across the picture.
GRID = np.array([((column + 0.5) / 8 - 1, (row + 0.5) / 4.5 - 1) for column in range(16) for row in range(9)])


class Spoilers(NamedTuple):
    """The four ways in which a frame can be spoiled."""

    wall: bool = False
    hidden: bool = False
    inside: bool = False
    off_screen: bool = False


class Picture:
    """One frame, as a 16:9 screen shows it."""

    def __init__(self, solids: Solids, row: Row, machines: Sequence[Transform] = ()) -> None:
        self._solids = solids
        self._machines = machines
        self._camera = np.array(row.eye)
        self._feet = np.array(row.feet)
        self._axes = axes_of(row.orientation)  # its columns point right, up and back
        self._half_size = math.tan(row.fov_y / 2) * np.array([ASPECT, 1.0])  # at a depth of one metre

    def spoilers(self) -> Spoilers:
        """The ways in which this frame is spoiled."""
        return Spoilers(
            wall=self.wall_share() > 1 / 3,
            hidden=self.hidden_share() > 1 / 3,
            inside=self.is_inside(),
            off_screen=not self._is_on_screen(self._points([CHEST], [0.0])),
        )

    def wall_share(self) -> float:
        """The fraction of the picture that shows something near, other than the floor."""
        in_view = np.column_stack([GRID * self._half_size, -np.ones(len(GRID))])
        directions = in_view / np.linalg.norm(in_view, axis=1, keepdims=True) @ self._axes.T
        triangles = self._solids.around([self._camera], self._machines, WALL_DISTANCE)
        distances, normals = first_hits(triangles, self._camera, directions)
        is_floor = normals[:, 1] > math.cos(FLOOR_SLOPE)
        return float(np.mean((distances < WALL_DISTANCE) & ~is_floor))

    def hidden_share(self) -> float:
        """The fraction of 15 points on the character that are behind something."""
        return self._hidden_share_of(self._points(HEIGHTS, ACROSS))

    def is_inside(self) -> bool:
        """Whether the camera is so close that the character fills the picture or has faded."""
        x, y, z = self._camera - self._feet
        lowest, highest = INSIDE_HEIGHTS
        return math.hypot(x, z) < INSIDE_RADIUS and bool(lowest < y < highest)

    def shows_from_the_knees_up(self) -> bool:
        """Whether the knees, hips, chest and head are all on screen, with nothing in front of them."""
        points = self._points(HEIGHTS[1:], [0.0])
        return self._is_on_screen(points) and self._hidden_share_of(points) == 0 and not self.is_inside()

    def _points(self, heights: Sequence[float], across: Sequence[float]) -> Array:
        right = self._axes[:, 0]
        up = np.array([0.0, 1.0, 0.0])
        return np.array([self._feet + up * height + right * side for height in heights for side in across])

    def _is_on_screen(self, points: Array) -> bool:
        in_view = (points - self._camera) @ self._axes
        depths = -in_view[:, 2:]
        return bool((np.abs(in_view[:, :2]) <= depths * self._half_size).all())

    def _hidden_share_of(self, points: Array) -> float:
        triangles = self._solids.around([self._camera, *points], self._machines)
        return float(crossed(triangles, self._camera, points).mean())
