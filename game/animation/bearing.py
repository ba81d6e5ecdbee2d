"""How the whole figure is turned: it banks into bends, follows walls, and takes a moment over an about-face."""

from __future__ import annotations

import math

from game.maths.damping import half_life_fraction, smoothstep
from game.maths.directions import wrap_angle, yaw_of
from game.pose import Pose

BANK = 0.016  # radians for each m/s² of sideways acceleration: a sixth of the true lean, which looks like a crash
FURTHEST_BANK = math.radians(14)
BANK_HALF_LIFE, TWIST_HALF_LIFE = 0.09, 0.06
COMING_ROUND = (0.56, 1.0)  # in the roll's progress
FURTHEST_DEFLECTION, SLOWEST_DEFLECTED = math.radians(80), 0.5  # the second in metres a second
ABOUT_FACE = 2.5  # radians in one frame


class Bearing:
    def __init__(self) -> None:
        self.twist = 0.0  # from the pose's yaw to the one drawn
        self.bank = 0.0  # to the left
        self._yaw: float | None = None

    def update(self, pose: Pose, dt: float) -> None:
        turned = 0.0 if self._yaw is None else wrap_angle(pose.yaw - self._yaw - pose.turn_rate * dt)
        self._yaw = pose.yaw
        if pose.state == "roll":
            # The pose faces the new way from the start. The figure rolls the old way, and turns as it comes up.
            self.twist = -math.pi * (1.0 - smoothstep(pose.progress, *COMING_ROUND))
        else:
            if not pose.grounded and abs(turned) > ABOUT_FACE:
                self.twist = wrap_angle(self.twist - turned)
            self.twist += (_deflection(pose) - self.twist) * half_life_fraction(dt, TWIST_HALF_LIFE)

        ahead = pose.velocity.x * math.sin(pose.yaw) + pose.velocity.z * math.cos(pose.yaw)
        bank = min(max(BANK * ahead * pose.turn_rate, -FURTHEST_BANK), FURTHEST_BANK) if pose.grounded else 0.0
        self.bank += (bank - self.bank) * half_life_fraction(dt, BANK_HALF_LIFE)


def _deflection(pose: Pose) -> float:
    """From the way the pose faces to the way a wall makes it go. Legs that ran straight on would slide sideways."""
    if pose.state not in ("walk", "run", "back") or pose.velocity.flat().length() < SLOWEST_DEFLECTED:
        return 0.0
    angle = wrap_angle(yaw_of(-pose.velocity if pose.state == "back" else pose.velocity) - pose.yaw)
    return angle if abs(angle) < FURTHEST_DEFLECTION else 0.0
