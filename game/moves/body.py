"""The character's body: a capsule that walks and flies through the scene.

Every movement is cut into strides that are much shorter than the capsule's radius, and each stride must end in a
free place. So the body cannot tunnel, that is, pass through a thin wall between two collision tests.

Walls and ceilings are tested against the capsule above the knee. Floors are found separately, by `find_ground`.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from game.collision.capsule import Capsule, Contact
from game.collision.ground import STEP_HEIGHT, WALKABLE, Ground, find_ground
from game.collision.ledge import Ledge, find_ledge
from game.collision.patch import box_around
from game.collision.scene import Scene, solids_near
from game.collision.thin_ledge import find_thin_ledge
from game.collision.triangle import normal_of
from game.maths.directions import yaw_quat
from game.vec3 import UP, ZERO, Vec3

CAPSULE = Capsule(radius=0.3, height=1.75)
LONGEST_STRIDE = 0.1  # metres between collision tests

# A blocked stride is tried again at these angles to its direction, in this order.
DEFLECTIONS = [math.radians(degrees) for degrees in (25, -25, 50, -50, 75, -75)]

STEEPEST_SLIDE = math.cos(math.radians(72))  # the y of a slope's unit normal. Anything steeper is a wall
FACE_CONTACT = 0.95  # a contact is with a slope's face, not its edge, if the cosine between their directions is more
CEILING_PUSH = 1.5  # how far a ceiling may push a rising body sideways, as a multiple of the rise
SNAP_DISTANCE = 0.01  # metres. A body that is placed this close above a floor stands on it
WEDGE_TEST_DEPTH = 0.05  # metres. A body with no room to drop this far is wedged
MACHINE_MARGIN = 1.5  # metres within which a moving solid may change the result of a walk

# The search for room, when the body is placed inside something.
SEARCH_DISTANCES = (0.2, 0.35, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0)  # metres
_COMPASS_ANGLES = [eighth * math.pi / 4 for eighth in range(8)]
SEARCH_DIRECTIONS = [*(Vec3(math.sin(angle), 0.0, math.cos(angle)) for angle in _COMPASS_ANGLES), UP]
THROUGH_WALLS_DISTANCE = 2.0  # from this distance on, a place on the other side of a wall is accepted
THIN_WALL = 0.15  # metres. A wall this close to the starting point is the one that the body is inside


class _Walk(NamedTuple):
    """Everything that decides the result of `Body.walk`, as long as no moving solid is near."""

    position: Vec3
    ground: Ground | None
    travel: Vec3
    careful: bool


class Body:
    """The position, yaw and velocity of the character's capsule, with the ways to move it without entering a solid."""

    def __init__(self, scene: Scene, position: Vec3, yaw: float, climbs_thin_walls: bool = True) -> None:
        self.scene = scene
        self.climbs_thin_walls = climbs_thin_walls  # False in the built-in levels, and in replays before version 3
        self.position = position  # of the feet, in metres
        self.yaw = yaw  # in radians. It is not wrapped, so the difference of two values is the angle between them
        self.velocity = ZERO  # metres per second
        self.ground: Ground | None = None  # what the body stands on, or None in mid-air
        self.slope: Vec3 | None = None  # the normal of a slope too steep to stand on, if the last `fly` touched one
        self._blocked_walk: _Walk | None = None  # the last walk, if it changed nothing
        self.place(position)

    @property
    def forward(self) -> Vec3:
        """The horizontal unit vector that the body faces along."""
        return Vec3(math.sin(self.yaw), 0.0, math.cos(self.yaw))

    @property
    def left(self) -> Vec3:
        """The horizontal unit vector to the body's left."""
        return Vec3(math.cos(self.yaw), 0.0, -math.sin(self.yaw))

    def fits(self, feet: Vec3) -> bool:
        """Whether the capsule would be clear of all walls and ceilings with its feet at `feet`."""
        return not CAPSULE.contacts(self.scene, feet, feet.y + STEP_HEIGHT)

    def ledge_near(self, feet: Vec3, forward: Vec3, low: float, high: float, reach: float) -> Ledge | None:
        """The nearest ledge that this body could hold, or None. The arguments are those of `find_ledge`."""
        ledge = find_ledge(self.scene, feet, forward, low, high, reach)
        if ledge is None and self.climbs_thin_walls:
            return find_thin_ledge(self.scene, feet, forward, low, high, reach)
        return ledge

    def place(self, position: Vec3) -> None:
        """Put the body at rest at `position`, or at the nearest place where there is room."""
        self.velocity = ZERO
        self.ground = None
        self.slope = None
        self.position = self._free_place_near(position)
        ground = self._ground_above(self.position, self.position.y - SNAP_DISTANCE)
        if ground is not None:
            self._stand(self.position, ground)

    def give_way(self) -> bool:
        """Move out of any solid that has moved into the body. Return False if there is nowhere to go."""
        pushed = CAPSULE.push_out(self.scene, self.position, self._knee_y(), LONGEST_STRIDE)
        if pushed is None:
            return False
        self.position = pushed.feet
        return True

    # Walking

    def walk(self, travel: Vec3, careful: bool = False) -> None:
        """Move by the horizontal vector `travel`, going up and down steps and sliding along walls.

        At a drop, a `careful` walk stops. Any other walk goes over the edge, and `ground` becomes None.
        """
        # A body that stands still, or pushes into a corner, repeats one walk in every step. Test it only once.
        attempt = _Walk(self.position, self.ground, travel, careful)
        if attempt == self._blocked_walk and not self.has_machines_near(travel.length()):
            return

        for stride in _strides(travel):
            if self.ground is None or not self._stride_or_deflect(stride, careful):
                break

        has_moved = self.position != attempt.position or self.ground != attempt.ground
        if has_moved or self.has_machines_near(travel.length()):
            self._blocked_walk = None
        else:
            self._blocked_walk = attempt

    def has_machines_near(self, distance: float) -> bool:
        """Whether a moving solid could affect a move of this many metres."""
        x, y, z = self.position
        top = (x, y + CAPSULE.height, z)
        box = box_around(self.position, top, MACHINE_MARGIN + distance)
        return bool(solids_near(self.scene.solids, box))

    def _stride_or_deflect(self, stride: Vec3, careful: bool) -> bool:
        """Take one stride, at an angle if necessary. Return False if every direction is blocked."""
        if self._stride(stride, careful):
            return True
        # Where a floor rises to meet a ceiling there is no wall to slide along, so try other directions.
        for angle in DEFLECTIONS:
            deflected = yaw_quat(angle).rotate(stride) * math.cos(angle)
            if self._stride(deflected, careful):
                return True
        return False

    def _stride(self, stride: Vec3, careful: bool) -> bool:
        """Take one stride along the ground. Return False if there is no room for it."""
        pushed = CAPSULE.push_out(self.scene, self.position + stride, self._knee_y(), CAPSULE.radius)
        if pushed is None:
            return False
        place = pushed.feet
        ground = self._ground_within_a_step(place)
        if careful and self._goes_over_an_edge(place, ground):
            return True  # there is room, but the body stays where it is
        if ground is not None:
            return self._stand(place, ground)
        self.position = place
        self.ground = Ground(place.y, place) if self._is_wedged() else None
        return True

    def _ground_within_a_step(self, place: Vec3) -> Ground | None:
        return find_ground(self.scene, place.x, place.z, self.position.y - STEP_HEIGHT, self._knee_y())

    def _goes_over_an_edge(self, place: Vec3, ground: Ground | None) -> bool:
        """Whether moving to `place`, which has this `ground`, takes the feet further out over a drop."""
        if ground is None or self.ground is None:
            return True
        if ground.overhang <= self.ground.overhang or place == self.position:
            return False
        # If there is firm ground a little further on, this is only a crack in the floor.
        direction = (place - self.position).normalised()
        beyond = self._ground_within_a_step(place + direction * CAPSULE.radius)
        return beyond is None or beyond.overhang > 0.0

    def _is_wedged(self) -> bool:
        """Whether steep faces hold the body up, although there is no floor under it."""
        lower = self.position - UP * WEDGE_TEST_DEPTH
        return CAPSULE.push_out(self.scene, lower, lower.y + STEP_HEIGHT, CAPSULE.radius) is None

    # Flying

    def fly(self, dt: float) -> None:
        """Move through the air at `velocity` for `dt` seconds, or until the body lands.

        Walls and ceilings remove the part of the velocity that points into them.
        """
        self.ground = None
        self.slope = None
        for stride in _strides(self.velocity * dt):
            self._stride_in_air(stride.flat(), CAPSULE.radius)
            # A gently sloping ceiling must stop a jump, and not throw the body sideways.
            largest_push = stride.y * CEILING_PUSH if stride.y > 0.0 else CAPSULE.radius
            if not self._stride_in_air(UP * stride.y, largest_push):
                self.velocity = self.velocity.flat()
                if stride.y < 0.0:
                    self.ground = Ground(self.position.y, self.position)  # wedged between steep faces
            if self.ground is not None:
                self.velocity = self.velocity.flat()
                return

    def _stride_in_air(self, stride: Vec3, largest_push: float) -> bool:
        """Take one stride in the air. Return False if there is no room within `largest_push` metres to the side."""
        target = self.position + stride
        pushed = CAPSULE.push_out(self.scene, target, target.y + STEP_HEIGHT, largest_push)
        if pushed is None:
            return False
        for contact in pushed.contacts:
            self._deflect_velocity(contact)

        ground = self._ground_above(pushed.feet, pushed.feet.y)
        if ground is None:
            self.position = pushed.feet
            return True
        has_room = self._stand(pushed.feet, ground)
        if self.velocity.y > 0.0:
            self.ground = None  # rising ground lifts a jump, but does not end it
        return has_room

    def _deflect_velocity(self, contact: Contact) -> None:
        """Remove the part of the velocity that points into the touched surface, and notice if it is a steep slope."""
        normal = Vec3(contact.x, 0.0, contact.z)
        face_normal = normal_of(contact.triangle)
        if face_normal.y <= 0.0:
            face_normal = -face_normal  # both sides of a triangle are solid, so take the upper one
        is_steep_slope = STEEPEST_SLIDE < face_normal.y < WALKABLE
        if is_steep_slope and normal.dot(face_normal) > FACE_CONTACT * face_normal.flat().length():
            self.slope = face_normal
            normal = face_normal
        self.velocity -= normal * min(0.0, self.velocity.dot(normal))

    # Standing and placing

    def _knee_y(self) -> float:
        """The height below which the scene counts as ground, and above which it counts as walls."""
        floor_y = self.position.y if self.ground is None else self.ground.point.y
        return floor_y + STEP_HEIGHT

    def _ground_above(self, place: Vec3, lowest: float) -> Ground | None:
        """The ground at `place`, if it holds the feet at the height `lowest` or above."""
        ground = find_ground(self.scene, place.x, place.z, lowest - STEP_HEIGHT, place.y + STEP_HEIGHT)
        if ground is None or ground.feet_y < lowest:
            return None
        return ground

    def _stand(self, place: Vec3, ground: Ground) -> bool:
        """Stand on `ground`, directly above or below `place`. If there is no room, change nothing and return False."""
        feet = place
        if ground.feet_y != place.y:
            # At the new height the body may meet a ceiling, or a wall that it was stepping over.
            feet = Vec3(place.x, ground.feet_y, place.z)
            pushed = CAPSULE.push_out(self.scene, feet, ground.point.y + STEP_HEIGHT, LONGEST_STRIDE)
            if pushed is None:
                return False
            feet = pushed.feet
        self.position = feet
        self.ground = ground
        return True

    def _free_place_near(self, position: Vec3) -> Vec3:
        """A place near `position` where the body fits. If the search finds none, the result is `position` itself."""
        pushed = CAPSULE.push_out(self.scene, position, position.y + STEP_HEIGHT, CAPSULE.radius)
        if pushed is not None:
            return pushed.feet
        to_middle = UP * (CAPSULE.height / 2)
        for distance in SEARCH_DISTANCES:
            for direction in SEARCH_DIRECTIONS:
                place = position + direction * distance
                ray_start = position + to_middle + direction * THIN_WALL
                if distance < THROUGH_WALLS_DISTANCE and self.scene.sweep(ray_start, place + to_middle):
                    continue
                if self.fits(place):
                    return place
        return position


def _strides(travel: Vec3) -> list[Vec3]:
    """`travel` cut into equal parts, none longer than LONGEST_STRIDE."""
    count = math.ceil(travel.length() / LONGEST_STRIDE)
    if count <= 1:
        return [travel]
    return [travel / count] * count
