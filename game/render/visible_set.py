"""What to draw in a view. The visible set is computed with a margin, and reused for about five frames."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from game.render.boxes import boxes_around_spheres
from game.render.dissolve_zone import DissolveZone
from game.render.mesh import DrawLists, Sphere
from game.render.scenery import Scenery, VisibleClusters
from game.render.shadows import Caster
from game.render.sight import Culler
from game.render.things import MeshInstance
from game.render.viewpoint import OBJECT_MARGIN, Viewpoint

SMALLEST_CASTER = 0.04  # as a fraction of the picture's height. A smaller object casts no shadow


class VisibleSet:
    """The scenery, objects and moving shadows that may be visible from a viewpoint, or from any viewpoint near it.

    An object is identified by its index in the list of instances.
    """

    def __init__(
        self,
        scenery: Scenery,
        viewpoint: Viewpoint,
        far: float,
        instances: Sequence[MeshInstance],
        zone: DissolveZone | None,
    ) -> None:
        """Cull what is hidden or more than `far` metres ahead, and gather the scenery's remaining triangles."""
        self._viewpoint = viewpoint
        self._all_instances = instances
        self._zone = zone
        self._bounds = [_bounds_with_margin(instance) for instance in instances]
        self.culler = Culler(viewpoint, far, scenery.occluders)
        clusters = scenery.cull(self.culler, zone)
        self.instances: dict[int, DrawLists] = self._find_visible_instances()
        self.casters: dict[int, Caster] = self._find_casters(scenery, clusters)
        self.scenery_triangles, self.scenery_calls = scenery.gather(clusters)

    def is_valid_for(self, viewpoint: Viewpoint, instances: Sequence[MeshInstance], zone: DissolveZone | None) -> bool:
        """Return whether the camera, the objects and the dissolve zone are all still within their margins."""
        if not self._viewpoint.covers(viewpoint) or not self._covers_zone(zone):
            return False
        if len(instances) != len(self._all_instances):
            return False
        for now, before, bounds in zip(instances, self._all_instances, self._bounds, strict=True):
            if now is before:
                continue
            if now.mesh is not before.mesh or now.has_silhouette != before.has_silhouette:
                return False
            sphere = now.bounding_sphere()
            if math.dist(sphere.centre, bounds.centre) + sphere.radius > bounds.radius:
                return False
        return True

    def _covers_zone(self, zone: DissolveZone | None) -> bool:
        if zone is None or self._zone is None:
            return zone is self._zone
        return self._zone.covers(zone)

    def _find_visible_instances(self) -> dict[int, DrawLists]:
        boxes = boxes_around_spheres(self._bounds)
        is_unoccluded = self.culler.is_unoccluded(boxes).tolist()
        visible = {}
        for index in self.culler.in_frustum(boxes).tolist():
            instance = self._all_instances[index]
            if is_unoccluded[index] or instance.has_silhouette:
                visible[index] = instance.mesh.calls
        if self._zone is None:
            return visible

        camera = self.culler.camera
        zone_range = self._zone.range_from(camera)
        candidates = []
        for index in visible:
            centre, radius = self._bounds[index]
            if self._all_instances[index].mesh.can_dissolve and math.dist(centre, camera) - radius < zone_range:
                candidates.append(index)
        if candidates:
            may_touch = self._zone.may_touch(camera, boxes[:, candidates])
            for index in np.compress(may_touch, candidates).tolist():
                visible[index] = self._all_instances[index].mesh.calls_in_dissolve_zone
        return visible

    def _find_casters(self, scenery: Scenery, clusters: VisibleClusters) -> dict[int, Caster]:
        """The objects whose shadows are needed: those that are visible, and those that may shade visible scenery."""
        if scenery.shadows is None:
            return {}
        smallest_radius_per_metre = SMALLEST_CASTER * math.tan(self._viewpoint.half_fov_y)
        candidates = {}
        for index, bounds in enumerate(self._bounds):
            distance = math.dist(bounds.centre, self._viewpoint.position)
            is_large_enough = bounds.radius - OBJECT_MARGIN >= smallest_radius_per_metre * distance
            if is_large_enough and self._all_instances[index].mesh.shadow_calls:
                candidates[index] = scenery.shadows.caster(bounds)
        shades_scenery = scenery.receive_shadows(clusters, list(candidates.values()))
        casters = {}
        for index, is_needed in zip(candidates, shades_scenery, strict=True):
            if is_needed or index in self.instances:
                casters[index] = candidates[index]
        return casters


def _bounds_with_margin(instance: MeshInstance) -> Sphere:
    centre, radius = instance.bounding_sphere()
    return Sphere(centre, radius + OBJECT_MARGIN)
