"""Judges a camera from the columns of a trace and the level's triangles. It shares no code with the camera."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from benchmarks.audit import Solids
from benchmarks.geometry import crossed, distance
from game.maths.transform import Transform

ASPECT = 16 / 9
BODY = np.array([(0, 0.95, 0), (0, 1.3, 0), (0, 1.62, 0)])  # hips, chest and head
POP = 0.3  # metres in one frame
RESPAWN = 2.0  # metres in one frame
JUDGED = ("follow", "zone")  # a scope or a cinematic is meant to look elsewhere


class Row(NamedTuple):
    time: float
    feet: Sequence[float]
    eye: Sequence[float]
    orientation: Sequence[float]
    fov_y: float
    near: float
    camera: str


@dataclass
class Findings:
    frames: int = 0
    clipped: list[str] = field(default_factory=list)  # where each was
    pops: list[str] = field(default_factory=list)
    out_of_sight: int = 0
    longest_out_of_sight: tuple[float, str] = (0.0, "")
    worst_roll_degrees: float = 0.0
    distances: list[float] = field(default_factory=list)


class Auditor:
    def __init__(self, solids: Solids, findings: Findings, label: str = "") -> None:
        self._solids, self._findings, self._label = solids, findings, label
        self._last: Row | None = None
        self._seen_at = 0.0
        self._is_beyond_a_surface = False

    def judge(self, row: Row, machines: Sequence[Transform] = ()) -> None:
        found, last, self._last = self._findings, self._last, row
        if last is None or last.camera != row.camera or math.dist(last.feet, row.feet) > RESPAWN:
            last, self._is_beyond_a_surface = row, False  # a deliberate cut
        if row.camera not in JUDGED:
            self._seen_at = row.time
            return
        where = f"{self._label} at {row.time:.2f} s, feet at {np.round(row.feet, 2).tolist()}"
        eye, body, axes = np.array(row.eye), BODY + row.feet, Rotation.from_quat(row.orientation).as_matrix()
        half_height = math.tan(row.fov_y / 2)
        x, y, z = ((body - eye) @ axes).T
        on_screen = (-z > row.near) & (np.abs(y) <= -z * half_height) & (np.abs(x) <= -z * half_height * ASPECT)
        in_line = ~crossed(self._solids.around([eye, *body], machines), eye, body)

        # The near plane is within this ball. Passing through a surface counts until the explorer is in line again.
        reach = row.near * math.sqrt(1 + half_height**2 * (1 + ASPECT**2))
        nearby = self._solids.around([row.eye, last.eye], machines, reach)
        went_through = self._is_beyond_a_surface or bool(crossed(nearby, last.eye, eye).any())
        self._is_beyond_a_surface = went_through and not in_line.any()
        if self._is_beyond_a_surface or distance(nearby, eye) < reach:
            found.clipped.append(where)

        found.frames += 1
        found.worst_roll_degrees = max(found.worst_roll_degrees, abs(math.degrees(math.asin(axes[1, 0]))))
        found.distances.append(math.dist(eye, body[1]))
        if abs(found.distances[-1] - math.dist(last.eye, BODY[1] + last.feet)) > POP:
            found.pops.append(where)
        if (on_screen & in_line).any():
            self._seen_at = row.time
        else:
            found.out_of_sight += 1
            found.longest_out_of_sight = max(found.longest_out_of_sight, (row.time - self._seen_at, where))
