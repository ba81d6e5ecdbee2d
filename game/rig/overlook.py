"""Overlook: where the ground falls away ahead of her or under her, the goal tilts down to show it."""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.collision.sight_lines import SightLines
from game.maths.damping import ease, smoothstep
from game.pose import Pose
from game.rig.situation import PATIENCE, Survey

SHALLOWEST, DEEPEST = 1.5, 6.0  # metres down that count as a drop. A jump rises less
AT_A_DROP, ON_A_SLIDE, IN_A_FALL = map(math.radians, (38, 32, 58))  # the tilts that show the foot of each
STRIDES = (0.0, 0.8, 1.5)  # metres ahead: at her, and where her next two strides would land


class Overlook:
    name = "framing"

    def __init__(self, scene: Scene) -> None:
        self._lines = SightLines(scene)
        self._has_floors = False  # another game may tell the camera of its walls alone
        self.cut()

    def cut(self) -> None:
        self.is_acting, self._timer = False, Survey()
        self._descent, self._for_the_drop, self._since_drop = 0.0, 0.0, math.inf

    def tilt(self, pose: Pose, usual: float, dt: float) -> float:
        """Radians below the horizon."""
        self._since_drop += dt
        if self._timer.is_due(dt) and (for_the_drop := self._tilt_for_a_drop(pose)):
            self._for_the_drop, self._since_drop = for_the_drop, 0.0
        # Eased before the slerp eases it again, or each step of a stair would nod the view.
        speed = math.hypot(pose.velocity.x, pose.velocity.z)
        is_walking = pose.grounded and speed > 1.0 and pose.state_time > 0.1
        self._descent = ease(self._descent, math.atan2(-pose.velocity.y, speed) if is_walking else 0.0, dt, PATIENCE)
        tilt = max(usual, min(usual + self._descent / 2, ON_A_SLIDE), ON_A_SLIDE if pose.state == "slide" else usual)
        tilt = max(tilt, self._for_the_drop) if self._since_drop < PATIENCE / 2 else tilt
        self.is_acting = tilt > usual + 0.01
        return tilt

    def _tilt_for_a_drop(self, pose: Pose) -> float | None:
        """One ray goes ahead at her waist, and three down from it. A run at a gap is a run to jump it."""
        if pose.state in ("hang", "shimmy"):
            return AT_A_DROP
        if pose.state == "run" and self._has_floors:
            return None
        (x, y, z), dx, dz = pose.position, math.sin(pose.yaw), math.cos(pose.yaw)
        self._lines.focus(pose.position, DEEPEST)
        down = [(x + dx * stride, y + 1.0, z + dz * stride, 0.0, -1.0 - DEEPEST, 0.0) for stride in STRIDES]
        ahead, *shares = self._lines.clear(
            [(x, y + 1.0, z, dx * STRIDES[-1], 0.0, dz * STRIDES[-1]), *down], exact=True
        )
        under, near, far = (share * (1.0 + DEEPEST) - 1.0 for share in shares)
        self._has_floors |= under < SHALLOWEST
        if pose.state == "run" or not self._has_floors:
            return None
        if pose.grounded:
            return AT_A_DROP if ahead >= 1.0 and min(near, far) > SHALLOWEST else None
        depth = min(under, far) if ahead >= 1.0 else under
        if depth < SHALLOWEST or pose.velocity.y > 0.0:
            return None
        return ON_A_SLIDE + (IN_A_FALL - ON_A_SLIDE) * smoothstep(depth, SHALLOWEST, DEEPEST)
