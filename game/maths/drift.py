"""The price of spare numbers. A rotation has three degrees of freedom, a quaternion four numbers and a matrix nine.

Rounding pushes the spare ones out of line. `Quat.normalised` mends a quaternion; a matrix needs Gram-Schmidt.
"""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.quat import Quat, finite_vector, unit
from game.vec3 import Vec3, VectorLike

_DEPENDENT = 1e-9  # what is left of a unit column, below which it points nowhere new
_STORAGE_SLACK = 1e-3  # rounding to 16-bit floats can leave three stored components this much too long


def gram_schmidt(m: ArrayLike) -> NDArray[np.float64]:
    """Make a drifted 3x3 [row, column] matrix a rotation again. The first column keeps its direction."""
    matrix = np.asarray(m, dtype=np.float64)
    if matrix.shape != (3, 3):
        raise ValueError(f"Gram-Schmidt takes a 3x3 matrix, not one of shape {matrix.shape}")
    x, y, z = (Vec3(*unit(column, "matrix column")) for column in matrix.T)
    if x.cross(y).dot(z) < _DEPENDENT:
        raise ValueError("the matrix is not a drifted rotation: it is flat or a mirror")
    y = (y - x * y.dot(x)).normalised()
    return np.array([x, y, x.cross(y)]).T  # only one direction is left for the third column


def to_three_components(q: Quat) -> Vec3:
    """The x, y, z of whichever of q and -q has w ≥ 0, at unit length. They determine w."""
    x, y, z, w = q.normalised()
    return Vec3(-x, -y, -z) if w < 0 else Vec3(x, y, z)


def from_three_components(stored: VectorLike) -> Quat:
    """Recover w from x² + y² + z² + w² = 1. Near a half turn w is near 0, and only half of its digits come back."""
    x, y, z = finite_vector(stored, "stored quaternion")
    sine = math.hypot(x, y, z)
    if sine > 1 + _STORAGE_SLACK:
        raise ValueError(f"({x}, {y}, {z}) is too long to be part of a unit quaternion")
    return Quat(x, y, z, math.sqrt(max(0.0, 1 - sine * sine))).normalised()
