"""Where the camera's quaternion reaches OpenGL: its view matrix is passed to glLoadMatrixf.

    view.orientation    the quaternion that the camera slerped          game/camera.py
          ↓
    view_matrix()       the inverse of the camera's pose, made with     game/maths/transform.py
          ↓             quat_to_matrix()                                game/quat.py
    glLoadMatrixf()     in load_view_matrix(), just below               this file
          ↓
    gl_ModelViewMatrix  multiplies every vertex                         shaders/surface.vert

Every matrix in this file is a flat array of 16 float32s in column-major order, which is the order that OpenGL expects.
"""

from __future__ import annotations

from collections.abc import Sequence

from OpenGL import GL

from game.formats.gltf.model import Floats
from game.maths.functions import OURS, Functions
from game.render.buffers import Buffers, draw_triangles
from game.render.driver import raw_glLoadMatrixf
from game.render.mesh import DrawCall
from game.render.surface_shader import SurfaceShader
from game.render.things import MeshInstance


def load_view_matrix(view_matrix: Floats) -> None:
    """Make OpenGL draw the world as the camera sees it. `view_matrix` takes world space to camera space."""
    GL.glLoadMatrixf(view_matrix)  # The camera's quaternion arrives here, as 16 numbers.


def load_model_view_matrix(view_matrix: Floats, model_matrix: Floats) -> None:
    """Do the same for one object. Its `model_matrix` first takes the object's own space to world space."""
    # numpy reads 16 column-major numbers as the transposed matrix, and (view × model)ᵀ = modelᵀ × viewᵀ.
    model_view = model_matrix.reshape(4, 4).dot(view_matrix.reshape(4, 4))
    # This is glLoadMatrixf too. It runs for every object, so it skips PyOpenGL's wrapper, which saves 0.2 ms a frame.
    raw_glLoadMatrixf(model_view.tobytes())


def load_projection_matrix(projection: Floats) -> None:
    """Set the perspective. `projection` takes camera space to clip space."""
    GL.glMatrixMode(GL.GL_PROJECTION)
    GL.glLoadMatrixf(projection)
    GL.glMatrixMode(GL.GL_MODELVIEW)  # from now on, glLoadMatrixf sets the model-view matrix again


class Surfaces:
    """Draws triangles from one point of view: the camera's, or the sun's when it draws the shadow map."""

    def __init__(self, shader: SurfaceShader, view_matrix: Floats, functions: Functions = OURS) -> None:
        self._shader = shader
        self._view_matrix = view_matrix
        self._functions = functions  # the quaternion functions that make model matrices: ours, or a student's

    def draw_scenery(self, buffers: Buffers, calls: Sequence[DrawCall]) -> None:
        """Draw triangles that never move. They are stored in world space, so they need only the view matrix."""
        if not calls:
            return
        load_view_matrix(self._view_matrix)
        buffers.bind()
        for call in calls:
            self._shader.prepare(call)
            draw_triangles(call.first_triangle, call.triangle_count)

    def draw_instance(self, instance: MeshInstance, calls: Sequence[DrawCall]) -> None:
        """Draw an object that moves, such as the character. Its model matrix also comes from quat_to_matrix."""
        if not calls:
            return
        model_matrix = instance.mesh.model_matrix(instance.transform, self._functions)
        load_model_view_matrix(self._view_matrix, model_matrix)
        instance.mesh.buffers.bind()
        if instance.light is not None:
            self._shader.replace_baked_light(instance.light)
        for call in calls:
            self._shader.prepare(call, instance.palette)
            draw_triangles(call.first_triangle, call.triangle_count)
