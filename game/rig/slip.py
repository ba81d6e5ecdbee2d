"""How far round the eye has been left behind by a wall, and how it catches up."""

from __future__ import annotations

import math

from game.rig.arm import Arm

HALF_LIFE = 0.05
FASTEST, FASTEST_TURN = 14.0, 10.0  # metres a second, and radians a second
SNAGGED = 0.5  # metres short of its place at which a ball that has met something is hauled in
HAULING = 0.08  # seconds for which it then comes straight in, without trying to get round


class Slip:
    def __init__(self) -> None:
        self._turn = (0.0, 0.0)
        self._hauling = 0.0

    @property
    def angle(self) -> float:
        return math.hypot(*self._turn)

    @property
    def is_wide(self) -> bool:
        """More than brushing a wall would make it."""
        return self.angle > 0.06

    @property
    def is_snagged(self) -> bool:
        return self._hauling > 0.0

    def left_after(self, dt: float, length: float) -> tuple[float, float]:
        self._hauling -= dt
        if self.is_snagged or self.angle == 0.0:
            return self._turn
        fastest = min(FASTEST_TURN, FASTEST / max(length, 0.1))
        share = max(0.5 ** (dt / HALF_LIFE), 1 - fastest * dt / self.angle)
        return self._turn[0] * share, self._turn[1] * share

    def update(self, place: Arm, reached: Arm, was_stopped: bool) -> None:
        self._turn, short = place.turn_to(reached), math.dist(place.offset, reached.offset)
        if was_stopped and short > SNAGGED:
            self._hauling = HAULING * min(1.0, short / 2)
