"""Finding the markers near the character, without testing every marker in every step."""

from __future__ import annotations

import math
from collections.abc import Sequence

from game.vec3 import Vec3
from game.world.marker import TOUCH_HEIGHT, Marker

MARGIN = 2.0  # metres that the character may move before the list of nearby markers is rebuilt


class NearbyMarkers:
    """A cached list of the markers that the character's feet might be touching."""

    def __init__(self, markers: list[Marker], reaches: list[float] | None = None) -> None:
        """`reaches` gives each marker's bounding radius in metres. The default suits `Marker.is_touched_by`."""
        self._markers = tuple(markers)
        self._reaches = tuple(reaches or [marker.radius + TOUCH_HEIGHT for marker in markers])
        self._near: tuple[int, ...] = ()
        self._listed_at = Vec3(math.inf, 0.0, 0.0)  # where the feet were when `_near` was built

    def near(self, feet: Vec3) -> tuple[int, ...]:
        """Return the indices of every marker within its reach of `feet`, and perhaps of a few more."""
        if self._markers and math.dist(feet, self._listed_at) > MARGIN:
            self._listed_at = feet
            self._near = tuple(
                index
                for index, marker in enumerate(self._markers)
                if math.dist(feet, marker.position) - self._reaches[index] <= MARGIN
            )
        return self._near

    def touched_by(self, feet: Vec3) -> Sequence[int]:
        """Return the indices of the markers that `feet` touches."""
        return [index for index in self.near(feet) if self._markers[index].is_touched_by(feet)]
