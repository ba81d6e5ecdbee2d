"""Correcting numerical drift, and storing a rotation in three numbers.

A rotation has three degrees of freedom, but a quaternion has four numbers and a matrix has nine. Rounding errors make
the extra numbers inconsistent, which is called drift. `Quat.normalised` corrects a quaternion, and `gram_schmidt`
corrects a matrix.
"""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.quat import Quat, finite_vector, unit
from game.vec3 import Vec3, VectorLike

_LEAST_DETERMINANT = 1e-9  # three unit columns with a smaller determinant lie in one plane, or are a reflection
_STORAGE_TOLERANCE = 1e-3  # rounding to 16-bit floats can make three stored components this much too long


def gram_schmidt(m: ArrayLike) -> NDArray[np.float64]:
    """Make a drifted 3x3 matrix, indexed [row, column], a rotation again. The first column keeps its direction."""
    matrix = np.asarray(m, dtype=np.float64)
    if matrix.shape != (3, 3):
        raise ValueError(f"Gram-Schmidt takes a 3x3 matrix, not one of shape {matrix.shape}")
    x, y, z = (Vec3(*unit(column, "matrix column")) for column in matrix.T)
    if x.cross(y).dot(z) < _LEAST_DETERMINANT:
        raise ValueError("the matrix is not a drifted rotation: it is flat or a mirror")
    y = (y - x * y.dot(x)).normalised()
    return np.array([x, y, x.cross(y)]).T  # only one direction is left for the third column


def to_three_components(q: Quat) -> Vec3:
    """The x, y and z of the unit quaternion with w ≥ 0 that is the same rotation as `q`. They determine its w."""
    x, y, z, w = q.normalised()
    return Vec3(-x, -y, -z) if w < 0 else Vec3(x, y, z)


def from_three_components(stored: VectorLike) -> Quat:
    """The inverse of `to_three_components`. It finds w from x² + y² + z² + w² = 1.

    For a rotation near 180°, w is near 0, and only half of its digits are recovered.
    """
    x, y, z = finite_vector(stored, "stored quaternion")
    sine = math.hypot(x, y, z)
    if sine > 1 + _STORAGE_TOLERANCE:
        raise ValueError(f"({x}, {y}, {z}) is too long to be part of a unit quaternion")
    return Quat(x, y, z, math.sqrt(max(0.0, 1 - sine * sine))).normalised()
