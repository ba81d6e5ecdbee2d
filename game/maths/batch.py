"""The functions of game.quat for many quaternions at once.

Quaternions are the rows of numpy arrays of shape (..., 4), and arguments broadcast against each other. As in
game.quat, NaN, infinity and a zero quaternion used as a rotation raise ValueError.

A skeleton has only a few dozen rows, so the cost is the number of numpy calls and not the arithmetic. Every entry of
a product, or of a rotation matrix, is a sum of products of two components. So both are computed by forming all sixteen
such products, and multiplying them by a table of signs.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.quat import LARGEST_SAFE_LENGTH, SMALLEST_SAFE_LENGTH, TINY_ARC, Quat

Floats: TypeAlias = NDArray[np.float64]

_BASIS = [Quat(*row) for row in np.identity(4).tolist()]  # i, j, k and 1


def _matrix_entries(a: Quat, b: Quat) -> Floats:
    """The matrix of v -> a v b*, as nine numbers row by row. Its columns are the results for v = i, j and k."""
    columns = [(a * axis * b.conjugate())[:3] for axis in _BASIS[:3]]
    return np.transpose(columns).ravel()


# Each table has one row for each of the sixteen pairs of components.
_PRODUCT_TABLE: Floats = np.array([a * b for a in _BASIS for b in _BASIS])
MATRIX_TABLE: Floats = np.array([_matrix_entries(a, b) for a in _BASIS for b in _BASIS])

_CONJUGATE_SIGNS: Floats = np.array([-1.0, -1.0, -1.0, 1.0])


def about(axis: ArrayLike, angles: Floats) -> Floats:
    """Rotations about one unit `axis` by n `angles`, in radians. The result has shape (n, 4)."""
    vector_parts = np.outer(np.sin(angles / 2), _rows(axis, 3, "axis"))
    scalar_parts = np.cos(angles / 2)
    return np.column_stack([vector_parts, scalar_parts])


def multiply(a: ArrayLike, b: ArrayLike) -> Floats:
    """Hamilton's product of each pair of rows. The rotation `b` acts first."""
    return _component_products(_rows(a, 4, "quaternions"), _rows(b, 4, "quaternions")) @ _PRODUCT_TABLE


def conjugate(q: ArrayLike) -> Floats:
    """The conjugate of each row, which is the opposite rotation."""
    return _rows(q, 4, "quaternions") * _CONJUGATE_SIGNS


def normalise(q: ArrayLike) -> Floats:
    """Each row scaled to length 1."""
    rows = _rows(q, 4, "quaternions")
    squared = _dot(rows, rows)
    if squared.min(initial=1.0) <= SMALLEST_SAFE_LENGTH or squared.max(initial=1.0) >= LARGEST_SAFE_LENGTH:
        # The squares may have underflowed or overflowed, so first divide each row by its largest component.
        largest = np.abs(rows).max(axis=-1, keepdims=True)
        if not largest.all():
            raise ValueError("a quaternion is zero, so it cannot be scaled to unit length")
        rows = rows / largest
        squared = _dot(rows, rows)
    return rows / np.sqrt(squared)


def rotate(q: ArrayLike, v: ArrayLike) -> Floats:
    """Rotate vectors of shape (..., 3), each by its own quaternion or all by the same one."""
    matrices = to_matrices(q)
    vectors = _rows(v, 3, "vectors")
    if matrices.ndim == 2:  # one quaternion
        return vectors @ matrices.T
    return (matrices @ vectors[..., None])[..., 0]


def slerp(a: ArrayLike, b: ArrayLike, t: ArrayLike) -> Floats:
    """Slerp between each pair of rows, the short way round. `t` is one number, or one number for each row."""
    t_column = np.asarray(t)[..., None]
    return slerp_units(normalise(a), normalise(b), _rows(t_column, 1, "values of t"))


def slerp_units(start: Floats, end: Floats, fraction: Floats | float) -> Floats:
    """`slerp` without its checks. The rows must have length 1, and `fraction` is a number or has shape (..., 1)."""
    end = np.where(_dot(start, end) < 0, -end, end)
    chord = end - start
    arc = 2 * np.arcsin(np.sqrt(_dot(chord, chord)) / 2)
    arc = np.maximum(arc, TINY_ARC)  # at a tiny arc the weights are those of lerp, so equal ends need no special case
    blend = start * np.sin((1 - fraction) * arc) + end * np.sin(fraction * arc)
    unit_blend: Floats = blend / np.sqrt(_dot(blend, blend))
    return unit_blend


def to_matrices(q: ArrayLike) -> Floats:
    """Rotation matrices of shape (..., 3, 3), indexed [row, column]."""
    rows = normalise(q)
    entries = _component_products(rows, rows) @ MATRIX_TABLE
    return entries.reshape(*rows.shape[:-1], 3, 3)


def trs_matrices(translations: ArrayLike, rotations: ArrayLike, scales: ArrayLike) -> Floats:
    """Matrices that scale, then rotate, then translate. They have shape (..., 4, 4), indexed [row, column]."""
    linear = to_matrices(rotations) * _rows(scales, 3, "scales")[..., None, :]
    offsets = _rows(translations, 3, "translations")
    batch_shape = np.broadcast_shapes(linear.shape[:-2], offsets.shape[:-1])
    matrices = np.zeros((*batch_shape, 4, 4))
    matrices[..., :3, :3] = linear
    matrices[..., :3, 3] = offsets
    matrices[..., 3, 3] = 1.0
    return matrices


def _component_products(a: Floats, b: Floats) -> Floats:
    """All sixteen products of a component of `a` with a component of `b`, with shape (..., 16)."""
    products = a[..., :, None] * b[..., None, :]
    return products.reshape(*products.shape[:-2], 16)


def _dot(a: Floats, b: Floats) -> Floats:
    """The dot product of each pair of rows, with shape (..., 1)."""
    dots: Floats = np.einsum("...i,...i->...", a, b)
    return dots[..., None]


def _rows(values: ArrayLike, width: int, name: str) -> Floats:
    """`values` as a finite array of shape (..., width). Anything else raises a ValueError that mentions `name`."""
    rows = np.asarray(values, dtype=np.float64)
    if rows.shape[-1:] != (width,):
        raise ValueError(f"the {name} must have shape (..., {width}), not {rows.shape}")
    if not np.isfinite(rows).all():
        raise ValueError(f"the {name} must be finite, not NaN or infinite")
    return rows
