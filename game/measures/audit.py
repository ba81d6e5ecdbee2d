"""Judges a camera from the columns of a trace and the level's triangles. It shares no code with the camera."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from game.maths.transform import Transform
from game.measures.geometry import axes_of, crossed, distance
from game.measures.solids import Solids

ASPECT = 16 / 9
BODY = np.array([(0, 0.95, 0), (0, 1.3, 0), (0, 1.62, 0)])  # hips, chest and head
RESPAWN = 2.0  # metres in one frame
JUDGED = ("follow", "zone")  # a scope or a cinematic is meant to look elsewhere


class Row(NamedTuple):
    """The character and the camera in one frame."""

    feet: Sequence[float]
    eye: Sequence[float]
    orientation: Sequence[float]
    fov_y: float
    near: float
    camera: str


class Verdict(NamedTuple):
    """What is wrong with the camera in one frame."""

    is_judged: bool  # False at a deliberate cut, and while another camera is live
    is_clipped: bool = False
    is_out_of_sight: bool = False
    is_cropped: bool = False  # the hips are off screen


class Auditor:
    """Judges the frames of one run, in order."""

    def __init__(self, solids: Solids) -> None:
        self._solids = solids
        self._last: Row | None = None
        self._is_beyond_a_surface = False

    def judge(self, row: Row, machines: Sequence[Transform] = ()) -> Verdict:
        """Judge the next frame, in which the machines have these poses."""
        last = self._last
        self._last = row
        if last is None or last.camera != row.camera or math.dist(last.feet, row.feet) > RESPAWN:
            last = row
            self._is_beyond_a_surface = False
        if row.camera not in JUDGED:
            return Verdict(False)
        eye = np.array(row.eye)
        body = BODY + row.feet
        axes = axes_of(row.orientation)
        half_height = math.tan(row.fov_y / 2)
        x, y, z = ((body - eye) @ axes).T
        on_screen = (-z > row.near) & (np.abs(y) <= -z * half_height) & (np.abs(x) <= -z * half_height * ASPECT)
        in_line = ~crossed(self._solids.around([eye, *body], machines), eye, body)

        # The near plane is within this ball. Passing through a surface counts until the explorer is in line again.
        reach = row.near * math.sqrt(1 + half_height**2 * (1 + ASPECT**2))
        nearby = self._solids.around([row.eye, last.eye], machines, reach)
        went_through = self._is_beyond_a_surface or bool(crossed(nearby, last.eye, eye).any())
        self._is_beyond_a_surface = went_through and not in_line.any()
        is_clipped = self._is_beyond_a_surface or distance(nearby, eye) < reach
        return Verdict(last is not row, is_clipped, not (on_screen & in_line).any(), not on_screen[0])
