"""Example 2: the mouse rotates the camera, and the keys move the character as the camera sees it.

Run `python examples/mouse_look.py`. Click, and move the mouse to look. W, A, S and D run.

In minimal.py, the camera followed the character's facing. Now the facing also depends on the
camera, because "right" means the camera's right. That is a loop, so `Game.follow` must be gentle.

Then try this:
- Set HALF_LIFE to 0.2, and hold D. The character and the camera chase each other in a circle.
- In `Game.follow`, remove the test of `forward`, and hold S.
"""

from math import atan2, pi, pow, radians

import drawing  # this comes first, because it installs the others
from pyglet.window import key

from slerpcam import Quat, Vec3, View, slerp

HALF_LIFE = 1.2  # seconds. The camera follows gently, because the keys steer by it
TURN_HALF_LIFE = 0.05  # seconds. The character rotates almost at once
LOOK_PAUSE = 1.0  # seconds for which the camera stays where the mouse put it
LOWEST_PITCH = radians(-75)
DISTANCE = 5.0  # metres from the target back to the camera
TARGET_HEIGHT = 1.5  # metres above the character's feet
RUN_SPEED = 5.0  # metres per second

RIGHT = Vec3(1, 0, 0)
UP = Vec3(0, 1, 0)
BACK = Vec3(0, 0, 1)  # a camera looks along its own -Z axis
HALF_TURN = Quat.from_axis_angle(UP, pi)  # but the character faces along its own +Z axis


def fraction(dt: float, half_life: float) -> float:
    """The t for a slerp that halves the remaining angle in each half-life."""
    return 1 - pow(0.5, dt / half_life)


def ring_of_arches() -> list[drawing.Box]:
    """Seven arches, 13 metres from the origin."""
    boxes = []
    colours = ("b02020", "d0a800", "2f8a2a", "1f9488", "1c48b0", "7a2ca0", "50565e")
    for index, colour in enumerate(colours):
        x, _, z = Quat.from_axis_angle(UP, index * 2 * pi / len(colours)).rotate(BACK * 13)
        boxes.append(drawing.Box("d8cdb4", (x - 1.5, 1.7, z), (0.7, 3.4, 0.7)))
        boxes.append(drawing.Box("d8cdb4", (x + 1.5, 1.7, z), (0.7, 3.4, 0.7)))
        boxes.append(drawing.Box(colour, (x, 3.75, z), (4.4, 0.7, 1.0)))
    return boxes


class Game(drawing.Window):
    """A character, and a camera with a separate heading and pitch."""

    title = "Mouse look"
    scenery = ring_of_arches()
    highest_pitch = radians(12)  # any higher, and the camera would go below the floor
    shows_character = True

    def __init__(self) -> None:
        super().__init__(self.title)
        self.position = Vec3(0, 0, 0)  # of the character's feet
        self.facing = Quat(0, 0, 0, 1)  # the character's rotation about the vertical axis
        self.heading = HALF_TURN  # the camera's rotation about that axis
        self.pitch = radians(-14)  # the camera's angle above the horizon
        self.seconds_since_look = LOOK_PAUSE

    def on_look(self, right: float, up: float) -> None:
        """Rotate the camera at once. A slerp here would feel like a slow mouse."""
        # The heading rotates about the world's vertical axis, and the pitch about the camera's own
        # right axis. Keeping them apart is what keeps the horizon level.
        self.heading = Quat.from_axis_angle(UP, -right) * self.heading
        self.pitch = max(LOWEST_PITCH, min(self.highest_pitch, self.pitch + up))
        self.seconds_since_look = 0.0

    def on_refresh(self, dt: float) -> None:
        """Run one frame, `dt` seconds after the last. pyglet calls this."""
        right = self.key_axis(key.D, key.A)
        forward = self.key_axis(key.W, key.S)
        is_running = right != 0 or forward != 0
        self.seconds_since_look += dt
        if is_running:
            self.move(right, forward, dt)
            self.follow(forward, dt)

        self.begin_frame(self.place_camera(dt))
        drawing.draw_scenery(self.scenery, around=self.position)
        if self.shows_character:
            drawing.draw_character(self.position, self.facing, is_running)
        self.draw_text("Click, and move the mouse to look.   W A S D: run")

    def move(self, right: int, forward: int, dt: float) -> None:
        """Run in the direction of the keys, which is given along the camera's own axes."""
        # Use only the heading. With the pitch, "forward" would lead into the floor.
        direction = self.heading.rotate(RIGHT * right - BACK * forward).normalised()
        self.step(direction * RUN_SPEED * dt)
        goal = Quat.from_axis_angle(UP, atan2(direction.x, direction.z))
        self.facing = slerp(self.facing, goal, fraction(dt, TURN_HALF_LIFE))

    def step(self, movement: Vec3) -> None:
        """Move the character. Nothing is solid yet."""
        self.position += movement

    def follow(self, forward: int, dt: float) -> None:
        """Slerp behind the running character, unless that would fight the player."""
        if self.seconds_since_look < LOOK_PAUSE:
            return
        if forward < 0:  # the character runs towards the camera, so "behind" would never be reached
            return
        self.heading = slerp(self.heading, self.facing * HALF_TURN, fraction(dt, HALF_LIFE))

    def place_camera(self, dt: float) -> View:
        """The camera's position, orientation and field of view."""
        orientation = self.heading * Quat.from_axis_angle(RIGHT, self.pitch)
        target = self.position + UP * TARGET_HEIGHT
        return View(target + orientation.rotate(BACK) * DISTANCE, orientation, radians(55))


if __name__ == "__main__":
    Game().run()
