"""Composer: the view turns just enough to keep her in frame, and never while the mouse moves."""

from __future__ import annotations

import math

from game.maths.damping import half_life_fraction, smoothstep
from game.maths.directions import pitch_quat, wrap_angle, yaw_quat
from game.rig.arm import Arm
from game.rig.situation import BODY_RADIUS, CLOSE, PATIENCE, TURN_SPEED, Situation
from game.rig.view import STEEPEST, View
from game.vec3 import Vec3

DEAD_ZONE = 0.8  # of the way from the picture's middle to its top: how far she may drift in any direction
HALF_LIFE = 0.08  # seconds, to get her back in. It lets go more slowly
NOTICEABLE = math.radians(15)  # a second


class Composer:
    name = "composer"

    def __init__(self) -> None:
        self._round = self._up = self._way = self._since_turning = 0.0

    def apply(self, view: View, sight: Arm, swung: float, now: Situation) -> View:
        """`view` is still turned as was wanted: it looks along `sight`, which has turned by `swung` in this frame."""
        eye, place = view.position, now.neck + now.wanted.offset
        if self._round == self._up == 0.0 and math.dist(eye, place) < 1e-6 and now.pose.grounded:
            return view
        round_to, up_to = self._turn_needed(sight, place, eye, DEAD_ZONE * view.fov_y / 2, now)
        self._since_turning += now.dt
        if math.isinf(now.dt):
            self._round, self._up = round_to, up_to
        elif not now.is_looking:
            round_by = wrap_angle(round_to - self._round)
            round_by *= half_life_fraction(now.dt, HALF_LIFE if round_by * self._round >= 0.0 else 2.5 * HALF_LIFE)
            turn = self._without_dither(swung + round_by, swung, now.dt)
            up_by = (up_to - self._up) * half_life_fraction(now.dt, HALF_LIFE)
            share = min(1.0, max(abs(swung), TURN_SPEED * now.dt) / (math.hypot(turn, up_by) + 1e-15))
            self._round, self._up = wrap_angle(self._round + turn * share - swung), self._up + up_by * share
        if abs(self._round) + abs(self._up) < 1e-5:
            self._round = self._up = 0.0
            return view
        pitch = max(-STEEPEST, min(STEEPEST, sight.rise + self._up))
        return View(eye, yaw_quat(sight.yaw + self._round + math.pi) * pitch_quat(pitch), view.fov_y)

    def _turn_needed(self, sight: Arm, place: Vec3, eye: Vec3, zone: float, now: Situation) -> tuple[float, float]:
        """She may always be as far off centre as she would be with no walls, which is the player's affair."""
        head, feet = now.neck, now.pose.position
        actual, intended = Arm.of(head - eye), Arm.of(head - place)
        if actual.length < BODY_RADIUS:  # the view is her own, and she has faded
            return 0.0, 0.0
        aside, above = sight.turn_to(actual)
        free_aside, free_above = map(abs, sight.turn_to(intended))
        # From overhead or underneath, a wide difference in yaw is a small one on screen.
        wide = max(free_aside, zone / max(0.1, math.cos(actual.rise)) ** 2)
        high = max(free_above, zone)
        # How much of her to keep: her feet in a fall, and otherwise more the further off the eye is.
        is_falling = not now.pose.grounded and now.pose.velocity.y < -6.0
        share = 1.0 if is_falling else 0.7 * smoothstep(actual.length, CLOSE, 3 * CLOSE) * (sight.rise < 0.0)
        lowest = Arm.of(head.lerp(feet, share) - eye).rise - sight.rise
        # A raised eye looks down by most of what it rose, or only her hat would show.
        raised = intended.rise - actual.rise - zone / 4 if intended.rise < 0.0 else 0.0
        down = max(0.0, -lowest - high, min(raised, zone / 2))
        allowed = max(-wide, min(wide, aside))
        return aside - allowed, max(above - high, -down)

    def _without_dither(self, turn: float, swung: float, dt: float) -> float:
        if abs(turn) > NOTICEABLE * dt:
            is_asked_for = turn * swung > 0.0 and abs(swung) > NOTICEABLE * dt
            if turn * self._way < 0.0 and self._since_turning < PATIENCE and not is_asked_for:
                return 0.0
            self._way, self._since_turning = turn, 0.0
        return turn
