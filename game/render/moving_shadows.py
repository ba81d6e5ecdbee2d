"""Erasing the shadows of moving objects from the shadow map, without redrawing the scenery.

Before an object is drawn into the map, the region under it is copied. Copying that back erases the shadow.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from OpenGL import GL

from game.render.framebuffer import DepthMap
from game.render.mesh import Mesh
from game.render.things import MeshInstance
from game.vec3 import Vec3

UNNOTICEABLE_ANGLE = 0.003  # radians, as seen from the camera. It is two pixels at 1280×720
SPARE_TEXELS = 32  # a backup is made this much too large, so that it seldom has to be reallocated


class Region(NamedTuple):
    """A rectangle of the shadow map, in texels."""

    left: int
    bottom: int
    right: int
    top: int

    def at_origin(self) -> Region:
        """Return a region of the same size whose bottom left corner is (0, 0)."""
        return Region(0, 0, self.right - self.left, self.top - self.bottom)


class Shadow(NamedTuple):
    """An object, and the region of the map that its shadow may cover."""

    instance: MeshInstance
    region: Region


class MovingShadows:
    """Remembers which objects are drawn in the shadow map, and keeps a backup of the region under each."""

    def __init__(self, depth_map: DepthMap, max_drift: float) -> None:
        self._depth_map = depth_map
        self._max_drift = max_drift  # metres. An object that moves further may be darkened by its own old shadow
        self._drawn: dict[Mesh, Shadow] = {}
        self._backups: dict[Mesh, DepthMap] = {}

    def erase_outdated(self, wanted: Sequence[Shadow], camera: Vec3) -> list[MeshInstance]:
        """Erase the shadows that have moved or are no longer `wanted`. Return the objects that must now be drawn."""
        to_erase = dict(self._drawn)
        to_keep: dict[Mesh, Shadow] = {}
        to_draw: dict[Mesh, Shadow] = {}
        for shadow in wanted:
            mesh = shadow.instance.mesh
            old = to_erase.get(mesh)
            if old is not None and self._looks_the_same(old.instance, shadow.instance, camera):
                to_keep[mesh] = to_erase.pop(mesh)
            else:
                to_draw[mesh] = shadow

        # A backup must hold only scenery. So a shadow that overlaps a changing region is erased and redrawn too.
        changing = deque(shadow.region for shadow in (*to_erase.values(), *to_draw.values()))
        while changing:
            left, bottom, right, top = changing.popleft()
            for mesh, shadow in list(to_keep.items()):
                other = shadow.region
                if left < other.right and other.left < right and bottom < other.top and other.bottom < top:
                    del to_keep[mesh]
                    to_erase[mesh] = shadow
                    to_draw[mesh] = shadow
                    changing.append(shadow.region)

        for mesh, shadow in to_erase.items():
            self._backups[mesh].copy(shadow.region.at_origin(), self._depth_map, shadow.region)
        for mesh, shadow in to_draw.items():
            has_backup = mesh in to_erase and to_erase[mesh].region == shadow.region
            if not has_backup:
                self._back_up(mesh, shadow.region)
        self._drawn = to_keep | to_draw
        return [shadow.instance for shadow in to_draw.values()]

    def reset(self) -> None:
        """Forget every shadow and free the backups. Call this when the map is cleared or deleted."""
        for backup in self._backups.values():
            backup.delete()
        self._backups = {}
        self._drawn = {}

    def _back_up(self, mesh: Mesh, region: Region) -> None:
        if mesh not in self._backups:
            self._backups[mesh] = DepthMap()
        backup = self._backups[mesh]
        destination = region.at_origin()
        longest_side = max(destination.right, destination.top)
        if backup.size <= longest_side:
            backup.allocate(min(longest_side + SPARE_TEXELS, self._depth_map.size))
            GL.glBindTexture(GL.GL_TEXTURE_2D, 0)
        self._depth_map.copy(region, backup, destination)

    def _looks_the_same(self, before: MeshInstance, now: MeshInstance, camera: Vec3) -> bool:
        """Whether the object has moved so little that its old shadow will do."""
        if now is before:
            return True
        old = before.transform
        new = now.transform
        if now.palette is not before.palette or old.scale != new.scale:
            return False
        angle = 2 * math.dist(old.rotation, new.rotation)  # nearby unit quaternions are half their angle apart
        movement = math.dist(old.translation, new.translation) + angle * now.bounding_sphere().radius
        return movement < min(self._max_drift, UNNOTICEABLE_ANGLE * math.dist(new.translation, camera))
