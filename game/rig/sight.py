"""Whether the camera can see the explorer, for how long it has not, and what is in the way."""

from __future__ import annotations

from game.rig.arm import Arm
from game.rig.feelers import FAN, ONE_RAY, Feeler
from game.vec3 import Vec3


class Sight:
    def __init__(self, anchor: Vec3, eye: Vec3) -> None:
        self.lost_for = 0.0  # seconds
        self.is_walled_off = False  # and not merely behind a pole
        self.last_seen_at = anchor
        self.move(anchor, eye)

    def move(self, anchor: Vec3, eye: Vec3) -> None:
        self._anchor, self.eye = anchor, eye

    def feeler(self) -> Feeler:
        """Along the last frame's line of sight, so that it can be cast with this frame's other rays."""
        return Feeler(self._anchor, Arm.of(self.eye - self._anchor), FAN if self.lost_for else ONE_RAY)

    def update(self, feeler: Feeler, reach: float, reach_past_poles: float, dt: float) -> None:
        if reach >= feeler.arm.length:
            self.lost_for, self.is_walled_off, self.last_seen_at = 0.0, False, feeler.origin
        else:
            self.is_walled_off |= self.lost_for > 0.0 and reach_past_poles < feeler.arm.length
            self.lost_for += dt
