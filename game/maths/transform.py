"""Scale, rotation and translation kept apart, and the matrices that OpenGL wants from them."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.maths.functions import OURS, Functions
from game.quat import IDENTITY, MATRIX_TOLERANCE, Quat, finite_vector, matrix_to_quat, slerp
from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, ZERO, Vec3, VectorLike, as_vec3

UNIT_SCALE = Vec3(1.0, 1.0, 1.0)
_set = object.__setattr__  # the way to fill in a frozen object


@dataclass(frozen=True, slots=True, init=False)
class Transform:
    """Scale first, then rotate, then translate, as a glTF node does."""

    translation: Vec3
    rotation: Quat
    scale: Vec3

    def __init__(
        self, translation: VectorLike = ZERO, rotation: Quat = IDENTITY, scale: VectorLike = UNIT_SCALE
    ) -> None:
        _set(self, "translation", as_vec3(finite_vector(translation, "translation")))
        _set(self, "rotation", Quat.normalised(rotation))
        _set(self, "scale", scale if scale is UNIT_SCALE else Vec3(*finite_vector(scale, "scale")))

    @staticmethod
    def from_matrix(m: ArrayLike) -> Transform:
        """Take apart a 4x4 [row, column] matrix, or 16 flat column-major numbers.

        A mirror comes back as a negative x scale. Shear, perspective and a zero scale raise ValueError.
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
        scale = np.array([math.hypot(*column) for column in matrix[:3, :3].T])
        if not scale.all():
            raise ValueError("the matrix has a zero scale, so its rotation is lost")
        if np.linalg.det(matrix[:3, :3] / scale) < 0:
            scale[0] = -scale[0]
        return Transform(Vec3(*matrix[:3, 3]), matrix_to_quat(matrix[:3, :3] / scale), Vec3(*scale))

    def apply(self, point: VectorLike) -> Vec3:
        """From the object's own space to its parent's."""
        x, y, z = finite_vector(point, "point")
        return self.rotation.rotate((x * self.scale.x, y * self.scale.y, z * self.scale.z)) + self.translation

    def apply_inverse(self, point: VectorLike) -> Vec3:
        """Undo `apply`, last step first: translation, rotation, scale."""
        x, y, z = self.rotation.conjugate().rotate(Vec3(*finite_vector(point, "point")) - self.translation)
        shrink = self._inverse_scale()
        return Vec3(x * shrink.x, y * shrink.y, z * shrink.z)

    def matrix(self) -> NDArray[np.float64]:
        """T R S, indexed [row, column]. A child's place in the world is `parent.matrix() @ child.matrix()`."""
        (a, d, g), (b, e, h), (c, f, i) = map(self.rotation.rotate, (X_AXIS, Y_AXIS, Z_AXIS))
        (x, y, z), (sx, sy, sz) = self.translation, self.scale
        return np.array(
            (
                (a * sx, b * sy, c * sz, x),
                (d * sx, e * sy, f * sz, y),
                (g * sx, h * sy, i * sz, z),
                (0.0, 0.0, 0.0, 1.0),
            )
        )

    def inverse_matrix(self) -> NDArray[np.float64]:
        """S⁻¹ R⁻¹ T⁻¹, indexed [row, column]. It scales after it rotates, so in general it is not a Transform."""
        matrix = Transform(ZERO, self.rotation.conjugate()).matrix()
        matrix[:3, :3] = np.diag(self._inverse_scale()) @ matrix[:3, :3]  # S⁻¹ R⁻¹
        matrix[:3, 3] = self.apply_inverse(ZERO)
        return matrix

    def blend(self, other: Transform, t: float) -> Transform:
        """Between this (t = 0) and `other` (t = 1): the rotation is slerped and the rest moves in straight lines."""
        rotation = slerp(self.rotation, other.rotation, t)
        scale = self.scale if self.scale is other.scale else self.scale.lerp(other.scale, t)
        return Transform(self.translation.lerp(other.translation, t), rotation, scale)

    def _inverse_scale(self) -> Vec3:
        if 0 in self.scale:
            raise ValueError(f"the scale {tuple(self.scale)} has a zero in it, so the transform has no inverse")
        return Vec3(1 / self.scale.x, 1 / self.scale.y, 1 / self.scale.z)


class Turning(Transform):
    """The pose of a thing that never stops turning. Its rotation is only worked out if it is touched or drawn.

    `turn(t)` gives the rotation from the start of the world's last step (0) to its end (1).
    """

    _turn: tuple[Callable[[float], Quat], float]

    def __init__(self, translation: Vec3, turn: Callable[[float], Quat], t: float = 1.0) -> None:
        _set(self, "translation", translation)
        _set(self, "scale", UNIT_SCALE)
        _set(self, "_turn", (turn, t))

    @cached_property
    def rotation(self) -> Quat:
        turn, t = self._turn
        return turn(t).normalised()

    def since(self, before: Transform, t: float) -> Transform:
        """As `before.blend(self, t)`, with no need of the rotation at either end."""
        return Turning(before.translation.lerp(self.translation, t), self._turn[0], t)


def gl_matrix(transform: Transform, functions: Functions = OURS) -> NDArray[np.float32]:
    """An object's model matrix as 16 column-major floats, ready for glLoadMatrixf."""
    matrix = functions.quat_to_matrix(transform.rotation)
    if transform.scale != UNIT_SCALE:
        matrix[:12] *= np.repeat(transform.scale, 4)
    matrix[12:15] = transform.translation
    return matrix


def view_matrix(position: VectorLike, orientation: Quat, functions: Functions = OURS) -> NDArray[np.float32]:
    """The inverse of a camera's pose as 16 column-major floats: it moves the world so that the camera is at home."""
    undo_turn = orientation.conjugate()
    matrix = functions.quat_to_matrix(undo_turn)
    matrix[12:15] = -functions.rotate(undo_turn, position)
    return matrix
