"""The whole idea in one file: the figure turns at once, and the camera slerps round after it.

Run `python examples/minimal.py`. W and S walk, A and D turn, Q turns about. Then try this:
- Set HALF_LIFE to 1, then to 0.01, and press Q. Which would you rather play?
- Set TILT's angle to -90 degrees. Looking straight down needs no special case.
- In `look`, swap `heading * TILT` for `TILT * heading`, then turn and watch the horizon.
"""

import sys
from itertools import permutations, product
from math import radians
from operator import mul
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
import bootstrap

bootstrap.enter_environment(__file__)  # the first run installs what is missing into .venv

import pyglet
from OpenGL import GL

from game.quat import IDENTITY, Quat, quat_to_matrix, slerp
from game.vec3 import UP, X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3, VectorLike

pyglet.options.shadow_window = False  # that hidden window would need OpenGL 3
pyglet.options.dpi_scaling = "stretch"  # full size on a Retina screen too
from pyglet.window import NoSuchConfigException, Window, key

HALF_LIFE = 0.3  # seconds for the camera to swing half of the way round
DISTANCE = 5.5  # metres from the figure back to the eye
TILT = Quat.from_axis_angle(X_AXIS, radians(-12))  # the camera looks a little down
WALK_SPEED, TURN_SPEED = 4.0, radians(140)  # per second
SKY = (0.76, 0.86, 0.95, 1.0)
PILLARS = ("b02020", "2f8a2a", "1c48b0", "7a2ca0", "50565e", "d0a800")  # a ring, by colour


def follow(heading: Quat, facing: Quat, dt: float) -> Quat:
    """The camera's heading `dt` seconds later: part of the way to the figure's facing."""
    t = 1 - 0.5 ** (dt / HALF_LIFE)  # unlike a fixed t, this swings alike at any frame rate
    return slerp(heading, facing, t)


def look(heading: Quat, target: Vec3) -> None:
    """OpenGL's eye never moves, so turn and shift the world by the opposite of the camera."""
    orientation = heading * TILT  # right to left: nod first, then turn
    eye = target + orientation.rotate(Z_AXIS) * DISTANCE  # -Z is forward, so +Z leads back
    GL.glLoadMatrixf(quat_to_matrix(orientation.conjugate()))  # the conjugate undoes the turn
    GL.glTranslatef(*-eye)


class Game(Window):
    position, facing = ZERO, IDENTITY  # the figure's
    heading = IDENTITY  # the camera's

    def on_refresh(self, dt: float) -> None:
        """One frame, `dt` seconds after the last: keys, figure, camera, picture."""
        turn = (held[key.A] - held[key.D]) * TURN_SPEED * dt
        step = (held[key.W] - held[key.S]) * WALK_SPEED * dt
        self.facing = Quat.from_axis_angle(UP, turn) * self.facing
        self.position += self.facing.rotate(-Z_AXIS) * step
        self.heading = follow(self.heading, self.facing, dt)
        look(self.heading, self.position + UP * 1.4)
        draw(self.position, self.facing)

    def on_key_press(self, symbol: int, modifiers: int) -> None:
        if symbol == key.Q:
            self.facing = Quat.from_axis_angle(UP, radians(180)) * self.facing
        super().on_key_press(symbol, modifiers)  # Esc quits

    projection = _create_projection = lambda *_: None  # pyglet's own matrices need OpenGL 3


def draw(position: Vec3, facing: Quat) -> None:
    """The pillars, the floor and the figure. From here down it is ordinary OpenGL."""
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
    GL.glLightfv(GL.GL_LIGHT0, GL.GL_POSITION, (0.25, 0.8, 0.55, 0))  # towards the sun
    for index, colour in enumerate(PILLARS):
        x, _, z = Quat.from_axis_angle(UP, radians(30 + 60 * index)).rotate((0, 0, -11))
        draw_box(colour, (x, 1.8, z), (1, 3.6, 1))
        for y in (0.15, 3.75):
            draw_box("b8b0a0", (x, y, z), (1.5, 0.3, 1.5))
    GL.glTranslatef(*position)
    GL.glPushMatrix()
    GL.glTranslatef(-position.x % 4, 0, -position.z % 4)  # the floor follows, two tiles at a time
    GL.glRotatef(-90, *X_AXIS)  # OpenGL's rectangles stand upright, so lay them down
    GL.glNormal3f(*Z_AXIS)
    for x, y in product(range(-54, 54, 2), repeat=2):
        GL.glColor3ub(*bytes.fromhex("988d76" if (x + y) % 4 else "667254"))
        GL.glRectf(x, y, x + 2, y + 2)
    GL.glPopMatrix()
    GL.glMultMatrixf(quat_to_matrix(facing))  # the figure turns by a quaternion too
    for side in (-1, 1):
        draw_box("3a3f4d", (0.13 * side, 0.38, 0), (0.2, 0.76, 0.24))  # leg
        draw_box("c9946e", (0.33 * side, 1.05, 0), (0.14, 0.62, 0.18))  # arm
        draw_box("202020", (0.08 * side, 1.6, -0.18), (0.05, 0.07, 0.02))  # eye
    draw_box("1f9488", (0, 1.08, 0), (0.52, 0.64, 0.3))  # shirt
    draw_box("d06614", (0, 1.1, 0.25), (0.38, 0.46, 0.2))  # rucksack
    draw_box("c9946e", (0, 1.58, 0), (0.36, 0.36, 0.36))  # head
    draw_box("5a3820", (0, 1.67, 0.04), (0.4, 0.28, 0.38))  # hair


def draw_box(colour: str, centre: VectorLike, size: VectorLike) -> None:
    """`colour` is red, green and blue in hexadecimal, as on a web page."""
    GL.glColor3ub(*bytes.fromhex(colour))
    GL.glBegin(GL.GL_QUADS)
    for u, v in permutations((X_AXIS, Y_AXIS, Z_AXIS), 2):  # six ordered pairs, six faces
        GL.glNormal3f(*(normal := u.cross(v)))
        for corner in (u + v, v - u, -u - v, u - v):
            GL.glVertex3f(*Vec3(*map(mul, normal + corner, size)) / 2 + centre)
    GL.glEnd()


opengl = {"major_version": 2, "minor_version": 1, "double_buffer": True, "depth_size": 24}
try:
    game = Game(1024, 576, "slerp", config=pyglet.gl.Config(**opengl, sample_buffers=1, samples=4))
except NoSuchConfigException:  # this driver cannot smooth edges
    game = Game(1024, 576, "slerp", config=pyglet.gl.Config(**opengl))
game.push_handlers(held := key.KeyStateHandler())
GL.glMatrixMode(GL.GL_PROJECTION)
GL.glFrustum(-0.16, 0.16, -0.09, 0.09, 0.2, 100)  # the lens: 16 by 9, like the window
GL.glMatrixMode(GL.GL_MODELVIEW)
GL.glClearColor(*SKY)
GL.glFogfv(GL.GL_FOG_COLOR, SKY)  # the floor fades into the sky before it ends
GL.glFogi(GL.GL_FOG_MODE, GL.GL_EXP2)
GL.glFogf(GL.GL_FOG_DENSITY, 0.04)
GL.glLightModelfv(GL.GL_LIGHT_MODEL_AMBIENT, (0.7, 0.7, 0.73, 1))
for feature in GL.GL_DEPTH_TEST, GL.GL_FOG, GL.GL_LIGHTING, GL.GL_LIGHT0, GL.GL_COLOR_MATERIAL:
    GL.glEnable(feature)
pyglet.app.run()
