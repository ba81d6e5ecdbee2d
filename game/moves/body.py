"""The explorer's capsule. It only ever moves from one free place to a nearby free place, so it cannot tunnel."""

from __future__ import annotations

import math

from game.collision.capsule import Capsule, Contact
from game.collision.ground import STEP_HEIGHT, WALKABLE, Ground, find_ground
from game.collision.patch import box_around
from game.collision.scene import Scene, solids_near
from game.maths.directions import yaw_quat
from game.vec3 import UP, ZERO, Vec3, as_vec3

CAPSULE = Capsule(radius=0.3, height=1.75)
LONGEST_STRIDE = 0.1  # metres between collision tests: well under the radius
DEFLECTIONS = [side * math.radians(degrees) for degrees in (25, 50, 75) for side in (1, -1)]
STEEPEST_SLIDE = math.cos(math.radians(72))  # anything steeper is a wall


class Body:
    def __init__(self, scene: Scene, position: Vec3, yaw: float) -> None:
        self.scene = scene
        self.position = position  # of the feet
        self.yaw = yaw  # not wrapped, so the difference of two readings is the turn between them
        self.velocity = ZERO
        self.ground: Ground | None = None
        self.slope: Vec3 | None = None  # the normal of a slope too steep to stand on, if the last flight met one
        self._in_vain: object = None  # the last walk, if it changed nothing
        self.place(position)

    @property
    def forward(self) -> Vec3:
        return as_vec3((math.sin(self.yaw), 0.0, math.cos(self.yaw)))

    @property
    def left(self) -> Vec3:
        return Vec3(math.cos(self.yaw), 0.0, -math.sin(self.yaw))

    def fits(self, feet: Vec3) -> bool:
        return not CAPSULE.contacts(self.scene, feet, feet.y + STEP_HEIGHT)

    def place(self, position: Vec3) -> None:
        """Appear at rest at `position`, or as near to it as there is room."""
        self.velocity, self.ground, self.slope = ZERO, None, None
        self.position = self._room_near(position)
        self._land(self.position, self.position.y - 0.01)

    def give_way(self) -> bool:
        """Be pushed by whatever has moved into the body. False if there is nowhere to go."""
        pushed = CAPSULE.push_out(self.scene, self.position, self._knee_y(), LONGEST_STRIDE)
        if pushed is not None:
            self.position = pushed[0]
        return pushed is not None

    def walk(self, travel: Vec3, careful: bool = False) -> None:
        """Go along the ground, up and down steps and along walls. At a drop, stop if careful, else lose `ground`."""
        attempt = self.position, self.ground, travel, careful
        if attempt == self._in_vain and not self._has_machines_near(travel):
            return  # standing still, or pressed into a corner
        self._walk(travel, careful)
        has_moved = self.position != attempt[0] or self.ground != attempt[1]
        self._in_vain = None if has_moved or self._has_machines_near(travel) else attempt

    def _has_machines_near(self, travel: Vec3) -> bool:
        x, y, z = self.position
        return bool(
            solids_near(self.scene.solids, box_around((x, y, z), (x, y + CAPSULE.height, z), 1.5 + travel.length()))
        )

    def _walk(self, travel: Vec3, careful: bool) -> None:
        for stride in _strides(travel):
            if self.ground is None:
                return
            if self._stride(stride, careful):
                continue
            # Where a floor rises to meet a roof there is no wall to slide along, so feel for a way past.
            deflected = (yaw_quat(angle).rotate(stride) * math.cos(angle) for angle in DEFLECTIONS)
            if not any(self._stride(each, careful) for each in deflected):
                return

    def _stride(self, stride: Vec3, careful: bool) -> bool:
        """False if there is no room for it."""
        pushed = CAPSULE.push_out(self.scene, self.position + stride, self._knee_y(), CAPSULE.radius)
        if pushed is None:
            return False
        place = pushed[0]
        ground = self._ground_within_a_step(place)
        if careful and self._is_over_the_brink(place, ground):
            return True
        if ground is not None:
            return self._stand(place, ground)
        self.position = place
        self.ground = Ground(place.y, place) if self._is_wedged() else None
        return True

    def fly(self, dt: float) -> None:
        """Go through the air at `velocity`, which loses what walls and ceilings take from it."""
        self.ground = self.slope = None
        for stride in _strides(self.velocity * dt):
            self._drift(stride.flat(), CAPSULE.radius)
            # A gently sloping roof must stop a jump, not shoot the body out sideways.
            if not self._drift(UP * stride.y, stride.y * 1.5 if stride.y > 0.0 else CAPSULE.radius):
                self.velocity = self.velocity.flat()
                if stride.y < 0.0:
                    self.ground = Ground(self.position.y, self.position)  # wedged between steep faces
            if self.ground is not None:
                self.velocity = self.velocity.flat()
                return

    def _drift(self, stride: Vec3, give: float) -> bool:
        """Make one short move in the air, if there is room for it within `give` to the side."""
        target = self.position + stride
        pushed = CAPSULE.push_out(self.scene, target, target.y + STEP_HEIGHT, give)
        if pushed is None:
            return False
        place, contacts = pushed
        for contact in contacts:
            self._glance_off(contact)
        landed = self._land(place, place.y)
        if landed is None:
            self.position = place
        elif self.velocity.y > 0.0:
            self.ground = None  # rising ground lifts a jump but doesn't end it
        return landed is not False

    def _land(self, place: Vec3, low: float) -> bool | None:
        """Stand on ground that has come above `low`: None if there is none, False if it leaves no headroom."""
        ground = find_ground(self.scene, place.x, place.z, low - STEP_HEIGHT, place.y + STEP_HEIGHT)
        if ground is None or ground.feet_y < low:
            return None
        return self._stand(place, ground)

    def _stand(self, place: Vec3, ground: Ground) -> bool:
        feet = place
        if ground.feet_y != place.y:
            # At a new height the body may meet a roof, or a wall that it was stepping over.
            feet = Vec3(place.x, ground.feet_y, place.z)
            pushed = CAPSULE.push_out(self.scene, feet, ground.point.y + STEP_HEIGHT, LONGEST_STRIDE)
            if pushed is None:
                return False
            feet = pushed[0]
        self.position, self.ground = feet, ground
        return True

    def _glance_off(self, contact: Contact) -> None:
        normal = Vec3(contact.x, 0.0, contact.z)
        face = Vec3(*contact.triangle[9:])
        face = face if face.y > 0.0 else -face
        if STEEPEST_SLIDE < face.y < WALKABLE and normal.dot(face) > 0.95 * face.flat().length():
            self.slope = normal = face
        self.velocity -= normal * min(0.0, self.velocity.dot(normal))

    def _ground_within_a_step(self, place: Vec3) -> Ground | None:
        return find_ground(self.scene, place.x, place.z, self.position.y - STEP_HEIGHT, self._knee_y())

    def _is_over_the_brink(self, place: Vec3, ground: Ground | None) -> bool:
        if ground is None or self.ground is None:
            return True
        if ground.overhang <= self.ground.overhang or place == self.position:
            return False
        beyond = self._ground_within_a_step(place + (place - self.position).normalised() * CAPSULE.radius)
        return beyond is None or beyond.overhang > 0.0  # else it is only a crack

    def _knee_y(self) -> float:
        return (self.position.y if self.ground is None else self.ground.point.y) + STEP_HEIGHT

    def _is_wedged(self) -> bool:
        lower = self.position - UP * 0.05
        return CAPSULE.push_out(self.scene, lower, lower.y + STEP_HEIGHT, CAPSULE.radius) is None

    def _room_near(self, position: Vec3) -> Vec3:
        pushed = CAPSULE.push_out(self.scene, position, position.y + STEP_HEIGHT, CAPSULE.radius)
        if pushed is not None:
            return pushed[0]
        for distance in (0.2, 0.35, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0):
            around = [Vec3(math.sin(eighth * math.pi / 4), 0.0, math.cos(eighth * math.pi / 4)) for eighth in range(8)]
            for direction in (*around, UP):
                place, chest = position + direction * distance, UP * (CAPSULE.height / 2)
                # The ray starts a little way out, so that the faces of a thin wall around `position` don't count.
                through_a_wall = distance < 2.0 and self.scene.sweep(position + chest + direction * 0.15, place + chest)
                if not through_a_wall and self.fits(place):
                    return place
        return position


def _strides(travel: Vec3) -> list[Vec3]:
    count = math.ceil(travel.length() / LONGEST_STRIDE)
    return [travel / count] * count if count > 1 else [travel]
