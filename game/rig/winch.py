"""The boom's length: in as fast as it must, and out at leisure."""

from __future__ import annotations

from game.maths.damping import ease

FASTEST = 16.0  # metres a second. Much more reads as a jump
SLOWEST_HAUL, HAUL_SECONDS = 5.0, 0.06  # when it is already too long: at least this fast, and done in about this long
IN_HALF_LIFE, OUT_HALF_LIFE, ONSET_HALF_LIFE = 0.06, 0.2, 0.04
LINGER = 0.2  # seconds before going back out, in case another pillar follows
SHORTEST = 0.05
SLACK = 0.5  # metres by which it may be longer than the ball has got


class Winch:
    """It keeps shares of the full length, so that in the open it adds no lag of its own."""

    def __init__(self) -> None:
        self._share = self._aim = 1.0
        self._lingering = 0.0

    def wind(self, full: float, room: float, room_in_time: float, is_snagged: bool, dt: float) -> float:
        length = self._share * full
        self._lingering = LINGER if is_snagged or room_in_time < length - 0.02 else self._lingering - dt
        wanted = min(room_in_time, length) if self._lingering > 0.0 else room_in_time
        self._aim = ease(self._aim, max(wanted, SHORTEST) / full, dt, ONSET_HALF_LIFE)
        eased = ease(length, self._aim * full, dt, IN_HALF_LIFE if self._aim < self._share else OUT_HALF_LIFE)
        if is_snagged:
            eased = 0.0
        elif eased > room:
            eased = min(eased, max(room, length - dt * max(SLOWEST_HAUL, (length - room) / HAUL_SECONDS)))
        self._share = max(SHORTEST, length - FASTEST * dt, eased) / full
        self._aim = min(self._aim, self._share) if self._lingering > 0.0 else self._aim
        return self._share * full

    def snap(self, full: float, room: float, dt: float) -> float:
        self._share = self._aim = min(room / full, ease(self._share, 1.0, dt, OUT_HALF_LIFE))
        return self._share * full

    def take_up_slack(self, full: float, reached: float) -> None:
        self._share = min(self._share, (reached + SLACK) / full)
