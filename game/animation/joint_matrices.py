"""Conversions between quaternions and matrices, for many joints at once.

Each entry of a rotation matrix is a weighted sum of products of two quaternion components. So a whole array of
quaternions is converted by forming those products, and multiplying them by one constant table of weights. This matters
because each numpy call has a fixed cost, which for a few dozen joints is larger than the cost of the arithmetic.
"""

from __future__ import annotations

from itertools import product

import numpy as np

from game.maths import batch
from game.maths.batch import Floats

# From the 16 products of two quaternion components to the 16 entries of a 4x4 matrix, whose last row and column are 0.
_ROTATION_TABLE = np.pad(batch.MATRIX_TABLE.reshape(16, 3, 3), ((0, 0), (0, 1), (0, 1))).reshape(16, 16)

# The reverse: a rotation's nine entries, and the fact that the quaternion's length is 1, determine the products.
_PRODUCTS_TABLE = np.linalg.pinv(np.column_stack([batch.MATRIX_TABLE, np.identity(4).ravel()]))

# A joint is described by 11 numbers: translation (0 to 2), quaternion (3 to 6), scale (7 to 9) and a constant 1 (10).
# The constant lets the translation be written as products too.
_ONE = 10
_IDENTITY_JOINT = np.array([0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 1.0])
_QUATERNION_PAIRS = list(product(range(3, 7), repeat=2))
_LAST_COLUMN_PAIRS = [(0, _ONE), (1, _ONE), (2, _ONE), (_ONE, _ONE)]
_FIRST_FACTORS, _SECOND_FACTORS = np.transpose(_QUATERNION_PAIRS + _LAST_COLUMN_PAIRS).copy()
_LOCAL_TABLE = np.vstack([_ROTATION_TABLE, np.identity(16)[3::4]])  # from those 20 products to the 16 entries
_SCALE_OF_ENTRY = np.tile([7, 8, 9, _ONE], 4)  # each of the first three columns is multiplied by one of the scales

_TINY_LENGTH = 1e-300  # avoids dividing by zero when a joint has a scale of 0


def local_matrices(posture: Floats) -> Floats:
    """Return each joint's matrix relative to its parent, followed by one identity matrix.

    `posture` has shape (..., joints, 10), and the result has shape (..., joints + 1, 4, 4).
    """
    joint_count = posture.shape[-2]
    rows = np.empty((*posture.shape[:-2], joint_count + 1, 11))
    rows[...] = _IDENTITY_JOINT
    rows[..., :-1, :_ONE] = posture
    numbers = rows.reshape(-1, 11).T.copy()  # one row for each of the 11 numbers, so that `take` copies whole rows
    products = numbers.take(_FIRST_FACTORS, axis=0) * numbers.take(_SECOND_FACTORS, axis=0)
    entries: Floats = products.T @ _LOCAL_TABLE
    entries *= numbers.take(_SCALE_OF_ENTRY, axis=0).T
    return entries.reshape(*rows.shape[:-1], 4, 4)


def quats_to_matrices(quats: Floats) -> Floats:
    """Convert unit quaternions of shape (..., 4) to matrices of shape (..., 4, 4).

    Unlike `batch.to_matrices`, this does not check its input, because the checks cost more than the arithmetic.
    """
    products = (quats[..., :, None] * quats[..., None, :]).reshape(-1, 16)
    matrices: Floats = (products @ _ROTATION_TABLE).reshape(*quats.shape[:-1], 4, 4)
    matrices[..., 3, 3] = 1.0
    return matrices


def matrices_to_quats(matrices: Floats) -> Floats:
    """Convert rotation matrices of shape (n, 3, 3) to unit quaternions of shape (n, 4). Columns may be scaled."""
    count = len(matrices)
    column_lengths = np.linalg.norm(matrices, axis=1, keepdims=True)
    rotations = matrices / np.maximum(column_lengths, _TINY_LENGTH)
    entries = np.column_stack([rotations.reshape(-1, 9), np.ones(count)])
    products = (entries @ _PRODUCTS_TABLE).reshape(-1, 4, 4)
    # `products` is q qᵀ, so each of its rows is a multiple of q. The longest row has the least rounding error.
    longest_rows = products.diagonal(axis1=1, axis2=2).argmax(axis=1)
    return batch.normalise(products[np.arange(count), longest_rows])
