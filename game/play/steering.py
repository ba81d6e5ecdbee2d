"""Steering: which direction in the world "forward" means under modern controls."""

from __future__ import annotations

import math

from game.maths.directions import wrap_angle, yaw_of
from game.play.controls import Controls
from game.play.forward_track import ForwardTrack
from game.shots.cameras import Cameras
from game.shots.zones import Zone
from game.world.world import World

NEARLY_FORWARD = math.pi / 3  # radians from straight ahead
SAME_DIRECTION = math.pi / 6  # radians by which a push may wander and still count as held


class Steering:
    """Says what "forward" means. The other methods are for the frozen steering in legacy/, which keeps its own yaw."""

    def forward_yaw(self) -> float:
        """The yaw, in radians, along which "forward" leads in the world's next step."""
        raise NotImplementedError

    def step(self) -> None:
        """The world has taken a step."""

    def look(self, right: float, up: float) -> None:
        """The mouse has rotated the follow camera by these radians."""

    def recentre(self) -> None:
        """The player has asked for the camera to go back behind the character."""

    def toggle_lock(self) -> None:
        """The player has pressed the lock-on key."""

    def cut(self) -> None:
        """The character has been teleported."""


class ViewSteering(Steering):
    """Forward is the way that the camera looks, or the way that it looked when a replay was recorded."""

    def __init__(self, controls: Controls, cameras: Cameras, world: World, track: ForwardTrack) -> None:
        self._controls = controls
        self._cameras = cameras
        self._world = world
        self._track = track
        self._held_direction = HeldDirection(controls, world)

    def forward_yaw(self) -> float:
        controller = self._cameras.followers.controller
        yaw = self._held_direction.forward_yaw(self._cameras.zones.live, controller.yaw, controller.forced_rotation)
        if self._controls.settings.scheme == "classic" or self._controls.is_idle:
            return yaw  # it has no effect, so it is not recorded
        return self._track.yaw_for(self._world.steps, yaw)


class HeldDirection:
    """Keeps the meaning of a held key when the camera changes without the player asking.

    Version 2 replays use this class too, and tests/release/ checks their paths.
    """

    def __init__(self, controls: Controls, world: World) -> None:
        self._controls = controls
        self._world = world
        self._zone: Zone | None = None  # the shot that was live when the current push began
        self._push_angle: float | None = None  # radians to the left of straight ahead
        self._forced_before_push = 0.0

    def forward_yaw(self, live_zone: Zone | None, camera_yaw: float, forced_rotation: float) -> float:
        """`forced_rotation` is the total of the radians by which walls have changed the follow camera's yaw."""
        if self._controls.is_idle:
            self._zone = live_zone
        if self._zone is not None:
            return yaw_of(self._zone.view(self._world.character.pose, 0.0).forward)

        # Walls may swing the camera behind the character. A push to the side or back ignores that swing.
        ahead, left = self._controls.axes()
        angle = math.atan2(left, ahead)
        if self._is_a_new_push(angle):
            self._push_angle = angle
            self._forced_before_push = forced_rotation
        return camera_yaw - (forced_rotation - self._forced_before_push)

    def _is_a_new_push(self, angle: float) -> bool:
        if self._push_angle is None or abs(angle) < NEARLY_FORWARD:
            return True
        return abs(wrap_angle(angle - self._push_angle)) > SAME_DIRECTION
