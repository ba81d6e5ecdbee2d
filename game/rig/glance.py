"""The last touch to a view whose eye has been moved by walls: a turn and a wider lens, to keep the explorer in it."""

from __future__ import annotations

import math

from game.maths.damping import ease, half_life_fraction, smoothstep
from game.maths.directions import wrap_angle
from game.rig.keep_in_frame import turn_to_keep, turned
from game.rig.view import View
from game.vec3 import UP, Vec3

TURN_HALF_LIFE, LENS_HALF_LIFE = 0.025, 0.15
WIDER = 0.3  # for each metre that the eye has climbed a wall, since from overhead little of the way ahead shows
NECK = 0.19  # metres
WIDEST = math.radians(115)


class Glance:
    def __init__(self) -> None:
        self._turn: tuple[float, float] | None = None
        self._wider = 0.0

    def apply(self, wanted: View, eye: Vec3, anchor: Vec3, climbed: float, dt: float) -> View:
        self._wider = ease(self._wider, WIDER * climbed, dt if self._turn else math.inf, LENS_HALF_LIFE)
        view = View(eye, wanted.orientation, max(wanted.fov_y, min(WIDEST, wanted.fov_y * (1 + self._wider))))
        # From very close the anchor is only a neck, so look at the chest.
        subject = anchor - UP * (NECK * (1 - smoothstep(math.dist(eye, anchor), 0.3, 0.7)))
        goal = turn_to_keep(view, subject, wanted.position)
        (round_by, up_by), t = self._turn or goal, half_life_fraction(dt, TURN_HALF_LIFE)
        self._turn = round_by + wrap_angle(goal[0] - round_by) * t, up_by + (goal[1] - up_by) * t
        return turned(view, *self._turn)
