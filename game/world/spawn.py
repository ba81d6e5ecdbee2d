"""Choosing where the character starts in a level that has no spawn marker.

A good start is on the floor, near the level's buildings and objects, and facing them. Candidates are scored in three
rounds, and each round applies a more expensive test to fewer of them. The scores have no unit, and only their order
matters. Replays depend on the exact result, so the weights must not change.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from game.collision.ground import WALKABLE
from game.collision.mesh import TriangleMesh
from game.collision.patch import Array, box_around
from game.collision.scene import Scene
from game.moves.body import CAPSULE, STEEPEST_SLIDE, Body
from game.vec3 import UP, ZERO, Vec3
from game.world import survey
from game.world.survey import COMPASS, FAR, NORMAL_Y, Surface

LANDMARKS = 96  # sample points that represent everything standing on the ground
CANDIDATES_NEAR_LANDMARKS = 32
CANDIDATES_ANYWHERE = 16
SECOND_ROUND = 20  # candidates
FINAL_ROUND = 4
HOPELESS = 10.0  # a candidate that scores this much less than the best one is dropped
CROWDED = 3000  # triangles around the body. A place with more would be too slow to test, or to play in
CLEARANCE = 0.05  # metres around the body
EYE_HEIGHT = 1.45  # metres
CAMERA_ROOM = 4.5  # metres that the camera needs behind the character
CLEAR_VIEW = 7.0  # metres ahead
TWO_STOREYS = 7.0  # metres
OPEN_SKY = Surface(height=math.inf, normal_y=-1.0)

# For each direction of COMPASS, the index of the direction to its right, to its left and opposite it.
RIGHT = np.roll(np.arange(len(COMPASS)), 1)
LEFT = np.roll(np.arange(len(COMPASS)), -1)
OPPOSITE = np.roll(np.arange(len(COMPASS)), len(COMPASS) // 2)


class Place(NamedTuple):
    """Where the character stands, and which way it faces."""

    position: Vec3  # of the feet
    yaw: float  # radians


class _Candidate(NamedTuple):
    """A possible start, with what is known about it so far."""

    score: float
    feet: Vec3
    is_roofed: bool
    wall_distances: Array = np.zeros(0)  # metres in each direction of COMPASS, from the second round
    yaw: float = 0.0  # from the final round


class _Landmarks:
    """Points sampled from the walls and objects that stand on the ground, and the circle that holds most of them."""

    def __init__(self, rows: Array, areas: Array, floors: Array) -> None:
        is_steep = np.abs(rows[:, NORMAL_Y]) < STEEPEST_SLIDE
        is_standing = is_steep & (survey.tops_of(rows) > survey.ground_height(floors) + 0.2)
        # Weight by length, with a limit, instead of by area. Otherwise one backdrop would outweigh a whole village.
        weights = np.where(is_standing, np.minimum(np.sqrt(areas), 3.0), 0.0)
        self.points = survey.centres_of(rows[survey.sample_by_weight(weights, LANDMARKS)])
        self.heights: list[float] = sorted(self.points[:, 1].tolist())
        has_points = len(self.points) > 0
        plan = _seen_from_above(self.points if has_points else floors)
        self.span = float(np.ptp(plan, axis=0).max())  # metres across all of them
        if has_points:
            plan = _densest_part(plan)
        self.centre: Array = plan.mean(axis=0).round(2)  # x and z
        distances = np.sort(_lengths(plan - self.centre))
        upper_quartile = float(distances[len(plan) * 3 // 4])
        self.radius = max(2.0, round(upper_quartile, 2))  # metres

    def fraction_below(self, height: float) -> float:
        """Return the fraction of the landmarks that are lower than `height`."""
        return bisect_left(self.heights, height) / LANDMARKS

    def fractions_in_view(self, feet: Vec3) -> Array:
        """Return the weighted fraction of the landmarks that is in view in each direction of COMPASS.

        A landmark counts most when it is near and in the centre of the view.
        """
        offsets = _seen_from_above(self.points) - (feet.x, feet.z)
        metres = _lengths(offsets) + 1e-6  # a landmark directly overhead would divide by zero
        cosines = (COMPASS[:, :1] * offsets[:, 0] + COMPASS[:, 1:] * offsets[:, 1]) / metres
        centrality = np.maximum(cosines - 0.6, 0.0) / 0.4  # 1 straight ahead, and 0 from 53° to either side
        fractions: Array = (centrality * FAR / np.maximum(metres, FAR)).sum(axis=1) / LANDMARKS
        return fractions


def find_spawn(mesh: TriangleMesh) -> Place | None:
    """Return a good place to start, or None if no candidate has room for the character."""
    areas = survey.areas_of(mesh.rows)
    floors = survey.floor_points(mesh.rows, areas, CANDIDATES_ANYWHERE)
    if len(floors) == 0:
        return None
    landmarks = _Landmarks(mesh.rows, areas, floors)
    first_round = _best_first(list(_candidates(mesh, landmarks, floors)))
    promising = [each for each in first_round[:SECOND_ROUND] if each.score > first_round[0].score - HOPELESS]
    second_round = _best_first([_score_walls(mesh, landmarks, each) for each in promising])
    final_round = _best_first([_score_view(mesh, landmarks, each) for each in second_round[:FINAL_ROUND]])
    for candidate in final_round:
        position = standing_position(Scene(mesh), candidate.feet, candidate.yaw)
        if position is not None:
            return Place(position, candidate.yaw)
    return None


def standing_position(scene: Scene, feet: Vec3, yaw: float) -> Vec3 | None:
    """Return where the feet settle if the character can stand at `feet` without being pushed aside, or else None."""
    if len(scene.mesh.rows_in(box_around(feet, feet + UP * 1.5, 0.4))) > CROWDED:
        return None
    body = Body(scene, feet, yaw)
    if body.ground is None or (body.position - feet).flat() != ZERO or not body.fits(body.position):
        return None
    return body.position


def _candidates(mesh: TriangleMesh, landmarks: _Landmarks, floors: Array) -> Iterator[_Candidate]:
    """The first round: find and score each floor with enough headroom on a set of vertical lines."""
    spots = _spots_to_try(landmarks, floors)
    for (x, z), surfaces in zip(spots.tolist(), survey.surfaces_at(mesh, spots), strict=True):
        for floor, ceiling in pairwise([*surfaces, OPEN_SKY]):
            headroom = ceiling.height - floor.height
            if abs(floor.normal_y) >= WALKABLE and headroom > CAPSULE.height + CLEARANCE:
                feet = Vec3(x, floor.height, z)
                yield _Candidate(_score_floor(landmarks, feet, floor, ceiling), feet, is_roofed=headroom < FAR)


def _spots_to_try(landmarks: _Landmarks, floors: Array) -> Array:
    """Return (x, z) for the origin, for points around the landmarks and for the floor points, with no duplicates."""
    scatter = survey.spread_over_square(CANDIDATES_NEAR_LANDMARKS, offset=0.5) * 2 - 1
    widening = np.linspace(0.7, 1.5, CANDIDATES_NEAR_LANDMARKS)[:, None]
    near_landmarks = landmarks.centre + scatter * landmarks.radius * widening
    spots = np.vstack([(0.0, 0.0), near_landmarks, _seen_from_above(floors)]).round(2)
    distinct = dict.fromkeys(map(tuple, spots.tolist()))
    return np.array(list(distinct))


def _score_floor(landmarks: _Landmarks, feet: Vec3, floor: Surface, ceiling: Surface) -> float:
    score = -8.0 * landmarks.fraction_below(feet.y)  # a floor above most landmarks is a roof
    if ceiling is not OPEN_SKY:  # a covered floor far below most landmarks is a cellar
        score -= 10.0 * (1.0 - landmarks.fraction_below(feet.y + TWO_STOREYS))

    centre_x, centre_z = landmarks.centre
    radii_from_centre = math.sqrt((feet.x - centre_x) ** 2 + (feet.z - centre_z) ** 2) / landmarks.radius
    distance_penalty = 1.5 * min(max(radii_from_centre - 0.6, 0.0), 6.0)
    slope_penalty = 8.0 * (1.0 - abs(floor.normal_y))
    score -= distance_penalty + slope_penalty

    # The backs of faces are seen from inside a rock, or from under the ground.
    floor_penalty = 12.0 if floor.normal_y < 0.0 else 0.0
    ceiling_penalty = 4.0 if ceiling.normal_y > 0.0 else 0.0
    score -= floor_penalty + ceiling_penalty

    if feet.x == 0.0 and feet.z == 0.0:  # people usually build around the origin
        score += 1.0
    return score


def _score_walls(mesh: TriangleMesh, landmarks: _Landmarks, candidate: _Candidate) -> _Candidate:
    """The second round: prefer a place that has walls in sight, but also has room to move."""
    distances, is_back_face = survey.walls_around(mesh, candidate.feet + UP * EYE_HEIGHT)
    score = candidate.score - 6.0 * np.count_nonzero(is_back_face) / len(distances)

    # Nearby walls count for less in a wide level, where they are probably its outer edge.
    walled_fraction = np.count_nonzero(distances < FAR) / len(distances)
    score += 4.0 * min(2 * walled_fraction, 1.0) * min(FAR / landmarks.radius, 1.0) ** 2

    nearest = distances.min()
    touching_penalty = 20.0 if nearest < CAPSULE.radius + CLEARANCE else 0.0
    score += min(nearest, 2.0) - touching_penalty

    longest_line = (distances + distances[OPPOSITE]).max()
    score += 0.3 * min(longest_line, CAMERA_ROOM + CLEAR_VIEW)

    if distances.max() < min(FAR, 0.25 * landmarks.span):  # enclosed in one small part of the level
        score -= 3.0 if candidate.is_roofed else 1.0
    elif candidate.is_roofed and walled_fraction > 0.8:  # the level is one building, and this is inside it
        score += 2.0
    return candidate._replace(score=float(score), wall_distances=distances)


def _score_view(mesh: TriangleMesh, landmarks: _Landmarks, candidate: _Candidate) -> _Candidate:
    """The final round: choose the best direction to face, and add its score. Each array has one value a direction."""
    distances = candidate.wall_distances
    has_near_floor = survey.has_footing(mesh, candidate.feet, 1.2)
    has_far_floor = survey.has_footing(mesh, candidate.feet, 3.0)
    # The neighbouring directions limit the room too, so that a narrow gap does not count as open space.
    room_ahead = np.minimum(distances, (distances[RIGHT] + distances[LEFT]) * 0.7)
    room_behind = np.minimum(distances, np.minimum(distances[RIGHT], distances[LEFT]) * 1.5)[OPPOSITE]

    in_view = landmarks.fractions_in_view(candidate.feet)
    most_in_view = max(in_view.max(), survey.TINY)
    scores = 3.0 * np.sqrt(in_view) + 2.0 * in_view / most_in_view
    scores += np.where(has_near_floor, 2.0, 0.0)
    scores += np.where(has_near_floor & has_far_floor, 2.0, 0.0)
    view_scores = 5.0 * np.sqrt(np.minimum(room_ahead / CLEAR_VIEW, 1.0))
    camera_scores = 4.0 * np.minimum(room_behind / CAMERA_ROOM, 1.0)
    scores += view_scores + camera_scores
    scores += 1.5 * np.minimum(room_ahead / (3 * CLEAR_VIEW), 1.0)  # a long view, such as along a street

    best = int(scores.round(4).argmax())
    has_no_drop = has_far_floor | (distances < 3.3)  # a wall hides whatever is beyond it
    score = candidate.score + scores[best] + 3.0 * has_near_floor.mean() + 2.0 * has_no_drop.mean()
    return candidate._replace(score=float(score), yaw=best * math.tau / len(COMPASS))


def _densest_part(plan: Array) -> Array:
    """Return the densest cluster of (x, z) points, or all of them if there is none, as with walls around an arena."""
    distances = _lengths(plan[:, None] - plan)
    # For each point, the radius of the circle that holds a third of the points.
    radii = np.sort(distances, axis=1)[:, len(plan) // 3].round(3)
    densest = int(radii.argmin())
    if radii[densest] > 0.3 * np.ptp(plan, axis=0).max():
        return plan
    cluster: Array = plan[distances[densest] <= max(FAR, 1.5 * radii[densest])]
    return cluster


def _best_first(candidates: list[_Candidate]) -> list[_Candidate]:
    """Sort by rounded scores, so that a rounding error never decides a tie."""
    return sorted(candidates, key=lambda candidate: -round(candidate.score, 4))


def _seen_from_above(points: Array) -> Array:
    """Keep the x and z columns of (n, 3) points."""
    return points[:, ::2]


def _lengths(offsets: Array) -> Array:
    lengths: Array = np.sqrt(offsets[..., 0] ** 2 + offsets[..., 1] ** 2)
    return lengths
