"""What to draw in a view. It is worked out with some slack, so that it holds for the next few frames as well."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from game.render.clearing import Clearing
from game.render.mesh import Layers
from game.render.scenery import Scenery, Seen
from game.render.shadows import Caster
from game.render.sight import LEEWAY, Sight, Viewpoint
from game.render.things import Thing
from game.vec3 import Vec3

Ball = tuple[Vec3, float]
SMALLEST_CASTER = 0.04  # as a share of the picture's height. The shadow of anything smaller is not missed


class Plan:
    """Things are named by their places in the list. Making a plan sends the scenery's triangles to the driver."""

    def __init__(
        self, scenery: Scenery, viewpoint: Viewpoint, far: float, things: Sequence[Thing], clearing: Clearing | None
    ) -> None:
        self._viewpoint, self._things, self._clearing = viewpoint, things, clearing
        self._balls = [(centre, radius + LEEWAY) for centre, radius in map(Thing.ball, things)]
        self.sight = sight = Sight(viewpoint, far, scenery.walls)
        seen = scenery.look(sight, clearing)
        self.shown = _shown(things, self._balls, sight, clearing)
        self.casters = self._casters(scenery, seen)
        self.scenery = scenery.send(seen)

    def holds_for(self, viewpoint: Viewpoint, things: Sequence[Thing], clearing: Clearing | None) -> bool:
        if not (self._viewpoint.is_near(viewpoint) and len(things) == len(self._things)):
            return False
        if clearing != self._clearing and not (clearing and self._clearing and self._clearing.is_near(clearing)):
            return False
        for thing, before, (centre, radius) in zip(things, self._things, self._balls, strict=True):
            if thing is not before:
                place, size = thing.ball()
                is_the_same = thing.mesh is before.mesh and thing.shows_through == before.shows_through
                if not is_the_same or math.dist(place, centre) + size > radius:
                    return False
        return True

    def _casters(self, scenery: Scenery, seen: Seen) -> dict[int, Caster]:
        """The things that are seen, or whose shadows may be."""
        if not (shadows := scenery.shadows):
            return {}
        least, eye = SMALLEST_CASTER * math.tan(self._viewpoint.half_angles[1]), self._viewpoint.eye
        casters = {
            at: shadows.caster(centre, radius)
            for at, (centre, radius) in enumerate(self._balls)
            if self._things[at].mesh.shadow and radius - LEEWAY >= least * math.dist(centre, eye)
        }
        shades = scenery.receive(seen, list(casters.values()))
        return {at: casters[at] for at, is_needed in zip(casters, shades, strict=True) if is_needed or at in self.shown}


def _shown(things: Sequence[Thing], balls: list[Ball], sight: Sight, clearing: Clearing | None) -> dict[int, Layers]:
    """Those that may be seen, each with its runs: the dissolving ones if it is in the clearing."""
    boxes = np.array([(*centre, radius, radius, radius, 1.0) for centre, radius in balls], np.float32).reshape(-1, 7).T
    is_clear, framed = sight.is_clear_to(boxes).tolist(), sight.frames(boxes).tolist()
    shown = {at: things[at].mesh.whole for at in framed if is_clear[at] or things[at].shows_through}
    if clearing:
        limit = clearing.range_from(sight.eye)
        near = [at for at in shown if math.dist(balls[at][0], sight.eye) - balls[at][1] < limit]
        if near := [at for at in near if things[at].mesh.can_dissolve]:
            for at in np.compress(clearing.reaches(sight.eye, boxes[:, near]), near).tolist():
                shown[at] = things[at].mesh.in_clearing
    return shown
