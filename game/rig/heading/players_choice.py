"""What the player has asked of the camera under modern controls, and for how long that lasts."""

from __future__ import annotations

import math

from game.pose import Pose
from game.rig.view import STEEPEST

UNDER_WAY_SECONDS = 0.5  # of unbroken movement. Anything shorter is a tap or a small step
LONG_RUN_SECONDS = 3.0  # of unbroken movement, after which a chosen pitch is given up
MOVING_SPEED = 0.5  # metres a second
RECENTRED_ANGLE = math.radians(0.2)
LONGEST_RECENTRING = 1.0  # seconds, while the character moves. A diagonal key would otherwise keep it going for ever


class PlayersChoice:
    """Remembers the pitch that the mouse chose, and a request to go back behind the character."""

    def __init__(self) -> None:
        self.pitch: float | None = None  # radians above the horizon
        self.looked_up = 0.0  # radians above the usual pitch. Unlike `pitch`, it does not depend on the frames
        self.is_recentring = False
        self._has_new_pitch = False
        self._seconds_moving = 0.0
        self._seconds_run_since_look = 0.0
        self._seconds_recentring = 0.0

    @property
    def is_under_way(self) -> bool:
        """True once the character has been moving for longer than a small step takes."""
        return self._seconds_moving > UNDER_WAY_SECONDS

    def look(self, up: float) -> None:
        """The mouse has moved, and has raised the view by `up` radians."""
        self.is_recentring = False
        self._seconds_run_since_look = 0.0
        self.looked_up = max(-STEEPEST, min(STEEPEST, self.looked_up + up))
        if up != 0:
            self._has_new_pitch = True

    def return_the_pitch(self, t: float, keeps_a_chosen_one: bool) -> None:
        """The camera has slerped by the fraction `t` toward its goal, which may have the usual pitch."""
        has_chosen = self.pitch is not None or self._has_new_pitch
        if not (has_chosen and keeps_a_chosen_one):
            self.looked_up *= 1 - t

    def note_the_pitch(self, pitch: float) -> None:
        """Give it the camera's pitch in each frame. It keeps the first one after the mouse has moved."""
        if self._has_new_pitch:
            self.pitch = pitch
            self._has_new_pitch = False

    def recentre(self) -> None:
        """The player wants the usual view from behind the character."""
        self.pitch = None
        self._has_new_pitch = False
        self._start_recentring()

    def step(self, pose: Pose, remaining_angle: float, dt: float) -> None:
        """Advance by `dt` seconds. The camera is `remaining_angle` radians from its place behind the character."""
        is_moving = math.hypot(pose.velocity.x, pose.velocity.z) > MOVING_SPEED
        self._seconds_moving = self._seconds_moving + dt if is_moving else 0.0
        self._seconds_run_since_look = self._seconds_run_since_look + dt if is_moving else 0.0
        if self._seconds_run_since_look > LONG_RUN_SECONDS:
            self.pitch = None

        if pose.state in ("roll", "slide"):  # after an about-face and on a slide, the player needs to see ahead
            self._start_recentring()
        elif self.is_recentring:
            self._seconds_recentring += dt
            has_run_out = is_moving and self._seconds_recentring > LONGEST_RECENTRING
            self.is_recentring = abs(remaining_angle) > RECENTRED_ANGLE and not has_run_out

    def _start_recentring(self) -> None:
        self.is_recentring = True
        self._seconds_recentring = 0.0
