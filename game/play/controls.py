"""From held actions and the stick to what the player intends."""

from __future__ import annotations

import math

from game.formats.events import Stick
from game.maths.directions import wrap_angle
from game.moves.move import Intent
from game.settings import ControlSettings
from game.vec3 import Vec3

SLOW_FLIGHT = 0.25
SIDEWAYS_PULL = 0.2  # with modern controls the camera follows gently, or "right" would be a tight circle


class Controls:
    def __init__(self, settings: ControlSettings) -> None:
        self.settings = settings
        self.held: set[str] = set()
        self.stick = Stick(0.0, 0.0)
        self._pushed: tuple[float, float] | None = None  # which way, and the forced turn when that began

    def switch_scheme(self) -> None:
        self.settings.scheme = "modern" if self.settings.scheme == "classic" else "classic"

    def axes(self) -> tuple[float, float]:
        """Ahead and left, each from -1 to 1."""
        ahead = ("forward" in self.held) - ("back" in self.held) + self.stick.up
        left = ("turn_left" in self.held) - ("turn_right" in self.held) - self.stick.right
        if -1.0 <= ahead <= 1.0 and -1.0 <= left <= 1.0:
            return ahead, left
        return max(-1.0, min(1.0, ahead)), max(-1.0, min(1.0, left))

    def intent(self, view_yaw: float) -> Intent:
        """`view_yaw` is the way that "forward" leads under modern controls."""
        (ahead, left), walk = self.axes(), "walk" in self.held
        if self.settings.scheme == "classic" or ahead == left == 0.0:
            return Intent(ahead, left, walk=walk)
        return Intent(min(1.0, math.hypot(ahead, left)), course=view_yaw + math.atan2(left, ahead), walk=walk)

    def steadied(self, view_yaw: float, forced_turn: float) -> float:
        """When walls swing the view behind her, "left" or "back" keeps its meaning until it is let go or changed."""
        ahead, left = self.axes()
        way = math.atan2(left, ahead)
        if self._pushed is None or abs(way) < math.pi / 3 or abs(wrap_angle(way - self._pushed[0])) > math.pi / 6:
            self._pushed = way, forced_turn
        return view_yaw - (forced_turn - self._pushed[1])

    def flight(self) -> Vec3:
        """For the free camera, along its own axes: right, up and back."""
        (ahead, left), up = self.axes(), ("use" in self.held or "jump" in self.held) - ("about_face" in self.held)
        return Vec3(-left, up, -ahead) * (SLOW_FLIGHT if "walk" in self.held else 1.0)

    def camera_pull(self) -> float:
        """How eagerly the camera should get behind the explorer. Not at all while the explorer runs toward it."""
        if self.settings.scheme == "classic":
            return 1.0
        return 0.0 if self.axes()[0] < -0.3 else SIDEWAYS_PULL
