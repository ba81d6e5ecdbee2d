"""game.quat for many quaternions at once: numpy arrays of shape (..., 4), which broadcast against each other.

For a skeleton's few dozen rows the cost is the number of numpy calls. The product and the matrix are both sums of
products of two components, so each is one multiplication by a table of signs.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.quat import TINY_ARC, Quat

Floats: TypeAlias = NDArray[np.float64]

_BASIS = [Quat(*row) for row in np.identity(4).tolist()]  # i, j, k, 1
_PRODUCT_TABLE: Floats = np.array([a * b for a in _BASIS for b in _BASIS])
# Column n of a rotation matrix is where q v q* sends i, j or k.
MATRIX_TABLE: Floats = np.array(
    [np.transpose([(a * axis * b.conjugate())[:3] for axis in _BASIS[:3]]).ravel() for a in _BASIS for b in _BASIS]
)
_CONJUGATE_SIGNS: Floats = np.array([-1.0, -1.0, -1.0, 1.0])


def about(axis: ArrayLike, angles: Floats) -> Floats:
    """A turn about one unit axis for each of some angles."""
    return np.column_stack([np.outer(np.sin(angles / 2), _rows(axis, 3, "axis")), np.cos(angles / 2)])


def multiply(a: ArrayLike, b: ArrayLike) -> Floats:
    """Hamilton's product of each pair of rows: `b` acts first."""
    return _component_products(_rows(a, 4, "quaternions"), _rows(b, 4, "quaternions")) @ _PRODUCT_TABLE


def conjugate(q: ArrayLike) -> Floats:
    """The opposite turns."""
    return _rows(q, 4, "quaternions") * _CONJUGATE_SIGNS


def normalise(q: ArrayLike) -> Floats:
    """Each row at length 1."""
    rows = _rows(q, 4, "quaternions")
    squared = _dot(rows, rows)
    if not 1e-300 < squared.min(initial=1.0) <= squared.max(initial=1.0) < 1e300:
        largest = np.abs(rows).max(axis=-1, keepdims=True)
        if not largest.all():
            raise ValueError("a quaternion is zero, so it cannot be scaled to unit length")
        rows = rows / largest  # the squares underflowed or overflowed
        squared = _dot(rows, rows)
    return rows / np.sqrt(squared)


def rotate(q: ArrayLike, v: ArrayLike) -> Floats:
    """Vectors of shape (..., 3), each turned by its own quaternion or all by one."""
    matrices, vectors = to_matrices(q), _rows(v, 3, "vectors")
    if matrices.ndim == 2:
        return vectors @ matrices.T
    return (matrices @ vectors[..., None])[..., 0]


def slerp(a: ArrayLike, b: ArrayLike, t: ArrayLike) -> Floats:
    """Slerp each pair of rows the short way. `t` is one number, or one for each row."""
    return slerp_units(normalise(a), normalise(b), _rows(np.asarray(t)[..., None], 1, "values of t"))


def slerp_units(start: Floats, end: Floats, fraction: Floats | float) -> Floats:
    """The same with no checks, for rows of length 1. Fractions are a column."""
    end = np.where(_dot(start, end) < 0, -end, end)
    chord = end - start
    # Holding the arc just above 0 turns the weights into lerp's, so equal ends need no branch.
    arc = np.maximum(2 * np.arcsin(np.sqrt(_dot(chord, chord)) / 2), TINY_ARC)
    blend = start * np.sin((1 - fraction) * arc) + end * np.sin(fraction * arc)
    unit_blend: Floats = blend / np.sqrt(_dot(blend, blend))
    return unit_blend


def to_matrices(q: ArrayLike) -> Floats:
    """Rotation matrices of shape (..., 3, 3), indexed [row, column]."""
    rows = normalise(q)
    return (_component_products(rows, rows) @ MATRIX_TABLE).reshape(*rows.shape[:-1], 3, 3)


def trs_matrices(translations: ArrayLike, rotations: ArrayLike, scales: ArrayLike) -> Floats:
    """T R S matrices of shape (..., 4, 4), indexed [row, column]."""
    linear = to_matrices(rotations) * _rows(scales, 3, "scales")[..., None, :]
    offsets = _rows(translations, 3, "translations")
    matrices = np.zeros((*np.broadcast_shapes(linear.shape[:-2], offsets.shape[:-1]), 4, 4))
    matrices[..., :3, :3] = linear
    matrices[..., :3, 3] = offsets
    matrices[..., 3, 3] = 1.0
    return matrices


def _component_products(a: Floats, b: Floats) -> Floats:
    """All sixteen products of a component of `a` with one of `b`."""
    products = a[..., :, None] * b[..., None, :]
    return products.reshape(*products.shape[:-2], 16)


def _dot(a: Floats, b: Floats) -> Floats:
    dots: Floats = np.einsum("...i,...i->...", a, b)
    return dots[..., None]


def _rows(values: ArrayLike, width: int, name: str) -> Floats:
    rows = np.asarray(values, dtype=np.float64)
    if rows.shape[-1:] != (width,):
        raise ValueError(f"the {name} must have shape (..., {width}), not {rows.shape}")
    if not np.isfinite(rows).all():
        raise ValueError(f"the {name} must be finite, not NaN or infinite")
    return rows
