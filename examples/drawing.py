"""The window and the ordinary OpenGL that three examples share. There is no camera code here.

To start a game of your own, install slerpcam, and copy the examples' folder.
"""

import math
import sys
from collections.abc import Sequence
from functools import lru_cache
from itertools import permutations, product
from pathlib import Path
from typing import NamedTuple

PROJECT = Path(__file__).resolve().parent.parent
if (PROJECT / "run_demo.py").exists():  # in slerpcam's own folder, install what is missing
    sys.path.insert(0, str(PROJECT))
    import bootstrap

    bootstrap.enter_environment(sys.argv[0])

import pyglet
from OpenGL import GL
from PIL import Image, ImageDraw, ImageFont

from slerpcam import Quat, Vec3, View, quat_to_matrix

pyglet.options.shadow_window = False  # pyglet's hidden extra window would need OpenGL 3
pyglet.options.dpi_scaling = "stretch"  # keep the window at full size on a Retina screen
from pyglet.window import NoSuchConfigException, key

AXES = (Vec3(1, 0, 0), Vec3(0, 1, 0), Vec3(0, 0, 1))
SKY_COLOUR = (0.76, 0.86, 0.95, 1.0)
TO_THE_SUN = Vec3(0.45, 0.8, -0.3)
RADIANS_PER_PIXEL = 0.003  # of mouse movement


class Box(NamedTuple):
    """A box along the axes. Its colour is red, green and blue in hexadecimal, as on a web page."""

    colour: str
    centre: Sequence[float]
    size: Sequence[float]  # width, height and depth, in metres

    def faces(self) -> list[tuple[Vec3, list[Vec3]]]:
        """The normal and the four corners of each face."""
        width, height, depth = self.size
        faces = []
        for u, v in permutations(AXES, 2):  # each ordered pair of axes is a face
            normal = u.cross(v)
            corners = []
            for corner in (u + v, v - u, -u - v, u - v):
                x, y, z = (normal + corner) / 2  # a corner of a cube of side 1
                corners.append(Vec3(x * width, y * height, z * depth) + self.centre)
            faces.append((normal, corners))
        return faces


class Window(pyglet.window.Window):
    """An OpenGL 2.1 window. A click captures the mouse, and Esc quits."""

    def __init__(self, title: str) -> None:
        opengl = {"major_version": 2, "minor_version": 1, "double_buffer": True}
        opengl.update(depth_size=24, stencil_size=8)
        try:
            smooth = pyglet.gl.Config(**opengl, sample_buffers=1, samples=4)
            super().__init__(1024, 576, title, config=smooth)
        except NoSuchConfigException:
            super().__init__(1024, 576, title, config=pyglet.gl.Config(**opengl))
        self.has_the_mouse = False
        self.held = key.KeyStateHandler()  # held[key.A] is True while A is down
        self.push_handlers(self.held)
        set_up_opengl()

    def on_look(self, right: float, up: float) -> None:
        """The mouse has moved by these angles, in radians. Each example overrides this."""

    def on_mouse_press(self, x: int, y: int, button: int, modifiers: int) -> None:
        """Capture the mouse. pyglet calls this."""
        self.has_the_mouse = True
        self.set_exclusive_mouse(True)

    def on_mouse_motion(self, x: int, y: int, dx: int, dy: int) -> None:
        """Convert pixels to radians. pyglet calls this."""
        if self.has_the_mouse:
            self.on_look(dx * RADIANS_PER_PIXEL, dy * RADIANS_PER_PIXEL)

    def key_axis(self, positive: int, negative: int) -> int:
        """1 if only the first key is held, -1 if only the second is, and otherwise 0."""
        return int(self.held[positive]) - int(self.held[negative])

    def begin_frame(self, view: View) -> None:
        """Clear the picture, and give the camera's two matrices to OpenGL."""
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT | GL.GL_STENCIL_BUFFER_BIT)
        GL.glMatrixMode(GL.GL_PROJECTION)
        GL.glLoadMatrixf(view.projection(self.aspect_ratio))
        GL.glMatrixMode(GL.GL_MODELVIEW)
        GL.glLoadMatrixf(view.matrix())
        GL.glLightfv(GL.GL_LIGHT0, GL.GL_POSITION, (*TO_THE_SUN, 0))

    def draw_text(self, text: str) -> None:
        """Write one line in the bottom left corner."""
        picture = picture_of(text, size=self.get_framebuffer_size()[1] // 26)
        GL.glPushAttrib(GL.GL_ENABLE_BIT)
        GL.glDisable(GL.GL_DEPTH_TEST)
        GL.glDisable(GL.GL_FOG)
        GL.glEnable(GL.GL_BLEND)
        GL.glWindowPos2i(12, 12)
        GL.glDrawPixels(*picture.size, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, picture.tobytes())
        GL.glPopAttrib()

    def run(self) -> None:
        """Call `on_refresh` once a frame, until the window closes."""
        pyglet.app.run()

    # pyglet's own projection matrix needs OpenGL 3. These two lines switch it off.
    projection = None
    _create_projection = lambda self: None  # noqa: E731


def set_up_opengl() -> None:
    """Set the fog and the lighting, which never change."""
    for feature in (
        GL.GL_DEPTH_TEST,
        GL.GL_FOG,
        GL.GL_LIGHTING,
        GL.GL_LIGHT0,
        GL.GL_COLOR_MATERIAL,
    ):
        GL.glEnable(feature)
    GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
    GL.glClearColor(*SKY_COLOUR)
    GL.glFogfv(GL.GL_FOG_COLOR, SKY_COLOUR)
    GL.glFogi(GL.GL_FOG_MODE, GL.GL_EXP2)
    GL.glFogf(GL.GL_FOG_DENSITY, 0.025)
    GL.glLightfv(GL.GL_LIGHT0, GL.GL_DIFFUSE, (0.7, 0.66, 0.58, 1))
    GL.glLightModelfv(GL.GL_LIGHT_MODEL_AMBIENT, (0.62, 0.64, 0.7, 1))


@lru_cache(maxsize=1)
def picture_of(text: str, size: int) -> Image.Image:
    """White text on a dark strip, with its bottom row first, as OpenGL expects."""
    font = ImageFont.load_default(size)
    picture = Image.new("RGBA", (int(font.getlength(text)) + size, 2 * size), (20, 24, 32, 190))
    ImageDraw.Draw(picture).text((size // 2, size), text, "white", font, anchor="lm")
    return picture.transpose(Image.Transpose.FLIP_TOP_BOTTOM)


@lru_cache(maxsize=256)
def display_list(boxes: tuple[Box, ...]) -> int:
    """Record the OpenGL calls for some boxes once. Playing them back is far quicker than Python."""
    number: int = GL.glGenLists(1)
    GL.glNewList(number, GL.GL_COMPILE)
    GL.glBegin(GL.GL_QUADS)
    for box in boxes:
        GL.glColor3ub(*bytes.fromhex(box.colour))
        for normal, corners in box.faces():
            GL.glNormal3f(*normal)
            for corner in corners:
                GL.glVertex3f(*corner)
    GL.glEnd()
    GL.glEndList()
    return number


def draw_boxes(
    boxes: Sequence[Box], position: Sequence[float] = (0, 0, 0), rotation: Quat | None = None
) -> None:
    """Draw some boxes, rotated about the origin and then moved to `position`."""
    GL.glPushMatrix()
    GL.glTranslatef(*position)
    if rotation:
        GL.glMultMatrixf(quat_to_matrix(rotation))
    GL.glCallList(display_list(tuple(boxes)))
    GL.glPopMatrix()


@lru_cache(maxsize=1)
def chessboard() -> int:
    """The display list of a floor of 2 m tiles, which reaches 80 m from the origin."""
    number: int = GL.glGenLists(1)
    GL.glNewList(number, GL.GL_COMPILE)
    GL.glNormal3f(0, 1, 0)
    GL.glBegin(GL.GL_QUADS)
    for x, z in product(range(-80, 80, 2), repeat=2):
        GL.glColor3ub(*bytes.fromhex("7d9460" if (x + z) % 4 else "8aa06a"))
        for corner_x, corner_z in ((x, z), (x, z + 2), (x + 2, z + 2), (x + 2, z)):
            GL.glVertex3f(corner_x, 0, corner_z)
    GL.glEnd()
    GL.glEndList()
    return number


def draw_scenery(boxes: Sequence[Box], around: Vec3) -> None:
    """Draw some boxes and their shadows, on a floor that follows `around` and so seems endless."""
    GL.glPushMatrix()
    GL.glTranslatef(4 * (around.x // 4), 0, 4 * (around.z // 4))
    GL.glCallList(chessboard())
    GL.glPopMatrix()
    draw_shadows(boxes, (0, 0, 0))
    draw_boxes(boxes)


def draw_shadows(
    boxes: Sequence[Box], ground: Sequence[float], rotation: Quat | None = None
) -> None:
    """Darken the level ground on which some boxes stand, by flattening them along the sunlight."""
    slide = TO_THE_SUN / -TO_THE_SUN.y  # how far a shadow moves for each metre of height
    GL.glPushAttrib(GL.GL_ALL_ATTRIB_BITS)
    GL.glEnable(GL.GL_BLEND)
    GL.glBlendColor(0.7, 0.73, 0.82, 1)
    GL.glBlendFunc(GL.GL_ZERO, GL.GL_CONSTANT_COLOR)
    GL.glEnable(GL.GL_STENCIL_TEST)  # so that no pixel is darkened twice
    GL.glStencilFunc(GL.GL_EQUAL, 0, 255)
    GL.glStencilOp(GL.GL_KEEP, GL.GL_KEEP, GL.GL_INCR)
    GL.glPushMatrix()
    GL.glTranslatef(*ground)
    GL.glMultMatrixf((1, 0, 0, 0, slide.x, 0, slide.z, 0, 0, 0, 1, 0, 0, 0.01, 0, 1))
    draw_boxes(boxes, rotation=rotation)
    GL.glPopMatrix()
    GL.glPopAttrib()


# The character faces +Z. Each limb hangs from its own origin, so that it can swing.
BODY = [
    Box("1f9488", (0, 1.08, 0), (0.52, 0.64, 0.3)),  # shirt
    Box("d06614", (0, 1.1, -0.25), (0.38, 0.46, 0.2)),  # rucksack
    Box("c9946e", (0, 1.56, 0), (0.34, 0.34, 0.34)),  # head
    Box("5a3820", (0, 1.64, -0.04), (0.38, 0.26, 0.36)),  # hair
    Box("202020", (-0.08, 1.58, 0.17), (0.05, 0.07, 0.02)),  # eyes
    Box("202020", (0.08, 1.58, 0.17), (0.05, 0.07, 0.02)),
]
LEG = [Box("3a3f4d", (0, -0.38, 0), (0.2, 0.76, 0.24))]
ARM = [Box("c9946e", (0, -0.28, 0), (0.14, 0.62, 0.18))]
SHADOW = [
    Box("000000", (0, 0.01, 0), (0.7, 0.01, 0.5)),
    Box("000000", (0, 0.01, 0), (0.5, 0.01, 0.7)),
]


def draw_character(
    position: Vec3, facing: Quat, is_running: bool, ground: Vec3 | None = None
) -> None:
    """Draw the character with its feet at `position`, and its shadow there or at `ground`."""
    draw_shadows(SHADOW, ground or position, facing)
    draw_boxes(BODY, position, facing)
    swing = 0.7 * math.sin(11 * pyglet.clock.get_default().time()) if is_running else 0.0
    for side in (-1, 1):
        hip = position + facing.rotate((0.13 * side, 0.76, 0))
        shoulder = position + facing.rotate((0.33 * side, 1.33, 0))
        draw_boxes(LEG, hip, facing * Quat.from_axis_angle(AXES[0], swing * side))
        draw_boxes(ARM, shoulder, facing * Quat.from_axis_angle(AXES[0], -swing * side))
