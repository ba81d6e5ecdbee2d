"""Zones: boxes in a level that have a fixed or a tracking shot of their own."""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.maths.directions import look_rotation
from game.pose import Pose
from game.rig.view import CLEARANCE, View
from game.shots.shot import Shot
from game.vec3 import UP, Vec3
from game.world.level import Level, Marker

EXIT_MARGIN = 0.7  # metres. A zone is left further out than it is entered, so that its edge cannot flicker
AIM = UP * 1.2  # from the feet to the point that a zone watches
IN_PICTURE = 0.92  # how far that point may be from the middle of a 4:3 picture, where 1 is the edge


class Zone(Shot):
    """A camera at a fixed position, which looks at a fixed target or tracks the character."""

    name = "zone"
    watches_character = True

    def __init__(self, marker: Marker) -> None:
        self.marker = marker
        upper_corner = marker.pose.apply(Vec3(*(0.9 * half for half in marker.size)))
        self._position = marker.point("eye") or upper_corner
        self._fov_y = math.radians(marker.number("fov_y_degrees", 55.0, 5.0, 130.0))
        self._fixed_view: View | None = None  # None for a tracking shot
        if marker.text("shot").lower() == "fixed":
            self._fixed_view = self._view_of(marker.point("target") or marker.position)

    def view(self, pose: Pose, time: float) -> View:
        return self._fixed_view or self._view_of(pose.position + AIM)

    def _view_of(self, target: Vec3) -> View:
        sight = target - self._position
        if sight.length() <= 1e-6:  # the camera is at its target
            sight = -UP
        return View(self._position, look_rotation(sight), self._fov_y)


class Zones:
    """Decides which zone is live. It runs in the world's steps, because modern controls steer by a zone's shot.

    Replays of versions 1 and 2 steer by it too, so these rules and the shots' directions must stay as they are.
    """

    def __init__(self, level: Level, scene: Scene) -> None:
        self._zones = [Zone(marker) for marker in level.all("zone")]
        self._scene = Scene(scene.mesh, scene.solids)
        self.live: Zone | None = None
        self._declined: Zone | None = None  # it is not used again until the character has left it

    def step(self, pose: Pose) -> None:
        """Leave the live zone or enter another, as the character moves."""
        chest = pose.position + AIM
        if self._declined and not self._declined.marker.holds(chest, EXIT_MARGIN):
            self._declined = None
        if self.live and not (self.live.marker.holds(chest, EXIT_MARGIN) and self._sees(self.live, pose)):
            self.decline()
        if self.live is None:
            entered = (zone for zone in self._zones if zone is not self._declined and zone.marker.holds(chest))
            self.live = next((zone for zone in entered if self._sees(zone, pose)), None)

    def decline(self) -> None:
        """Go back to the follow camera, for as long as the character stays in the live zone."""
        if self.live is not None:
            self._declined = self.live
            self.live = None

    def _sees(self, zone: Zone, pose: Pose) -> bool:
        view = zone.view(pose, 0.0)
        chest = pose.position + AIM
        x, y, ahead = view.project(chest, 4 / 3)
        is_in_picture = ahead > CLEARANCE and max(abs(x), abs(y)) < IN_PICTURE
        return is_in_picture and self._scene.sweep(chest, view.position) is None
