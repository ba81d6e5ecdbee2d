"""Failsafe: if all the same she stays hidden or off screen, the camera cuts to where it can see her."""

from __future__ import annotations

from game.rig.situation import FLICK, PATIENCE, Situation, Survey
from game.rig.view import WIDEST_USUAL_ASPECT, View
from game.vec3 import Vec3

LONGEST = 0.43  # seconds. A moment as a silhouette is better than a cut, but a player steers blind no longer
HEAD, CHEST, HIPS = 1.62, 1.3, 0.95  # metres above her feet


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
        (x, y, z), (dx, dy, dz), heights = now.pose.position, view.position - now.pose.position, (HEAD, CHEST, HIPS)
        shares = now.cast([(x, y + up, z, dx, dy - up, dz) for up in heights], exact=True)
        in_line = [up for up, share in zip(heights, shares, strict=True) if share >= 1.0]
        is_seen = any(_is_on_screen(view, Vec3(x, y + up, z)) for up in in_line)
        is_meant = not is_seen and in_line and not _is_on_screen(wanted, Vec3(x, y + HEAD, z))
        self._since_seen *= not (is_seen or is_meant)
        return self._since_seen >= LONGEST


def _is_on_screen(view: View, point: Vec3) -> bool:
    x, y, ahead = view.project(point, WIDEST_USUAL_ASPECT)
    return ahead > view.near(WIDEST_USUAL_ASPECT) and max(abs(x), abs(y)) <= 1.0
