"""How the drawn body is rotated from the pose: it banks into curves, faces along walls, and never reverses at once."""

from __future__ import annotations

import math

from game.maths.damping import half_life_fraction, smoothstep
from game.maths.directions import wrap_angle, yaw_of
from game.pose import Pose

# Radians for each m/s² of sideways acceleration. This is a sixth of the true lean, which would look like falling over.
BANK_PER_ACCELERATION = 0.016
MAX_BANK = math.radians(14)
BANK_HALF_LIFE = 0.09  # seconds
YAW_HALF_LIFE = 0.06  # seconds
ROLL_TURN_START = 0.56  # the progress through a roll at which the figure starts to face the new way
MIN_REVERSAL = 2.5  # radians. A larger change of yaw in one frame means that the pose has reversed
MAX_DEFLECTION = math.radians(80)
MIN_DEFLECTED_SPEED = 0.5  # metres a second


class BodyRotation:
    """The smoothed yaw offset and bank of the whole figure."""

    def __init__(self) -> None:
        self.yaw_offset = 0.0  # radians from the pose's yaw to the yaw that is drawn
        self.bank = 0.0  # radians to the left
        self._previous_yaw: float | None = None

    def update(self, pose: Pose, dt: float) -> None:
        """Advance `yaw_offset` and `bank` by `dt` seconds."""
        if pose.state == "roll":
            # The pose faces the new way from the start. The figure rolls the old way, and rotates as it stands up.
            self.yaw_offset = -math.pi * (1.0 - smoothstep(pose.progress, ROLL_TURN_START, 1.0))
        else:
            if not pose.grounded and self._previous_yaw is not None:
                # Cancel a reversal in the air. The offset then decays, so the figure is seen to rotate.
                sudden_change = wrap_angle(pose.yaw - self._previous_yaw - pose.turn_rate * dt)
                if abs(sudden_change) > MIN_REVERSAL:
                    self.yaw_offset = wrap_angle(self.yaw_offset - sudden_change)
            self.yaw_offset += (_deflection(pose) - self.yaw_offset) * half_life_fraction(dt, YAW_HALF_LIFE)
        self._previous_yaw = pose.yaw
        self.bank += (_wanted_bank(pose) - self.bank) * half_life_fraction(dt, BANK_HALF_LIFE)


def _wanted_bank(pose: Pose) -> float:
    """Return a bank in proportion to the sideways acceleration, which is the forward speed times the turn rate."""
    if not pose.grounded:
        return 0.0
    forward_speed = pose.velocity.x * math.sin(pose.yaw) + pose.velocity.z * math.cos(pose.yaw)
    bank = BANK_PER_ACCELERATION * forward_speed * pose.turn_rate
    return min(max(bank, -MAX_BANK), MAX_BANK)


def _deflection(pose: Pose) -> float:
    """Return the angle from the way that the pose faces to the way that a wall makes it move.

    Without this rotation, the feet would slide sideways along the wall.
    """
    speed = math.hypot(pose.velocity.x, pose.velocity.z)
    if pose.state not in ("walk", "run", "back") or speed < MIN_DEFLECTED_SPEED:
        return 0.0
    direction = -pose.velocity if pose.state == "back" else pose.velocity
    angle = wrap_angle(yaw_of(direction) - pose.yaw)
    return angle if abs(angle) < MAX_DEFLECTION else 0.0
