"""Failsafe: if all the same she stays hidden or off screen, the camera cuts to where it can see her."""

from __future__ import annotations

import numpy as np

from game.rig.situation import FLICK, PATIENCE, Situation, Survey
from game.rig.view import WIDEST_USUAL_ASPECT, View
from game.vec3 import Vec3, VectorLike

LONGEST = 0.43  # seconds. A moment as a silhouette is better than a cut, but a player steers blind no longer
_BODY = np.array([(0.0, 0.95, 0.0), (0.0, 1.3, 0.0), (0.0, 1.62, 0.0)])  # hips, chest and head


class Failsafe:
    name = "failsafe"

    def __init__(self) -> None:
        self._since_seen, self._timer = 0.0, Survey()

    def wants_a_cut(self, view: View, wanted: View, swung: float, now: Situation) -> bool:
        self._since_seen += now.dt
        if abs(swung) > FLICK * max(now.dt, 1 / 60) and not _is_on_screen(view, now.neck):
            self._since_seen = LONGEST  # the picture has jumped already, so there is no sense in waiting
        if not self._timer.is_due(now.dt) and self._since_seen < PATIENCE:
            return False
        body = _BODY + now.pose.position
        in_line = now.cast(body, np.subtract(view.position, body), exact=True) >= 1.0
        is_seen = any(_is_on_screen(view, point) for point in body[in_line][::-1].tolist())
        is_meant = not is_seen and in_line.any() and not _is_on_screen(wanted, body[-1].tolist())
        self._since_seen *= not (is_seen or is_meant)
        return self._since_seen >= LONGEST


def _is_on_screen(view: View, point: VectorLike) -> bool:
    x, y, ahead = view.project(Vec3(*point), WIDEST_USUAL_ASPECT)
    return ahead > view.near(WIDEST_USUAL_ASPECT) and max(abs(x), abs(y)) <= 1.0
