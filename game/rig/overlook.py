"""Overlook: where the ground falls away ahead of her or under her, the goal tilts down to show it."""

from __future__ import annotations

import math

import numpy as np

from game.collision.scene import Scene
from game.collision.sight_lines import SightLines
from game.maths.damping import ease
from game.pose import Pose
from game.rig.situation import PATIENCE, Survey

DROP = 1.5  # metres down that are worth a look. A jump rises less
AT_A_DROP, ON_A_SLIDE = math.radians(38), math.radians(32)  # the tilts that show the foot of each
_AHEAD = np.array([0.0, 0.8, 1.5])  # metres: under her, and where her next two strides would land


class Overlook:
    name = "framing"

    def __init__(self, scene: Scene) -> None:
        self._lines = SightLines(scene)
        self.cut()

    def cut(self) -> None:
        self.is_acting, self._descent, self._since_drop, self._timer = False, 0.0, math.inf, Survey()

    def tilt(self, pose: Pose, usual: float, dt: float) -> float:
        """Radians below the horizon."""
        sees_a_drop = self._timer.is_due(dt) and pose.state != "run" and self._sees_a_drop(pose)
        self._since_drop = 0.0 if sees_a_drop or pose.state in ("hang", "shimmy") else self._since_drop + dt
        # Eased before the slerp eases it again, or each step of a stair would nod the view.
        is_walking = pose.grounded and pose.velocity.flat().length() > 1.0 and pose.state_time > 0.1
        slope = math.atan2(-pose.velocity.y, pose.velocity.flat().length()) if is_walking else 0.0
        self._descent = ease(self._descent, slope, dt, PATIENCE)
        tilt = max(usual, min(usual + self._descent / 2, ON_A_SLIDE), ON_A_SLIDE if pose.state == "slide" else usual)
        tilt = max(tilt, AT_A_DROP) if self._since_drop < PATIENCE else tilt
        self.is_acting = tilt > usual + 0.01
        return tilt

    def _sees_a_drop(self, pose: Pose) -> bool:
        """One ray goes ahead at her waist, and the others down from it. A gap that she can jump is no drop."""
        forward = np.array([math.sin(pose.yaw), 0.0, math.cos(pose.yaw)])
        starts = _AHEAD[[0, 0, 1, 2], None] * forward + pose.position + (0.0, 1.0, 0.0)
        down = (0.0, -1.0 - DROP, 0.0)
        rays = np.array([forward * _AHEAD[-1], down, down, down])
        self._lines.focus(pose.position, 2 * DROP)
        ahead, under, near, far = self._lines.clear(starts, rays, exact=True) >= 1.0
        if not pose.grounded:
            return bool(under and (far or not ahead) and pose.velocity.y < 0.0)
        return bool(ahead and near and far)
