"""From the keys that are held, and the stick, to what the player intends the character to do."""

from __future__ import annotations

import math

from game.formats.events import Stick
from game.moves.move import Intent
from game.settings import ControlSettings
from game.vec3 import Vec3

SLOW_FLIGHT = 0.25  # a factor of the free camera's speed
MODERN_EAGERNESS = 0.2  # with modern controls the camera follows gently, or holding "right" would run a tight circle


class Controls:
    """The state of the movement keys and the stick.

    With classic controls, left and right rotate the character. With modern controls, the character runs in the
    direction that is pushed, relative to the camera.
    """

    def __init__(self, settings: ControlSettings) -> None:
        self.settings = settings
        self.held: set[str] = set()  # the actions whose keys are down
        self.stick = Stick(0.0, 0.0)

    @property
    def is_idle(self) -> bool:
        """True if no direction is being pushed."""
        return self.axes() == (0.0, 0.0)

    def switch_scheme(self) -> None:
        """Change between classic and modern controls."""
        self.settings.scheme = "modern" if self.settings.scheme == "classic" else "classic"

    def axes(self) -> tuple[float, float]:
        """How far the player is pushing ahead and to the left, each from -1 to 1."""
        ahead = self._key_axis("forward", "back")
        left = self._key_axis("turn_left", "turn_right")
        if self.stick.up == 0 and self.stick.right == 0:
            return ahead, left
        return max(-1.0, min(1.0, ahead + self.stick.up)), max(-1.0, min(1.0, left - self.stick.right))

    def intent(self, forward_yaw: float) -> Intent:
        """What the player wants now. Under modern controls, "forward" leads along `forward_yaw`, in radians."""
        ahead, left = self.axes()
        walk = "walk" in self.held
        if self.settings.scheme == "classic" or ahead == left == 0.0:
            return Intent(ahead, left, walk=walk)
        strength = min(1.0, math.hypot(ahead, left))
        return Intent(strength, course=forward_yaw + math.atan2(left, ahead), walk=walk)

    def flight(self) -> Vec3:
        """The direction for the free camera, along its own axes: right, up and back."""
        ahead, left = self.axes()
        up = 0.0
        if "use" in self.held or "jump" in self.held:
            up += 1.0
        if "about_face" in self.held:
            up -= 1.0
        speed = SLOW_FLIGHT if "walk" in self.held else 1.0
        return Vec3(-left, up, -ahead) * speed

    def camera_eagerness(self) -> float:
        """How eagerly the camera should get behind the character, from 0 to 1."""
        if self.settings.scheme == "classic":
            return 1.0
        ahead, _ = self.axes()
        if ahead < -0.3:  # the character is running toward the camera
            return 0.0
        return MODERN_EAGERNESS

    def camera_follows_at_rest(self) -> bool:
        """Whether the camera should swing behind a character that is standing still. In old replays, it always does."""
        return self.settings.scheme == "classic" or self.settings.steering != "view"

    def _key_axis(self, positive: str, negative: str) -> float:
        value = 0.0
        if positive in self.held:
            value += 1.0
        if negative in self.held:
            value -= 1.0
        return value
