"""Fixed and tracking shots, which a level gives for boxes within it."""

from __future__ import annotations

import math

from game.collision.scene import Scene
from game.maths.directions import look_rotation
from game.pose import Pose
from game.rig.view import CLEARANCE, View
from game.shots.shot import Shot
from game.vec3 import UP, Vec3
from game.world.level import Level, Marker

EXIT_MARGIN = 0.7  # metres. The way out is further than the way in, so that the edge cannot flicker
AIM = UP * 1.2  # from the feet. It decides when a zone takes over, so version 1 replays depend on it
IN_FRAME = 0.92


class Zone(Shot):
    name = "zone"
    watches_explorer = True

    def __init__(self, marker: Marker) -> None:
        self.marker = marker
        self._eye = marker.point("eye") or marker.pose.apply(Vec3(*(0.9 * half for half in marker.size)))
        self._fov_y = math.radians(marker.number("fov_y_degrees", 55.0, 5.0, 130.0))
        is_fixed = marker.text("shot").lower() == "fixed"
        self._target = (marker.point("target") or marker.position) if is_fixed else None

    def view(self, pose: Pose, time: float) -> View:
        sight = (self._target or pose.position + AIM) - self._eye
        return View(self._eye, look_rotation(sight if sight.length() > 1e-6 else -UP), self._fov_y)


class Zones:
    """Which zone has the explorer. It is asked in the world's steps, as modern controls depend on the answer.

    Version 1 replays steer by one of these too, so these rules, and the shots' directions, must stay as they are.
    """

    def __init__(self, level: Level, scene: Scene) -> None:
        self._zones = [Zone(marker) for marker in level.all("zone")]
        self._scene = Scene(scene.mesh, scene.solids)
        self.live: Zone | None = None
        self._declined: Zone | None = None  # until the explorer has left it

    def step(self, pose: Pose) -> None:
        if not self._zones:
            return
        chest = pose.position + AIM
        if self._declined and not self._declined.marker.holds(chest, EXIT_MARGIN):
            self._declined = None
        if self.live and not (self.live.marker.holds(chest, EXIT_MARGIN) and self._sees(self.live, pose)):
            self.decline()
        if self.live is None:
            entered = (zone for zone in self._zones if zone is not self._declined and zone.marker.holds(chest))
            self.live = next((zone for zone in entered if self._sees(zone, pose)), None)

    def decline(self) -> None:
        """The player's hand always wins."""
        self._declined, self.live = self.live or self._declined, None

    def _sees(self, zone: Zone, pose: Pose) -> bool:
        view, chest = zone.view(pose, 0.0), pose.position + AIM
        x, y, ahead = view.project(chest, 4 / 3)
        in_frame = ahead > CLEARANCE and max(abs(x), abs(y)) < IN_FRAME
        return in_frame and not self._scene.sweep(chest, view.position)
