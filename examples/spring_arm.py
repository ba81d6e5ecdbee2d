"""Example 3: a spring arm keeps the camera out of walls.

Run `python examples/spring_arm.py`. The controls are those of mouse_look.py, whose Game this file
extends. Stand near a wall and look around, or run through the low passage.

The arm is a line from the character to the camera. In each frame:

1. Find how far along the arm a small sphere can go before it touches a box.
2. If the arm is longer than that, shorten it at once. Any delay would show the inside of a wall.
3. Otherwise, let it grow back slowly. That is the spring.

Then try this:
- Set CAMERA_RADIUS to 0. The near plane now cuts holes in the walls.
- Set REGROW_HALF_LIFE to 0.001, and run past the row of pillars while you look at them.
- Notice the jump when a pillar crosses the arm. slerpcam's own camera exists to avoid that.
"""

from math import inf, radians

import mouse_look  # this comes first, because it installs the others
from drawing import Box
from mouse_look import BACK, DISTANCE, RIGHT, TARGET_HEIGHT, UP, fraction

from slerpcam import Quat, Vec3, View

CAMERA_RADIUS = 0.2  # metres. This sphere must hold the corners of the near plane
BODY_RADIUS = 0.4  # metres. It is larger, so that the arm never starts inside a wall
REGROW_HALF_LIFE = 0.3  # seconds
TOO_CLOSE = 0.6  # metres. From any closer, the character's head would fill the picture

FLOOR = Box("000000", (0, -1, 0), (1e6, 2, 1e6))  # it stops the arm, but is not drawn
WALLS = [
    Box("c8b48c", (0, 2, -3), (16, 4, 0.6)),
    Box("c8b48c", (-8, 2, 6), (0.6, 4, 18.6)),
    Box("b0563c", (-2.6, 1.2, 10), (2.8, 2.4, 6)),  # the sides and the roof of the low passage
    Box("b0563c", (2.6, 1.2, 10), (2.8, 2.4, 6)),
    Box("7c3a2a", (0, 2.6, 10), (8.6, 0.4, 6.6)),
    *(Box("d8cdb4", (7, 2, z), (0.8, 4, 0.8)) for z in range(0, 16, 3)),
    Box("1c48b0", (7, 4.25, 7.5), (1.2, 0.5, 16.6)),
]


def distance_to_box(start: Vec3, direction: Vec3, box: Box, radius: float) -> float:
    """How far a sphere can move along a unit direction before it touches the box, or infinity.

    Growing the box by the radius lets us treat the sphere as a point. The grown box is the overlap
    of three slabs, one for each axis. The ray is in the box while it is in all three of them.
    """
    last_entry = -inf
    first_exit = inf
    for axis in range(3):
        half_width = box.size[axis] / 2 + radius
        offset = box.centre[axis] - start[axis]
        if direction[axis] == 0:  # the ray is parallel to this slab: always in it, or never
            if abs(offset) >= half_width:
                return inf
            continue
        to_one_side = (offset - half_width) / direction[axis]
        to_other_side = (offset + half_width) / direction[axis]
        last_entry = max(last_entry, min(to_one_side, to_other_side))
        first_exit = min(first_exit, max(to_one_side, to_other_side))
    if last_entry >= first_exit or first_exit <= 0:  # a miss, or the box is behind the start
        return inf
    return max(0.0, last_entry)


def room_along(start: Vec3, direction: Vec3, radius: float) -> float:
    """How far a sphere can move along a unit direction before it touches anything."""
    return min(distance_to_box(start, direction, box, radius) for box in [FLOOR, *WALLS])


class Game(mouse_look.Game):
    """The game of mouse_look.py, with walls."""

    title = "Spring arm"
    scenery = WALLS
    highest_pitch = radians(60)  # the floor now stops the camera

    def __init__(self) -> None:
        super().__init__()
        self.arm_length = DISTANCE

    def place_camera(self, dt: float) -> View:
        """Put the camera at the end of the arm."""
        orientation = self.heading * Quat.from_axis_angle(RIGHT, self.pitch)
        target = self.position + UP * TARGET_HEIGHT
        backward = orientation.rotate(BACK)

        room = room_along(target, backward, CAMERA_RADIUS)
        regrown = self.arm_length + (DISTANCE - self.arm_length) * fraction(dt, REGROW_HALF_LIFE)
        self.arm_length = min(room, regrown)

        self.shows_character = self.arm_length > TOO_CLOSE
        return View(target + backward * self.arm_length, orientation, radians(55))

    def step(self, movement: Vec3) -> None:
        """Move along one axis at a time, so that the character slides along a wall."""
        for part in (Vec3(movement.x, 0, 0), Vec3(0, 0, movement.z)):
            if part.length() == 0:
                continue
            if room_along(self.position + UP, part.normalised(), BODY_RADIUS) > part.length():
                self.position += part


if __name__ == "__main__":
    Game().run()
