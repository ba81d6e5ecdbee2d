"""The view through a turret's sight. Its aim is slerped in game/world/turret.py, since the rules depend on it."""

from __future__ import annotations

import math

from game.collision.scene import Solid
from game.pose import Pose
from game.rig.goal import HALF_TURN
from game.rig.view import View
from game.shots.shot import Shot
from game.world.turret import Turret

WIDEST = math.radians(50)


def magnified(fov_y: float, zoom: float) -> float:
    return 2 * math.atan(math.tan(fov_y / 2) / zoom)


class Scope(Shot):
    name = "scope"

    def __init__(self, turret: Turret, as_drawn: Solid) -> None:
        self.turret, self._as_drawn = turret, as_drawn

    def view(self, pose: Pose, time: float) -> View:
        mount = self._as_drawn.pose
        return View(mount.translation, mount.rotation * HALF_TURN, magnified(WIDEST, self.turret.zoom))
