"""What can be seen from about one place: inside the view's sides, and not wholly behind a wall. It errs towards seeing.

A box is a column of seven numbers: its centre, its half sizes and a 1. Against a plane (n, d) its corners reach from
n·centre - |n|·half + d to n·centre + |n|·half + d, so one matrix product tests every box against every plane.
"""

from __future__ import annotations

import math

import numpy as np

from game.formats.gltf.model import Floats, Indices
from game.render.batching import Flags
from game.rig.view import CLEARANCE
from game.vec3 import Vec3

SLACK = 0.2  # metres that the eye may be from a plan's viewpoint
LEEWAY = 2 * SLACK  # the same for things, which unlike the eye are not planned for ahead
LEAST_TURN, MOST_TURN = 0.03, 0.2  # the same for turning, as shares of the angle from the view's middle to its top
FRAMES_AHEAD = 5
WALLS_AT_ONCE = 24
BEHIND = 0.03  # metres. What lies in a wall's own plane is not behind it
_FARTHEST_CORNER, _NEAREST_CORNER = (np.array([1, 1, 1, sign, sign, sign, 1], np.float32) for sign in (1, -1))
_SPREAD = np.array([0, 1, 2, 0, 1, 2, 3])


def boxes_of(lows: Floats, highs: Floats) -> Floats:
    """A little larger, for rounding's sake."""
    halves = (highs - lows) / 2 + 1e-3 + 1e-6 * np.abs(highs)
    return np.vstack([(lows + highs) / 2, halves, np.ones(lows.shape[1])]).astype(np.float32)


class Viewpoint:
    """Read from the matrices and not from the camera, since a student's functions may have made them."""

    def __init__(self, view_matrix: Floats, projection: Floats) -> None:
        self.to_eye = view_matrix.reshape(4, 4)  # read in rows it is the transpose, so vectors go on the left
        a, b, c, _, d, e, f, _, g, h, i, _, x, y, z, _ = view_matrix.tolist()
        # The inverse, by cofactors: np.linalg.inv takes five times as long over so small a matrix.
        axes = e * i - f * h, c * h - b * i, b * f - c * e, f * g - d * i, a * i - c * g, c * d - a * f
        determinant = (a * axes[0] + d * axes[1] + g * axes[2]) or 1.0
        self._axes = [each / determinant for each in (*axes, d * h - e * g, b * g - a * h, a * e - b * d)]
        a, b, c, d, e, f, g, h, i = self._axes
        self.eye = Vec3(-x * a - y * d - z * g, -x * b - y * e - z * h, -x * c - y * f - z * i)
        self.to_world = np.array((a, b, c, 0.0, d, e, f, 0.0, g, h, i, 0.0, *self.eye, 1.0)).reshape(4, 4)
        self.half_angles = math.atan(1 / projection.item(0)), math.atan(1 / projection.item(5))
        self._projection, self._may_turn = projection, LEAST_TURN * self.half_angles[1]

    def ahead_of(self, before: Viewpoint) -> Viewpoint:
        """One that is near this, and will stay so for longest if the camera goes on as it came from `before`."""
        lead = (self.eye - before.eye) * FRAMES_AHEAD
        moved = self.to_eye.copy()
        moved[3] -= (lead * (0.9 * SLACK / max(lead.length(), SLACK))) @ moved[:3]
        ahead = Viewpoint(moved.ravel(), self._projection)
        ahead._may_turn += min(FRAMES_AHEAD * self._angle_to(before), (MOST_TURN - LEAST_TURN) * self.half_angles[1])
        return ahead

    def is_near(self, other: Viewpoint) -> bool:
        return self._angle_to(other) <= self._angles()[0] and math.dist(self.eye, other.eye) <= SLACK

    def sides(self, far: float) -> Floats:
        """Planes that face inward, round all that this or any near viewpoint has in its picture."""
        turn, to_corner = self._angles()
        flare, planes = math.sin(turn) / math.cos(to_corner + turn), []
        for axis, angle in enumerate(self.half_angles):
            across, back = math.cos(angle), -math.sin(angle) - flare
            room = SLACK * math.hypot(across, back)
            planes += [(side * (1 - axis), side * axis, back, room) for side in (across, -across)]
        if far < math.inf:
            planes.append((0.0, 0.0, 1.0, far + SLACK))
        sides: Floats = np.array(planes) @ self.to_eye.T
        return sides

    def _angle_to(self, other: Viewpoint) -> float:
        """Two rotations that are an angle apart have matrices 2√2 sin(angle / 2) apart: nearly √2 times the angle."""
        return math.dist(self._axes, other._axes) / 1.4 + math.dist(self.half_angles, other.half_angles)

    def _angles(self) -> tuple[float, float]:
        """How far the view may turn, and how far it is from its middle to a corner."""
        to_corner = math.atan(math.hypot(*map(math.tan, self.half_angles)))
        return min(self._may_turn, (math.pi / 2 - to_corner) / 2), to_corner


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
        # Times (eye, 1), these give two planes on each edge: one through the eye, and one that faces away from it.
        # Both normals are as long as the eye is far from the edge's line. A fifth pair is the wall's own, and nothing.
        along = np.roll(corners, -1, axis=1) - corners
        along /= np.linalg.norm(along, axis=2, keepdims=True)
        through = np.cross(np.identity(3), along[:, :, None]).swapaxes(2, 3)
        away = along[..., None] * along[..., None, :] - np.identity(3)
        self._planes = np.zeros((2, 5, len(corners), 4, 4))
        for planes_of, normal_of in zip(self._planes[:, :4].swapaxes(1, 2), (through, away), strict=True):
            planes_of[..., :3, :3], planes_of[..., :3, 3:] = normal_of, -normal_of @ corners[..., None]
            planes_of[..., 3:, :] = -corners[..., None, :] @ planes_of[..., :3, :]
        self._planes[0, 4, :, :, 3] = -planes - (0, 0, 0, BEHIND)

    def shades(self, eye: Vec3, sides: Floats) -> Floats:
        """The planes round what the walls that look largest hide: each one's first plane, then each one's second..."""
        place = np.array([*eye, 1.0])
        heights, squares = self._measures @ place
        # A wall that faces away is not drawn, and one within CLEARANCE may be cut open by the near plane.
        picks = ((heights > CLEARANCE + SLACK) & ((sides @ self._boxes).min(axis=0) >= 0)).nonzero()[0]
        if len(picks) > WALLS_AT_ONCE:
            solid_angles = (heights * self._areas * (squares + eye.dot(eye)) ** -1.5)[picks]
            picks = picks[solid_angles.argpartition(-WALLS_AT_ONCE)[-WALLS_AT_ONCE:]]
        through, away = (self._planes.take(picks, axis=2).reshape(-1, 4) @ place).reshape(2, -1, 4)
        # Each is turned about its edge until it only touches the ball of places where the eye may go.
        tangents = np.sqrt((through * through) @ (1.0, 1.0, 1.0, 0.0) - SLACK**2)
        planes: Floats = through * tangents[:, None] - away * SLACK
        return planes


class Sight:
    def __init__(self, viewpoint: Viewpoint, far: float, walls: Walls) -> None:
        self.eye, self._sides = viewpoint.eye, _tests(viewpoint.sides(far), _FARTHEST_CORNER)
        self._shades = _tests(walls.shades(self.eye, self._sides), _NEAREST_CORNER)

    def frames(self, boxes: Floats) -> Indices:
        """Which are at least partly inside the sides."""
        picks: Indices = ((self._sides @ boxes).min(axis=0) >= 0).nonzero()[0]
        return picks

    def is_clear_to(self, boxes: Floats) -> Flags:
        depths = (self._shades @ boxes).reshape(5, len(self._shades) // 5, boxes.shape[1])
        is_clear: Flags = depths.min(axis=0).max(axis=0, initial=0.0) <= 0.0
        return is_clear

    def sees(self, boxes: Floats) -> Indices:
        """Which are framed, and not behind a wall."""
        framed = self.frames(boxes)
        return framed[self.is_clear_to(boxes.take(framed, axis=1))]


def _tests(planes: Floats, corner: Floats) -> Floats:
    tests = planes.take(_SPREAD, axis=1).astype(np.float32)
    np.abs(tests[:, 3:6], out=tests[:, 3:6])
    tests *= corner
    return tests
