"""The view through a turret's sight. Its aim is slerped in game/world/turret.py, because the rules depend on it."""

from __future__ import annotations

import math

from game.collision.scene import Solid
from game.pose import Pose
from game.rig.heading.goal import HALF_TURN
from game.rig.view import View
from game.shots.shot import Shot
from game.world.turret import Turret

WIDEST = math.radians(50)  # the field of view with no magnification


def magnified(fov_y: float, zoom: float) -> float:
    """The field of view, in radians, that makes everything `zoom` times as large."""
    return 2 * math.atan(math.tan(fov_y / 2) / zoom)


class Scope(Shot):
    """A camera that is fixed to a turret."""

    name = "scope"

    def __init__(self, turret: Turret, as_drawn: Solid) -> None:
        self.turret = turret
        self._as_drawn = as_drawn  # the turret's solid, between the world's steps

    def view(self, pose: Pose, time: float) -> View:
        mount = self._as_drawn.pose
        return View(mount.translation, mount.rotation * HALF_TURN, magnified(WIDEST, self.turret.zoom))
