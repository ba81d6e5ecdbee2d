"""Where a person would start in a level that doesn't say: on its floor, among what was modelled, and facing it."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from game.collision.ground import WALKABLE
from game.collision.mesh import TriangleMesh
from game.collision.patch import Array, box_around
from game.collision.scene import Scene
from game.moves.body import CAPSULE, STEEPEST_SLIDE, Body
from game.vec3 import UP, ZERO, Vec3
from game.world import survey
from game.world.survey import COMPASS, FAR

SIGHTS = 96  # points that stand for all that was modelled
NEAR_THE_SIGHTS, ANYWHERE, LOOKED_ROUND, FINALISTS = 32, 16, 20, 4  # how many places
SCATTER = (0.5 + np.arange(NEAR_THE_SIGHTS)[:, None] * (0.754878, 0.569840)) % 1 * 2 - 1  # evenly over a square
CROWDED = 3000  # triangles within a body's space. Such a place would be too slow to test, or to play in
RIGHT, OPPOSITE, LEFT = (np.roll(np.arange(len(COMPASS)), turn) for turn in (1, len(COMPASS) // 2, -1))
EYE, CAMERA_ROOM, CLEAR_VIEW, STOREYS = 1.45, 4.5, 7.0, 7.0  # metres


class Place(NamedTuple):
    position: Vec3
    yaw: float


class _Spot(NamedTuple):
    score: float
    feet: Vec3
    is_roofed: bool
    rooms: Array = np.zeros(0)  # metres to the wall at each point of the compass


class _Sights:
    """What stands on the ground, and where most of it is."""

    def __init__(self, rows: Array, areas: Array, floors: Array) -> None:
        stands = (np.abs(rows[:, 10]) < STEEPEST_SLIDE) & (survey.tops_of(rows) > survey.ground_height(floors) + 0.2)
        # By length and not by area, and only up to a point, so that a backdrop does not outweigh a village.
        weights = np.minimum(np.sqrt(areas), 3.0) * stands
        self.points = survey.centres_of(rows[survey.by_weight(weights, SIGHTS if stands.any() else 0)])
        self.heights: list[float] = sorted(self.points[:, 1].tolist())
        plan = (self.points if stands.any() else floors)[:, ::2]
        self.span = float(np.ptp(plan, axis=0).max())
        if stands.any():
            plan = _thickest_part(plan)
        self.middle: Array = plan.mean(axis=0).round(2)
        self.radius = max(2.0, round(float(np.sort(_lengths(plan - self.middle))[len(plan) * 3 // 4]), 2))

    def shares_in_view(self, feet: Vec3) -> Array:
        """For each point of the compass. The middle of the picture counts most, and so does what is near."""
        offsets = self.points[:, ::2] - (feet.x, feet.z)
        metres = _lengths(offsets) + 1e-6
        cosines = (COMPASS[:, :1] * offsets[:, 0] + COMPASS[:, 1:] * offsets[:, 1]) / metres
        shares: Array = (np.maximum(cosines - 0.6, 0.0) / 0.4 * FAR / np.maximum(metres, FAR)).sum(axis=1) / SIGHTS
        return shares


def find_spawn(mesh: TriangleMesh) -> Place | None:
    """Each round asks dearer questions of fewer places."""
    areas = survey.areas_of(mesh.rows)
    floors = survey.floor_points(mesh.rows, areas, ANYWHERE)
    if len(floors) == 0:
        return None
    sights = _Sights(mesh.rows, areas, floors)
    spots = _best_first(list(_standing_places(mesh, sights, floors)))[:LOOKED_ROUND]
    spots = [spot for spot in spots if spot.score > spots[0].score - 10.0]
    spots = _best_first([_looked_round(mesh, sights, spot) for spot in spots])
    faced = [_faced(mesh, sights, spot) for spot in spots[:FINALISTS]]
    for _, (feet, yaw) in sorted(faced, key=lambda each: -round(each[0], 4)):
        if len(mesh.rows_in(box_around(feet, feet + UP * 1.5, 0.4))) <= CROWDED:
            body = Body(Scene(mesh), feet, yaw)
            if body.ground and (body.position - feet).flat() == ZERO and body.fits(body.position):
                return Place(body.position, yaw)
    return None


def _standing_places(mesh: TriangleMesh, sights: _Sights, floors: Array) -> Iterator[_Spot]:
    near = sights.middle + SCATTER * sights.radius * np.linspace(0.7, 1.5, NEAR_THE_SIGHTS)[:, None]
    plan = np.array(list(dict.fromkeys(map(tuple, np.vstack([(0.0, 0.0), near, floors[:, ::2]]).round(2).tolist()))))
    for (x, z), layers in zip(plan.tolist(), survey.layers_at(mesh, plan), strict=True):
        away = math.sqrt((x - sights.middle[0]) ** 2 + (z - sights.middle[1]) ** 2) / sights.radius
        for (y, slope), (ceiling, lid) in zip(layers, [*layers[1:], (math.inf, -1.0)], strict=False):
            if abs(slope) >= WALKABLE and ceiling - y > CAPSULE.height + 0.05:
                below, in_reach = (bisect_left(sights.heights, each) / SIGHTS for each in (y, y + STOREYS))
                score = -8.0 * below - 10.0 * (1.0 - in_reach) * (ceiling < math.inf)  # on a roof; in a cellar
                score -= 1.5 * min(max(away - 0.6, 0.0), 6.0) + 8.0 * (1.0 - abs(slope))
                score -= 12.0 * (slope < 0.0) + 4.0 * (lid > 0.0)  # the backs of faces: inside a rock, or underground
                score += 1.0 * (x == z == 0.0)  # people build round the origin
                yield _Spot(score, Vec3(x, y, z), ceiling - y < FAR)


def _looked_round(mesh: TriangleMesh, sights: _Sights, spot: _Spot) -> _Spot:
    rooms, is_back = survey.walls_around(mesh, spot.feet + UP * EYE)
    walls, nearest, longest = np.count_nonzero(rooms < FAR) / len(rooms), rooms.min(), rooms.max()
    score = spot.score - 6.0 * np.count_nonzero(is_back) / len(rooms)
    score += 4.0 * min(2 * walls, 1.0) * min(FAR / sights.radius, 1.0) ** 2  # in a wide level, walls mean its edge
    score += min(nearest, 2.0) - 20.0 * (nearest < CAPSULE.radius + 0.05)
    score += 0.3 * min((rooms + rooms[OPPOSITE]).max(), CAMERA_ROOM + CLEAR_VIEW)
    if longest < min(FAR, 0.25 * sights.span):  # shut in one small part of it
        score -= 3.0 if spot.is_roofed else 1.0
    elif spot.is_roofed and walls > 0.8:  # inside the building that is the level
        score += 2.0
    return spot._replace(score=float(score), rooms=rooms)


def _faced(mesh: TriangleMesh, sights: _Sights, spot: _Spot) -> tuple[float, Place]:
    near, far = (survey.has_footing(mesh, spot.feet, metres) for metres in (1.2, 3.0))
    ahead = np.minimum(spot.rooms, (spot.rooms[RIGHT] + spot.rooms[LEFT]) * 0.7)
    behind = np.minimum(spot.rooms, np.minimum(spot.rooms[RIGHT], spot.rooms[LEFT]) * 1.5)
    shares = sights.shares_in_view(spot.feet)
    views = 3.0 * np.sqrt(shares) + 2.0 * shares / max(shares.max(), 1e-9) + 2.0 * near + 2.0 * (near & far)
    views += 5.0 * np.sqrt(np.minimum(ahead / CLEAR_VIEW, 1.0)) + 4.0 * np.minimum(behind[OPPOSITE] / CAMERA_ROOM, 1.0)
    views += 1.5 * np.minimum(ahead / (3 * CLEAR_VIEW), 1.0)  # down the street
    best = int(views.round(4).argmax())
    score = spot.score + views[best] + 3.0 * near.mean() + 2.0 * (far | (spot.rooms < 3.3)).mean()
    return float(score), Place(spot.feet, best * math.tau / len(COMPASS))


def _thickest_part(plan: Array) -> Array:
    """All of it if no part stands out, as with the walls round an arena or the hills round a valley."""
    metres = _lengths(plan[:, None] - plan)
    reaches = np.sort(metres, axis=1)[:, len(plan) // 3].round(3)  # within which each point has a third of the rest
    thickest = int(reaches.argmin())
    if reaches[thickest] > 0.3 * np.ptp(plan, axis=0).max():
        return plan
    part: Array = plan[metres[thickest] <= max(FAR, 1.5 * reaches[thickest])]
    return part


def _best_first(spots: list[_Spot]) -> list[_Spot]:
    """Rounded, so that the last bit of a sum never settles a tie."""
    return sorted(spots, key=lambda spot: -round(spot.score, 4))


def _lengths(offsets: Array) -> Array:
    lengths: Array = np.sqrt(offsets[..., 0] ** 2 + offsets[..., 1] ** 2)
    return lengths
