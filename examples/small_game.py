"""Example 4: a small, complete game on the library. Collect every gem as quickly as you can.

Run `python examples/small_game.py`. Click, and move the mouse to look. W, A, S and D run, Space
jumps or climbs, and R starts again.

The library now does all that the earlier examples did by hand. `Game.play` is the whole of it:

    keys -> camera.steer -> hero.update -> camera.update -> a View to draw

Then try this:
- Add a box to LEVEL. It is drawn, and it is solid for both the character and the camera.
- Give CameraSettings `feelers=False`, which is a plain spring arm, and run past the pillars.
"""

from itertools import product
from math import dist

import drawing  # this comes first, because it installs the others
from drawing import Box
from pyglet.window import key

import slerpcam
from slerpcam import Quat, Vec3

UP = Vec3(0, 1, 0)
START = slerpcam.Pose((0, 0, -5), yaw=0)
REACH = 1.0  # metres from the character's middle within which a gem is collected
LOWEST = -12  # metres. Below this, the character has fallen


def island(x: int, top: float, z: int, width: int, depth: int) -> list[Box]:
    """A lawn of 2 m tiles at the height `top`, on a floating rock."""
    boxes = [
        Box("94765a", (x, top - 1.05, z), (width - 0.2, 1.5, depth - 0.2)),
        Box("7a604a", (x, top - 2.5, z), (width * 0.6, 1.4, depth * 0.6)),
    ]
    for across, along in product(range(1, width, 2), range(1, depth, 2)):
        colour = "74994c" if (across + along) % 4 else "80a656"
        centre = (x - width / 2 + across, top - 0.15, z - depth / 2 + along)
        boxes.append(Box(colour, centre, (2, 0.3, 2)))
    return boxes


BUILDINGS = [
    *(Box("d8cdb4", (5.5, 1.8, z), (0.8, 3.6, 0.8)) for z in (-3, 0, 3, 6)),  # pillars
    Box("1c48b0", (5.5, 3.85, 1.5), (1.2, 0.5, 10.6)),
    Box("b0563c", (-3, 1.1, 3), (0.6, 2.2, 6)),  # a hut, whose roof can be climbed
    Box("b0563c", (-6, 1.1, 3), (0.6, 2.2, 6)),
    Box("7c3a2a", (-4.5, 2.3, 3), (3.6, 0.2, 6)),
    Box("c8b48c", (-1.9, 0.55, 4.5), (1.6, 1.1, 1.6)),
]
LEVEL = [
    *island(0, 0, 0, 16, 20),
    *BUILDINGS,
    *island(0, 0.5, 14, 4, 4),
    *island(-6, 1.0, 14, 4, 4),
    *island(-14, 1.0, 14, 8, 8),
    Box("c8b48c", (-15, 1.5, 14), (3.6, 1, 3.6)),  # a stepped pyramid
    Box("d8cdb4", (-15, 2.5, 14), (1.8, 1, 1.8)),
]
GEMS = [(0, 1, 1), (7, 1, 1.5), (-4.5, 1, 3), (-4.5, 3.4, 2), (0, 1.5, 14), (-15, 4, 14)]
GEM = [Box("ffc020", (0, 0, 0), (0.4, 0.4, 0.4))]
ON_A_CORNER = Quat.from_axis_angle((1, 0, 1), 0.955)  # this stands a cube on one corner


def scene_of(boxes: list[Box]) -> slerpcam.Scene:
    """The boxes as solid triangles, two for each face."""
    triangles = []
    for box in boxes:
        for _, (a, b, c, d) in box.faces():
            triangles += [(a, b, c), (a, c, d)]
    return slerpcam.Scene(slerpcam.TriangleMesh(triangles))


class Game(drawing.Window):
    """The level, the character, the camera and the score."""

    def __init__(self) -> None:
        super().__init__("Gems")
        self.scene = scene_of(LEVEL)
        self.hero = slerpcam.Character(self.scene, START)
        self.camera = slerpcam.FollowCamera(slerpcam.CameraSettings(), self.scene, START)
        self.gems = list(GEMS)  # those that are still to be collected
        self.seconds = 0.0  # the player's time

    def on_refresh(self, dt: float) -> None:
        """Run one frame, `dt` seconds after the last. pyglet calls this."""
        view = self.play(dt)
        self.apply_rules(dt)
        self.draw_level(view)

    def play(self, dt: float) -> slerpcam.View:
        """Move the character by the keys, and the camera after it."""
        direction = self.camera.steer(self.key_axis(key.D, key.A), self.key_axis(key.W, key.S))
        pose = self.hero.update(direction, dt)
        return self.camera.update(pose, dt)

    def apply_rules(self, dt: float) -> None:
        """Collect the gems in reach, run the clock, and end a fall."""
        feet = self.hero.pose.position
        self.gems = [gem for gem in self.gems if dist(gem, feet + UP) > REACH]
        if self.gems:
            self.seconds += dt
        if feet.y < LOWEST:
            self.return_to_start()

    def return_to_start(self) -> None:
        """Teleport the character. Without the cut, the camera would try to travel there."""
        self.hero.place(START)
        self.camera.cut(START)

    def on_look(self, right: float, up: float) -> None:
        """The mouse has moved by these angles, in radians."""
        self.camera.look(right, up)

    def on_mouse_scroll(self, x: int, y: int, scroll_x: float, scroll_y: float) -> None:
        """Zoom. pyglet calls this."""
        self.camera.zoom(scroll_y)

    def on_key_press(self, symbol: int, modifiers: int) -> None:
        """Jump, or start again. pyglet calls this."""
        if symbol == key.SPACE:
            self.hero.jump()
        if symbol == key.R:
            self.gems = list(GEMS)
            self.seconds = 0.0
            self.return_to_start()
        super().on_key_press(symbol, modifiers)  # Esc quits

    def draw_level(self, view: slerpcam.View) -> None:
        """Draw everything, as the camera sees it."""
        self.begin_frame(view)
        drawing.draw_boxes(LEVEL)
        drawing.draw_shadows(BUILDINGS, ground=(0, 0, 0))
        for gem in self.gems:
            drawing.draw_boxes(GEM, gem, Quat.from_axis_angle(UP, 2 * self.seconds) * ON_A_CORNER)

        pose = self.hero.pose
        head = pose.position + UP * 1.5
        if dist(view.position, head) > 0.7:  # from any closer, the head would fill the picture
            ground = self.scene.reach(pose.position + UP, pose.position - UP * 100)
            facing = Quat.from_axis_angle(UP, pose.yaw)
            drawing.draw_character(pose.position, facing, pose.velocity.length() > 0.5, ground)

        if self.gems:
            score = f"{len(GEMS) - len(self.gems)} of {len(GEMS)} gems in {self.seconds:.0f} s"
            self.draw_text(f"{score}.   W A S D: run   Space: jump   Click: look")
        else:
            self.draw_text(f"You found every gem in {self.seconds:.1f} s! Press R to play again.")


if __name__ == "__main__":
    Game().run()
