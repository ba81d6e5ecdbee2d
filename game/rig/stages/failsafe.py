"""Failsafe: if the character stays hidden or off screen despite the other stages, the camera cuts to a clear view."""

from __future__ import annotations

from game.rig.context import Context
from game.rig.limits import FLICK_SPEED, PATIENCE
from game.rig.stage import Placement, Stage
from game.rig.timer import IntervalTimer
from game.rig.view import WIDEST_USUAL_ASPECT, View
from game.settings import CameraSettings
from game.vec3 import Vec3

LONGEST_UNSEEN = 0.45  # seconds. A brief silhouette is better than a cut, but a player cannot steer blind for longer
CHECK_INTERVAL = 0.08  # seconds

# Metres above the feet.
HEAD = 1.62
CHEST = 1.3
HIPS = 0.95


class Failsafe(Stage):
    """Asks the rig for a cut when the character has been out of sight for too long."""

    name = "Failsafe"
    setting = "failsafe"

    def __init__(self, settings: CameraSettings) -> None:
        super().__init__(settings)
        self._seconds_unseen = 0.0
        self._timer = IntervalTimer()

    def is_enabled(self) -> bool:
        return self.settings.feelers and self.settings.failsafe

    def apply(self, placement: Placement, context: Context) -> Placement:
        if context.is_cut:
            return placement
        self._seconds_unseen += context.dt
        is_flick = abs(context.yaw_change) > FLICK_SPEED * max(context.dt, 1 / 60)
        if is_flick and not _is_on_screen(_view_of(placement, context), context.neck):
            self._seconds_unseen = LONGEST_UNSEEN  # the picture has already jumped, so waiting gains nothing
        is_due = self._timer.is_due(context.dt, CHECK_INTERVAL)
        if (is_due or self._seconds_unseen >= PATIENCE) and _is_acceptable(_view_of(placement, context), context):
            self._seconds_unseen = 0.0
        if self._seconds_unseen >= LONGEST_UNSEEN:
            return placement._replace(needs_a_cut=True)
        return placement


def _view_of(placement: Placement, context: Context) -> View:
    return View(context.end_of(placement.arm), placement.orientation, context.ideal.fov_y)


def _is_acceptable(view: View, context: Context) -> bool:
    """True if some of the character is seen, or if the player has chosen to look away from it."""
    x, y, z = context.pose.position
    dx, dy, dz = view.position - context.pose.position
    heights = (HEAD, CHEST, HIPS)
    clear = context.cast([(x, y + height, z, dx, dy - height, dz) for height in heights], exact=True)
    unblocked = [height for height, fraction in zip(heights, clear, strict=True) if fraction >= 1.0]
    if not unblocked:
        return False
    if any(_is_on_screen(view, Vec3(x, y + height, z)) for height in unblocked):
        return True
    return not _is_on_screen(context.ideal, Vec3(x, y + HEAD, z))


def _is_on_screen(view: View, point: Vec3) -> bool:
    x, y, ahead = view.project(point, WIDEST_USUAL_ASPECT)
    return ahead > view.near(WIDEST_USUAL_ASPECT) and max(abs(x), abs(y)) <= 1.0
