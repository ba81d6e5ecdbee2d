"""The whole idea in one file: the character rotates at once, and the camera slerps after it.

Run `python examples/minimal.py`. W and S walk, A and D rotate, and Q makes an about-face.

Start reading at `Game.on_refresh`, which is one frame:

    keys -> the character's facing -> slerp -> the camera's pose -> view matrix -> glLoadMatrixf

Then try this:
- Set HALF_LIFE to 1, then to 0.01, and press Q. Which would you rather play?
- Set the angle of TILT to -90 degrees. Looking straight down needs no special case.
- In `load_view_matrix`, change `heading * TILT` to `TILT * heading`. Press A and watch the horizon.
"""

import sys
from itertools import permutations, product
from math import radians
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
import bootstrap

bootstrap.enter_environment(__file__)  # the first run installs what is missing into .venv

import pyglet
from OpenGL import GL

from game.quat import IDENTITY, Quat, quat_to_matrix, slerp
from game.vec3 import UP, X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3, VectorLike

pyglet.options.shadow_window = False  # pyglet's hidden extra window would need OpenGL 3
pyglet.options.dpi_scaling = "stretch"  # keep the window at full size on a Retina screen
from pyglet.window import NoSuchConfigException, Window, key

HALF_LIFE = 0.3  # seconds for the camera to cover half of the remaining angle
DISTANCE = 5.5  # metres from the target back to the camera
TARGET_HEIGHT = 1.4  # metres from the character's feet up to the point that the camera looks at
TILT = Quat.from_axis_angle(X_AXIS, radians(-12))  # the camera looks down a little
WALK_SPEED = 4.0  # metres per second
TURN_SPEED = radians(140)  # radians per second
FORWARD = -Z_AXIS  # before any rotation, the character and the camera both face this way


def follow(heading: Quat, facing: Quat, dt: float) -> Quat:
    """The camera's heading `dt` seconds later: part of the way to the character's facing.

    The remaining angle halves every HALF_LIFE seconds, so after `dt` seconds the fraction
    0.5 ** (dt / HALF_LIFE) of it remains. Unlike a fixed t, this works at any frame rate.
    """
    t = 1 - 0.5 ** (dt / HALF_LIFE)
    return slerp(heading, facing, t)


def load_view_matrix(heading: Quat, target: Vec3) -> None:
    """Place the camera behind `target`, and give its view matrix to OpenGL."""
    # The camera's pose is an orientation and a position.
    orientation = heading * TILT  # read from right to left: first the tilt, then the heading
    position = target - orientation.rotate(FORWARD) * DISTANCE

    # OpenGL always draws from the origin, so we move the world by the inverse of that pose.
    # With R for the orientation, a point p goes to R⁻¹ (p - position) = R⁻¹ p - R⁻¹ position.
    inverse_rotation = orientation.conjugate()
    view_matrix = quat_to_matrix(inverse_rotation)  # 16 floats, column by column
    view_matrix[12:15] = -inverse_rotation.rotate(position)  # the last column is the translation

    # This is where the quaternion reaches OpenGL. Every vertex that is drawn from now on is
    # multiplied by this matrix, and so is seen from the camera.
    GL.glLoadMatrixf(view_matrix)


class Game(Window):
    """A window with a character in it, and a camera that follows the character."""

    def __init__(self, config: pyglet.gl.Config) -> None:
        super().__init__(1024, 576, "slerp", config=config)
        self.position = ZERO  # of the character's feet
        self.facing = IDENTITY  # the character's rotation about the vertical axis
        self.heading = IDENTITY  # the camera's rotation about that axis, which lags behind
        self.held = key.KeyStateHandler()  # held[key.A] is True while A is down
        self.push_handlers(self.held)

    def on_refresh(self, dt: float) -> None:
        """Run one frame, `dt` seconds after the last. pyglet calls this."""
        # 1. The keys move the character.
        angle = self.key_axis(key.A, key.D) * TURN_SPEED * dt
        distance = self.key_axis(key.W, key.S) * WALK_SPEED * dt
        self.facing = Quat.from_axis_angle(UP, angle) * self.facing
        self.position += self.facing.rotate(FORWARD) * distance

        # 2. The camera slerps towards the direction that the character faces.
        self.heading = follow(self.heading, self.facing, dt)

        # 3. The camera becomes a matrix, which goes to glLoadMatrixf.
        load_view_matrix(self.heading, target=self.position + UP * TARGET_HEIGHT)

        # 4. OpenGL draws the scene through that matrix.
        draw_scene(self.position, self.facing)

    def on_key_press(self, symbol: int, modifiers: int) -> None:
        """Make an about-face when Q goes down. pyglet calls this."""
        if symbol == key.Q:
            self.facing = Quat.from_axis_angle(UP, radians(180)) * self.facing
        super().on_key_press(symbol, modifiers)  # Esc quits

    def key_axis(self, positive: int, negative: int) -> int:
        """1 if only the first key is held, -1 if only the second is, and otherwise 0."""
        if self.held[positive] == self.held[negative]:
            return 0
        return 1 if self.held[positive] else -1

    # pyglet's own projection matrix needs OpenGL 3. These two lines switch it off.
    projection = None
    _create_projection = lambda self: None  # noqa: E731


# That is the whole camera. The rest of this file is ordinary OpenGL, which draws a scene of boxes.

SKY_COLOUR = (0.76, 0.86, 0.95, 1.0)
TOWARDS_THE_SUN = (0.25, 0.8, 0.55, 0)  # the final 0 makes it a direction, and not a position
PILLAR_COLOURS = ("b02020", "2f8a2a", "1c48b0", "7a2ca0", "50565e", "d0a800")
TILE = 2  # the width of a floor tile, in metres
FLOOR_REACH = 54  # metres from the middle of the floor to its edge


def draw_scene(position: Vec3, facing: Quat) -> None:
    """Draw the pillars, the floor and the character. The view matrix must be loaded already."""
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
    GL.glLightfv(GL.GL_LIGHT0, GL.GL_POSITION, TOWARDS_THE_SUN)
    draw_pillars()
    draw_floor(position)
    draw_character(position, facing)


def draw_pillars() -> None:
    """Draw six pillars in a ring, 11 metres from the origin."""
    for index, colour in enumerate(PILLAR_COLOURS):
        rotation = Quat.from_axis_angle(UP, radians(30 + 60 * index))
        x, _, z = rotation.rotate(FORWARD * 11)
        draw_box(colour, (x, 1.8, z), (1, 3.6, 1))  # shaft
        draw_box("b8b0a0", (x, 0.15, z), (1.5, 0.3, 1.5))  # base
        draw_box("b8b0a0", (x, 3.75, z), (1.5, 0.3, 1.5))  # top


def draw_floor(position: Vec3) -> None:
    """Draw a chessboard around `position`. It moves two tiles at a time, so it seems endless."""
    period = 2 * TILE
    GL.glPushMatrix()
    GL.glTranslatef(period * (position.x // period), 0, period * (position.z // period))
    GL.glRotatef(-90, *X_AXIS)  # OpenGL's rectangles are upright, so lay them flat
    GL.glNormal3f(*Z_AXIS)
    for x, y in product(range(-FLOOR_REACH, FLOOR_REACH, TILE), repeat=2):
        is_dark = (x + y) % period == 0
        set_colour("667254" if is_dark else "988d76")
        GL.glRectf(x, y, x + TILE, y + TILE)
    GL.glPopMatrix()


def draw_character(position: Vec3, facing: Quat) -> None:
    """Draw the character with its feet at `position`, rotated by `facing`."""
    GL.glPushMatrix()
    GL.glTranslatef(*position)
    GL.glMultMatrixf(quat_to_matrix(facing))  # the character is rotated by a quaternion too
    for side in (-1, 1):
        draw_box("3a3f4d", (0.13 * side, 0.38, 0), (0.2, 0.76, 0.24))  # leg
        draw_box("c9946e", (0.33 * side, 1.05, 0), (0.14, 0.62, 0.18))  # arm
        draw_box("202020", (0.08 * side, 1.6, -0.18), (0.05, 0.07, 0.02))  # eye
    draw_box("1f9488", (0, 1.08, 0), (0.52, 0.64, 0.3))  # shirt
    draw_box("d06614", (0, 1.1, 0.25), (0.38, 0.46, 0.2))  # rucksack
    draw_box("c9946e", (0, 1.58, 0), (0.36, 0.36, 0.36))  # head
    draw_box("5a3820", (0, 1.67, 0.04), (0.4, 0.28, 0.38))  # hair
    GL.glPopMatrix()


def draw_box(colour: str, centre: VectorLike, size: VectorLike) -> None:
    """Draw a box whose `size` is its width, height and depth in metres."""
    width, height, depth = size
    set_colour(colour)
    GL.glBegin(GL.GL_QUADS)
    for u, v in permutations((X_AXIS, Y_AXIS, Z_AXIS), 2):  # each ordered pair of axes is a face
        normal = u.cross(v)
        GL.glNormal3f(*normal)
        for corner in (u + v, v - u, -u - v, u - v):
            x, y, z = (normal + corner) / 2  # a corner of a cube of side 1
            vertex = Vec3(x * width, y * height, z * depth) + centre
            GL.glVertex3f(*vertex)
    GL.glEnd()


def set_colour(colour: str) -> None:
    """Choose the colour to draw in: red, green and blue in hexadecimal, as on a web page."""
    red, green, blue = bytes.fromhex(colour)
    GL.glColor3ub(red, green, blue)


def open_window() -> Game:
    """Open a window with OpenGL 2.1, and with anti-aliasing if the driver has it."""
    opengl = {"major_version": 2, "minor_version": 1, "double_buffer": True, "depth_size": 24}
    try:
        return Game(pyglet.gl.Config(**opengl, sample_buffers=1, samples=4))
    except NoSuchConfigException:
        return Game(pyglet.gl.Config(**opengl))


def set_up_opengl() -> None:
    """Set the projection, the fog and the lighting, which never change."""
    GL.glMatrixMode(GL.GL_PROJECTION)
    GL.glFrustum(-0.16, 0.16, -0.09, 0.09, 0.2, 100)  # 16 by 9 like the window, from 0.2 to 100 m
    GL.glMatrixMode(GL.GL_MODELVIEW)  # from now on, glLoadMatrixf sets the model-view matrix
    GL.glEnable(GL.GL_DEPTH_TEST)

    GL.glClearColor(*SKY_COLOUR)
    GL.glEnable(GL.GL_FOG)
    GL.glFogfv(GL.GL_FOG_COLOR, SKY_COLOUR)  # the floor fades into the sky before it ends
    GL.glFogi(GL.GL_FOG_MODE, GL.GL_EXP2)
    GL.glFogf(GL.GL_FOG_DENSITY, 0.04)

    GL.glEnable(GL.GL_LIGHTING)
    GL.glEnable(GL.GL_LIGHT0)
    GL.glEnable(GL.GL_COLOR_MATERIAL)
    GL.glLightModelfv(GL.GL_LIGHT_MODEL_AMBIENT, (0.7, 0.7, 0.73, 1))


game = open_window()
set_up_opengl()
pyglet.app.run()
