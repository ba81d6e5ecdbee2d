"""Quaternions as rotations, in plain floats.

A turn by `angle` about a unit `axis` is the quaternion (axis sin(angle / 2), cos(angle / 2)), stored as x, y, z, w.
q and -q are the same rotation, `a * b` applies `b` first, and angles are in radians.
Listing and equation numbers are those of Nick Bobick, "Rotating Objects Using Quaternions" (Game Developer, 1998).
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, Vec3, VectorLike

MATRIX_TOLERANCE = 1e-4  # forgives float32 and entries typed to four places, but no scale that could be seen
TINY_ARC = 1e-8  # below this, sin(x) and x are the same float


class Quat(NamedTuple):
    """The immutable number xi + yj + zk + w. It unpacks like a tuple, but `+` and `*` are arithmetic."""

    x: float
    y: float
    z: float
    w: float

    @staticmethod
    def from_axis_angle(axis: VectorLike, angle: float) -> Quat:
        """A turn by `angle`, anticlockwise seen from the tip of `axis`, which may have any length but 0 (Eq. 4)."""
        x, y, z = unit(axis, "axis")
        half = finite(angle, "angle") / 2  # q v q⁻¹ uses q twice, and each does half of the turn
        sine = math.sin(half)
        return Quat(x * sine, y * sine, z * sine, math.cos(half))

    def to_axis_angle(self) -> tuple[Vec3, float]:
        """The unit axis and the angle, from 0 to π. With no turn any axis would do, and +X is given."""
        q = self.normalised()
        x, y, z, w = -q if q.w < 0 else q
        sine = math.hypot(x, y, z)
        if sine == 0:
            return X_AXIS, 0.0
        return Vec3(*unit((x, y, z), "axis")), 2 * math.atan2(sine, w)  # acos(w) would lose small angles

    def rotate(self, v: VectorLike) -> Vec3:
        """`v` turned by this rotation, at the same length: q v q⁻¹ (Eq. 3), multiplied out."""
        x, y, z, w = unit(self, "quaternion")
        vx, vy, vz = finite_vector(v, "vector")
        # With u = (x, y, z) and c = 2 cross(u, v), the result is v + w c + cross(u, c).
        cx, cy, cz = 2 * (y * vz - z * vy), 2 * (z * vx - x * vz), 2 * (x * vy - y * vx)
        return Vec3(vx + w * cx + y * cz - z * cy, vy + w * cy + z * cx - x * cz, vz + w * cz + x * cy - y * cx)

    def angle_to(self, other: Quat) -> float:
        """The smallest turn that takes this orientation to `other`, from 0 to π."""
        x, y, z, w = self.normalised().conjugate() * other.normalised()
        return 2 * math.atan2(math.hypot(x, y, z), abs(w))

    def __mul__(self, other: Quat | float) -> Quat:  # type: ignore[override]
        """Hamilton's product, which follows from i² = j² = k² = ijk = -1; or a multiple, if `other` is a number."""
        x, y, z, w = self
        if not isinstance(other, Quat):
            scale = float(other)
            return _finite_quat(x * scale, y * scale, z * scale, w * scale)
        ox, oy, oz, ow = other
        return _finite_quat(
            w * ox + x * ow + y * oz - z * oy,
            w * oy + y * ow + z * ox - x * oz,
            w * oz + z * ow + x * oy - y * ox,
            w * ow - x * ox - y * oy - z * oz,
        )

    def __rmul__(self, scale: float) -> Quat:  # type: ignore[override]
        return self * scale

    def __add__(self, other: Quat) -> Quat:  # type: ignore[override]
        return _finite_quat(self.x + other.x, self.y + other.y, self.z + other.z, self.w + other.w)

    def __sub__(self, other: Quat) -> Quat:
        return _finite_quat(self.x - other.x, self.y - other.y, self.z - other.z, self.w - other.w)

    def __neg__(self) -> Quat:
        """The same rotation, on the far side of the sphere of unit quaternions. This is not the inverse."""
        return _finite_quat(-self.x, -self.y, -self.z, -self.w)

    def dot(self, other: Quat) -> float:
        """For unit quaternions, the cosine of the arc between them. The arc is half of the turn."""
        return finite(self.x * other.x + self.y * other.y + self.z * other.z + self.w * other.w, "dot product")

    def norm(self) -> float:
        """The length. The article's N(q) is its square."""
        return finite(math.hypot(*self), "quaternion's length")

    def normalised(self) -> Quat:
        """The same rotation at length 1."""
        return Quat(*unit(self, "quaternion"))

    def normalized(self) -> Quat:
        """The American spelling."""
        return self.normalised()

    def conjugate(self) -> Quat:
        """The opposite turn. For a unit quaternion this is the inverse."""
        return _finite_quat(-self.x, -self.y, -self.z, self.w)

    def inverse(self) -> Quat:
        """The quaternion whose product with this one, on either side, is IDENTITY."""
        return self.normalised().conjugate() * (1 / self.norm())

    @property
    def __array_priority__(self) -> float:
        """Makes a numpy number times a Quat a Quat, where numpy would build an array."""
        return 1.0


IDENTITY = Quat(0.0, 0.0, 0.0, 1.0)


def slerp(a: Quat, b: Quat, t: float) -> Quat:
    """Turn from `a` (t = 0) to `b` (t = 1) at a steady speed, the short way round (Eq. 9, Listing 5).

    The result has unit length. A `t` outside 0 to 1 carries on along the same arc.
    """
    a, b, t = a.normalised(), b.normalised(), finite(t, "t")
    if a.dot(b) < 0:
        b = -b  # the same orientation, and the nearer of the two to a
    arc = 2 * math.atan2(math.dist(a, b), (a + b).norm())  # acos(a.dot(b)), but exact for close ends too
    if arc < TINY_ARC:
        return (a + (b - a) * t).normalised()  # the arc is its own chord, and sin(arc) may be 0
    # Eq. 9 divides this sum by sin(arc), which is its length.
    return (a * math.sin((1 - t) * arc) + b * math.sin(t * arc)).normalised()


def euler_to_quat(roll: float, pitch: float, yaw: float) -> Quat:
    """Roll about x, then pitch about y, then yaw about z, all fixed axes (Eq. 5, Listing 3).

    These are the article's axes. The game's own yaw and pitch are in game.maths.directions.
    """
    return Quat.from_axis_angle(Z_AXIS, yaw) * Quat.from_axis_angle(Y_AXIS, pitch) * Quat.from_axis_angle(X_AXIS, roll)


def quat_to_matrix(q: Quat) -> NDArray[np.float32]:
    """The rotation as 16 floats, column by column, ready for glLoadMatrixf (Listing 2)."""
    x, y, z, w = unit(q, "quaternion")
    # Each column is where one axis lands.
    x_column = (1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y), 0.0)
    y_column = (2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x), 0.0)
    z_column = (2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y), 0.0)
    translation = (0.0, 0.0, 0.0, 1.0)
    return np.array((*x_column, *y_column, *z_column, *translation), dtype=np.float32)


def matrix_to_quat(m: ArrayLike) -> Quat:
    """The rotation in a matrix, with w ≥ 0 (Listing 1). Any translation is ignored.

    Sixteen flat numbers are read column by column, as quat_to_matrix writes them.
    A nested 4x4 or 3x3 is read as it is printed: m[row][column].
    """
    (m00, m10, m20), (m01, m11, m21), (m02, m12, m22) = _rotation_columns(m)
    # These are q times 4x, 4y, 4z and 4w. Any of them may be nearly zero, so trust the longest.
    multiples = (
        Quat(1 + m00 - m11 - m22, m01 + m10, m02 + m20, m21 - m12),
        Quat(m01 + m10, 1 - m00 + m11 - m22, m12 + m21, m02 - m20),
        Quat(m02 + m20, m12 + m21, 1 - m00 - m11 + m22, m10 - m01),
        Quat(m21 - m12, m02 - m20, m10 - m01, 1 + m00 + m11 + m22),
    )
    q = max(multiples, key=Quat.norm).normalised()
    return -q if q.w < 0 else q


# The rest checks input, so that a NaN is reported where it first appears and not frames later as a black screen.


def finite(number: float, name: str) -> float:
    """`number` as a plain float. NaN or infinity raises a ValueError that uses `name`."""
    if not math.isfinite(number):
        raise ValueError(f"the {name} is {number}: it must be finite, not NaN or infinite")
    return float(number)


def finite_vector(v: VectorLike, name: str) -> tuple[float, float, float]:
    """Three plain floats. NaN or infinity raises a ValueError that uses `name`."""
    x, y, z = v
    if not (math.isfinite(x) and math.isfinite(y) and math.isfinite(z)):
        raise ValueError(f"the {name} ({x}, {y}, {z}) must be finite, not NaN or infinite")
    return float(x), float(y), float(z)


def unit(components: VectorLike, name: str) -> list[float]:
    """A vector or a quaternion scaled to length 1. Zero, NaN or infinity raises a ValueError that uses `name`."""
    values = [*map(float, components)]
    length = math.hypot(*values)
    if length == 1.0:
        return values
    if 1e-300 < length < 1e300:
        return [value / length for value in values]
    largest = max((abs(finite(value, f"{name}'s component")) for value in values), default=0.0)
    if largest == 0:
        raise ValueError(f"the {name} is zero, so it cannot be scaled to unit length")
    return unit([value / largest for value in values], name)  # the length itself underflowed or overflowed


def _finite_quat(x: float, y: float, z: float, w: float) -> Quat:
    if x - x + (y - y) + (z - z) + (w - w):  # 0 unless one is NaN or infinite, and quick: every product comes here
        raise ValueError(f"the quaternion ({x}, {y}, {z}, {w}) must be finite, not NaN or infinite")
    return tuple.__new__(Quat, (x, y, z, w))


def _rotation_columns(m: ArrayLike) -> tuple[Vec3, Vec3, Vec3]:
    matrix = np.asarray(m, dtype=np.float64)
    if matrix.shape == (16,):
        matrix = matrix.reshape(4, 4).T
    if matrix.shape not in ((3, 3), (4, 4)):
        raise ValueError(f"a rotation matrix is 16 flat numbers, 4x4 or 3x3, not of shape {matrix.shape}")
    if not np.isfinite(matrix).all():
        raise ValueError("the matrix is not a rotation: it holds NaN or infinity")
    if len(matrix) == 4 and math.dist(matrix[3].tolist(), (0, 0, 0, 1)) > MATRIX_TOLERANCE:
        raise ValueError("the matrix is not a rotation: its bottom row is not 0 0 0 1 (is it transposed?)")
    x, y, z = (Vec3(*column) for column in matrix[:3, :3].T.tolist())
    if any(abs(column.length() - 1) > MATRIX_TOLERANCE for column in (x, y, z)):
        raise ValueError("the matrix is not a rotation: it has scale or shear (a column is not of unit length)")
    if max(abs(x.dot(y)), abs(y.dot(z)), abs(z.dot(x))) > 2 * MATRIX_TOLERANCE:
        raise ValueError("the matrix is not a rotation: it has shear (its columns are not perpendicular)")
    if x.cross(y).dot(z) < 0:
        raise ValueError("the matrix is not a rotation: it is a mirror (its determinant is -1)")
    return x, y, z
