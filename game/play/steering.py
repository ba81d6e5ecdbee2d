"""Steering: which direction in the world "forward" means under modern controls."""

from __future__ import annotations

from game.maths.directions import yaw_of
from game.play.controls import Controls
from game.play.forward_track import ForwardTrack
from game.play.held_push import HeldPush
from game.shots.cameras import Cameras
from game.shots.zones import Zone
from game.world.world import World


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
        if self._controls.settings.scheme == "classic" or self._controls.is_idle:
            self._held_direction.release(self._cameras.zones.live)
            return controller.yaw  # it has no effect, so it is not recorded
        yaw = self._held_direction.forward_yaw(self._cameras.zones.live, controller.yaw, controller.forced_rotation)
        return self._track.yaw_for(self._world.steps, yaw)


class HeldDirection:
    """Keeps the meaning of a held key when the camera changes without the player asking.

    Version 2 replays use this class too, and tests/release/ checks their paths.
    """

    def __init__(self, controls: Controls, world: World) -> None:
        self._controls = controls
        self._world = world
        self._zone: Zone | None = None  # the shot that was live when the current push began
        self._held_push = HeldPush(controls)

    def release(self, live_zone: Zone | None) -> None:
        """No direction is being held, so the next one will mean what the picture shows."""
        self._zone = live_zone
        self._held_push.release()

    def forward_yaw(self, live_zone: Zone | None, camera_yaw: float, forced_rotation: float) -> float:
        """`forced_rotation` is the total of the radians by which walls have changed the follow camera's yaw."""
        if self._controls.is_idle:
            self._zone = live_zone
        if self._zone is not None:
            return yaw_of(self._zone.view(self._world.character.pose, 0.0).forward)
        return self._held_push.forward_yaw(camera_yaw, forced_rotation)
