"""From positions and quaternions to the matrices that OpenGL needs.

`view_matrix` places the camera, and `gl_matrix` places an object. Both return 16 floats, column by column:

    m[0]  m[4]  m[8]   m[12]        The first three columns hold the rotated and scaled x, y and z axes.
    m[1]  m[5]  m[9]   m[13]        m[12:15] is the translation.
    m[2]  m[6]  m[10]  m[14]        The bottom row is 0 0 0 1.
    m[3]  m[7]  m[11]  m[15]

In the formulas, T is a translation, R is a rotation and S is a scale. In a product, the rightmost acts first.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.maths.functions import OURS, Functions
from game.quat import IDENTITY, MATRIX_TOLERANCE, Quat, finite_vector, matrix_to_quat, slerp, unit
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3, VectorLike

UNIT_SCALE = Vec3(1.0, 1.0, 1.0)


def view_matrix(position: VectorLike, orientation: Quat, functions: Functions = OURS) -> NDArray[np.float32]:
    """The matrix from world space to the space of a camera, as 16 floats for glLoadMatrixf.

    OpenGL always draws from the origin, looking along -Z. So instead of moving the camera, we move the whole world
    the opposite way. The camera's pose is T R, and the view matrix is its inverse, R⁻¹ T⁻¹. For a point p:

        R⁻¹ (p - position) = R⁻¹ p - R⁻¹ position

    That is the rotation R⁻¹, followed by a translation by -R⁻¹ position.

    `functions` holds `quat_to_matrix` and `rotate` from game/quat.py, or the versions that a student gave to `--use`.
    """
    inverse_rotation = orientation.conjugate()
    matrix = functions.quat_to_matrix(inverse_rotation)
    matrix[12:15] = -functions.rotate(inverse_rotation, position)
    return matrix


def gl_matrix(transform: Transform, functions: Functions = OURS) -> NDArray[np.float32]:
    """An object's model matrix T R S, from its own space to its parent's, as 16 floats for glLoadMatrixf."""
    matrix = functions.quat_to_matrix(transform.rotation)
    if transform.scale != UNIT_SCALE:
        matrix[:12] *= np.repeat(transform.scale, 4)  # each of the first three columns has its own scale
    matrix[12:15] = transform.translation
    return matrix


@dataclass(frozen=True, slots=True, init=False)
class Transform:
    """The placement of an object: first a scale, then a rotation, then a translation, as in a glTF node."""

    translation: Vec3
    rotation: Quat  # of unit length
    scale: Vec3  # along the object's own x, y and z axes

    def __init__(
        self, translation: VectorLike = ZERO, rotation: Quat = IDENTITY, scale: VectorLike = UNIT_SCALE
    ) -> None:
        # The dataclass is frozen, so ordinary assignment is refused, even here.
        object.__setattr__(self, "translation", Vec3(*finite_vector(translation, "translation")))
        object.__setattr__(self, "rotation", Quat(*unit(rotation, "quaternion")))
        object.__setattr__(self, "scale", Vec3(*finite_vector(scale, "scale")))

    def apply(self, point: VectorLike) -> Vec3:
        """Take a point from the object's own space to its parent's: scale, rotate, translate."""
        x, y, z = finite_vector(point, "point")
        scaled = Vec3(x * self.scale.x, y * self.scale.y, z * self.scale.z)
        rotated = self.rotation.rotate(scaled)
        return rotated + self.translation

    def apply_inverse(self, point: VectorLike) -> Vec3:
        """Take a point from the parent's space to the object's own, by undoing the steps of `apply` in reverse.

        A zero scale raises ValueError.
        """
        offset = Vec3(*finite_vector(point, "point")) - self.translation
        x, y, z = self.rotation.conjugate().rotate(offset)
        inverse_scale = self._inverse_scale()
        return Vec3(x * inverse_scale.x, y * inverse_scale.y, z * inverse_scale.z)

    def matrix(self) -> NDArray[np.float64]:
        """T R S as a 4x4 array, indexed [row, column].

        A child's matrix in the world is `parent.matrix() @ child.matrix()`.
        """
        x_axis = self.rotation.rotate(X_AXIS) * self.scale.x
        y_axis = self.rotation.rotate(Y_AXIS) * self.scale.y
        z_axis = self.rotation.rotate(Z_AXIS) * self.scale.z
        origin = self.translation
        return np.array(
            (
                (x_axis.x, y_axis.x, z_axis.x, origin.x),
                (x_axis.y, y_axis.y, z_axis.y, origin.y),
                (x_axis.z, y_axis.z, z_axis.z, origin.z),
                (0.0, 0.0, 0.0, 1.0),
            )
        )

    def inverse_matrix(self) -> NDArray[np.float64]:
        """S⁻¹ R⁻¹ T⁻¹ as a 4x4 array, indexed [row, column]. A zero scale raises ValueError.

        The inverse scales after it rotates, so in general it cannot be stored as a Transform.
        """
        matrix = Transform(ZERO, self.rotation.conjugate()).matrix()  # R⁻¹
        matrix[:3, :3] = np.diag(self._inverse_scale()) @ matrix[:3, :3]  # S⁻¹ R⁻¹
        matrix[:3, 3] = self.apply_inverse(ZERO)
        return matrix

    def blend(self, other: Transform, t: float) -> Transform:
        """The transform between this one (t = 0) and `other` (t = 1). It slerps the rotation and lerps the rest."""
        rotation = slerp(self.rotation, other.rotation, t)
        translation = self.translation.lerp(other.translation, t)
        scale = self.scale.lerp(other.scale, t)
        return Transform(translation, rotation, scale)

    @staticmethod
    def from_matrix(m: ArrayLike) -> Transform:
        """Decompose a 4x4 matrix indexed [row, column], or 16 flat numbers listed column by column.

        A reflection becomes a negative x scale. Shear, perspective and a zero scale raise ValueError.
        """
        matrix = np.asarray(m, dtype=np.float64)
        if matrix.shape == (16,):
            matrix = matrix.reshape(4, 4).T
        if matrix.shape != (4, 4):
            raise ValueError(f"a transform's matrix is 16 flat numbers or 4x4, not of shape {matrix.shape}")
        if not np.isfinite(matrix).all():
            raise ValueError("the matrix holds NaN or infinity")
        if math.dist(matrix[3], (0, 0, 0, 1)) > MATRIX_TOLERANCE:
            raise ValueError("the matrix's bottom row is not 0 0 0 1 (is it transposed?)")

        # Each column of R S is a unit axis times its scale, so the scales are the lengths of the columns.
        axes = matrix[:3, :3]
        scale = np.array([math.hypot(*column) for column in axes.T])
        if not scale.all():
            raise ValueError("the matrix has a zero scale, so its rotation is lost")
        is_reflection = np.linalg.det(axes / scale) < 0
        if is_reflection:
            scale[0] = -scale[0]
        translation = matrix[:3, 3]
        rotation = matrix_to_quat(axes / scale)
        return Transform(translation, rotation, scale)

    def _inverse_scale(self) -> Vec3:
        if 0 in self.scale:
            raise ValueError(f"the scale {tuple(self.scale)} has a zero in it, so the transform has no inverse")
        return Vec3(1 / self.scale.x, 1 / self.scale.y, 1 / self.scale.z)
