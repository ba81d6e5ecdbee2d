"""Quaternions as rotations, in plain floats.

A rotation by `angle` about a unit `axis` is the quaternion

    (x, y, z) = axis sin(angle / 2),    w = cos(angle / 2).

- Angles are in radians.
- q and -q are the same rotation.
- The product `a * b` applies `b` first, and then `a`.
- A quaternion whose length is not 1 stands for the same rotation as its normalised form. Zero is not a rotation.

The camera needs five things from this file: `Quat.from_axis_angle`, the product, `Quat.rotate`, `slerp` and
`quat_to_matrix`. Read those first.

Listing and equation numbers are those of Nick Bobick, "Rotating Objects Using Quaternions" (Game Developer, 1998).
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.vec3 import X_AXIS, Y_AXIS, Z_AXIS, Vec3, VectorLike, is_number

# How far a matrix may be from a true rotation. This allows for float32 and for entries typed to four decimal places.
MATRIX_TOLERANCE = 1e-4

# For an angle x below this many radians, sin(x) and x are the same float.
TINY_ARC = 1e-8

# A length between these two is safe to divide by: it is well inside the range of a float.
SMALLEST_SAFE_LENGTH = 1e-300
LARGEST_SAFE_LENGTH = 1e300


class Quat(NamedTuple):
    """The immutable quaternion xi + yj + zk + w, which can be indexed and unpacked like a tuple.

    `+` and `-` take another Quat, and `*` takes a Quat or a number. Anything else raises TypeError.
    """

    x: float
    y: float
    z: float
    w: float

    @staticmethod
    def from_axis_angle(axis: VectorLike, angle: float) -> Quat:
        """The unit quaternion for a rotation by `angle` radians about `axis` (Eq. 4).

        The rotation is anticlockwise, seen from the tip of the axis. The axis may have any length except 0.
        """
        x, y, z = unit(axis, "axis")
        half = finite(angle, "angle") / 2  # q v q⁻¹ uses q twice, and each use rotates by half
        sine = math.sin(half)
        return Quat(x * sine, y * sine, z * sine, math.cos(half))

    def to_axis_angle(self) -> tuple[Vec3, float]:
        """The unit axis of this rotation, and its angle from 0 to π. If the angle is 0, the axis is +X."""
        q = self.normalised()
        x, y, z, w = -q if q.w < 0 else q  # of q and -q, the one with w ≥ 0 has the smaller angle
        sine = math.hypot(x, y, z)
        if sine == 0:
            return X_AXIS, 0.0
        axis = Vec3(*unit((x, y, z), "axis"))
        angle = 2 * math.atan2(sine, w)  # 2 acos(w) is equal, but loses small angles
        return axis, angle

    def __mul__(self, other: Quat | float) -> Quat:  # type: ignore[override]
        """Hamilton's product: the rotation `other`, followed by this one. A number scales all four components.

        To derive it, multiply out (xi + yj + zk + w)(ox i + oy j + oz k + ow), and collect the sixteen terms with

            i² = j² = k² = -1,    ij = k = -ji,    jk = i = -kj,    ki = j = -ik.
        """
        if not isinstance(other, Quat):
            return self._scaled(other)
        x, y, z, w = self
        ox, oy, oz, ow = other
        return _finite_quat(
            w * ox + x * ow + y * oz - z * oy,
            w * oy + y * ow + z * ox - x * oz,
            w * oz + z * ow + x * oy - y * ox,
            w * ow - x * ox - y * oy - z * oz,
        )

    def rotate(self, v: VectorLike) -> Vec3:
        """The vector `v` after this rotation. Its length does not change.

        The result is q v q⁻¹ (Eq. 3), where v is read as a quaternion with w = 0. Write a unit q as (u, w), with
        u = (x, y, z). Multiplying out, and using w² + u·u = 1, gives

            q v q⁻¹ = v + 2w (u × v) + 2 u × (u × v)
                    = v + w c + u × c,    where c = 2 u × v.
        """
        x, y, z, w = _unit_components(self)
        vx, vy, vz = finite_vector(v, "vector")

        cx = 2 * (y * vz - z * vy)  # c = 2 u × v
        cy = 2 * (z * vx - x * vz)
        cz = 2 * (x * vy - y * vx)

        rotated_x = vx + w * cx + y * cz - z * cy  # v + w c + u × c
        rotated_y = vy + w * cy + z * cx - x * cz
        rotated_z = vz + w * cz + x * cy - y * cx
        return Vec3(rotated_x, rotated_y, rotated_z)

    def conjugate(self) -> Quat:
        """The opposite rotation: the same angle about the reversed axis. For a unit quaternion it is the inverse."""
        return _finite_quat(-self.x, -self.y, -self.z, self.w)

    def inverse(self) -> Quat:
        """The quaternion q⁻¹ for which q q⁻¹ = q⁻¹ q = IDENTITY. It is the conjugate divided by the squared length."""
        return self.normalised().conjugate() * (1 / self.norm())

    def dot(self, other: Quat) -> float:
        """The dot product. For unit quaternions it is the cosine of the arc between them.

        That arc lies on the sphere of unit quaternions, and is half the angle of the rotation from one to the other.
        """
        product = self.x * other.x + self.y * other.y + self.z * other.z + self.w * other.w
        return finite(product, "dot product")

    def angle_to(self, other: Quat) -> float:
        """The angle of the smallest rotation from this orientation to `other`, from 0 to π."""
        x, y, z, w = self.normalised().conjugate() * other.normalised()
        return 2 * math.atan2(math.hypot(x, y, z), abs(w))

    def norm(self) -> float:
        """The length, √(x² + y² + z² + w²). The article's N(q) is its square."""
        return finite(math.hypot(*self), "quaternion's length")

    def normalised(self) -> Quat:
        """The same rotation at length 1. A zero quaternion raises ValueError."""
        return Quat(*_unit_components(self))

    def normalized(self) -> Quat:
        """The American spelling of `normalised`."""
        return self.normalised()

    def __neg__(self) -> Quat:
        """The same rotation, on the opposite side of the sphere of unit quaternions. This is not the inverse."""
        return _finite_quat(-self.x, -self.y, -self.z, -self.w)

    def __add__(self, other: Quat) -> Quat:  # type: ignore[override]
        if not isinstance(other, Quat):
            raise TypeError(f"only a Quat can be added to a Quat, not {other!r}")
        return _finite_quat(self.x + other.x, self.y + other.y, self.z + other.z, self.w + other.w)

    def __radd__(self, other: object) -> NoReturn:
        """Refuse `tuple + Quat`, which Python would otherwise join into one longer tuple."""
        raise TypeError(f"a Quat can only be added to a Quat, not to {other!r}")

    def __sub__(self, other: Quat) -> Quat:
        if not isinstance(other, Quat):
            raise TypeError(f"only a Quat can be subtracted from a Quat, not {other!r}")
        return _finite_quat(self.x - other.x, self.y - other.y, self.z - other.z, self.w - other.w)

    def __rmul__(self, scale: float) -> Quat:  # type: ignore[override]
        return self._scaled(scale)

    def __truediv__(self, divisor: float) -> Quat:
        """Divide each component by a number. To divide by a quaternion, multiply by its inverse."""
        if not is_number(divisor):
            raise TypeError(f"a Quat can only be divided by a number, not by {divisor!r}: see inverse()")
        divisor = float(divisor)
        return _finite_quat(self.x / divisor, self.y / divisor, self.z / divisor, self.w / divisor)

    def _scaled(self, scale: float) -> Quat:
        if not is_number(scale):
            raise TypeError(f"a Quat can only be multiplied by a Quat or a number, not by {scale!r}: see rotate()")
        scale = float(scale)  # a numpy float32 would reduce the precision of the result
        return _finite_quat(self.x * scale, self.y * scale, self.z * scale, self.w * scale)

    @property
    def __array_priority__(self) -> float:
        """Tell numpy that a numpy number times a Quat is a Quat, and not an array."""
        return 1.0


IDENTITY = Quat(0.0, 0.0, 0.0, 1.0)
"""No rotation."""


def slerp(a: Quat, b: Quat, t: float) -> Quat:
    """Spherical linear interpolation: rotate from `a` (t = 0) to `b` (t = 1) at constant speed, the short way round.

    The result has unit length. A `t` outside 0 to 1 continues along the same arc.

    Unit quaternions are points on a sphere. The result must lie in the plane of a and b, at the angle t arc from a
    and (1 - t) arc from b. The law of sines then gives the weights of a and b (Eq. 9, Listing 5):

        slerp(a, b, t) = (a sin((1 - t) arc) + b sin(t arc)) / sin(arc)

    The sum in the brackets has length sin(arc), so normalising it does the division.
    """
    a = a.normalised()
    b = b.normalised()
    t = finite(t, "t")
    if a.dot(b) < 0:
        b = -b  # the same orientation, but nearer to a

    # The arc is acos(a · b), but acos loses digits when a and b are close. These two lengths do not.
    chord = math.dist(a, b)  # 2 sin(arc / 2)
    diagonal = (a + b).norm()  # 2 cos(arc / 2)
    arc = 2 * math.atan2(chord, diagonal)

    if arc < TINY_ARC:
        return (a + (b - a) * t).normalised()  # the arc is its own chord, and sin(arc) may be 0
    return (a * math.sin((1 - t) * arc) + b * math.sin(t * arc)).normalised()


def quat_to_matrix(q: Quat) -> NDArray[np.float32]:
    """The rotation `q` as a 4x4 matrix: 16 floats, column by column, ready for glLoadMatrixf (Listing 2).

    The columns of a rotation matrix are the rotated x, y and z axes. To derive them, put (1, 0, 0), (0, 1, 0) and
    (0, 0, 1) into the formula of `Quat.rotate`.
    """
    x, y, z, w = unit(q, "quaternion")
    x_column = (1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y), 0.0)
    y_column = (2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x), 0.0)
    z_column = (2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y), 0.0)
    translation = (0.0, 0.0, 0.0, 1.0)
    return np.array((*x_column, *y_column, *z_column, *translation), dtype=np.float32)


def matrix_to_quat(m: ArrayLike) -> Quat:
    """The unit quaternion, with w ≥ 0, for the rotation in a matrix (Listing 1).

    Sixteen flat numbers are read column by column, as `quat_to_matrix` writes them. A nested 4x4 or 3x3 matrix is
    read as it is printed: m[row][column]. A translation is ignored. Scale, shear or a reflection raises ValueError.

    Sums and differences of the entries in `quat_to_matrix` give every product of two components. For example,
    m21 - m12 = 4wx, and 1 + m00 + m11 + m22 = 4ww. These products make four multiples of q.
    """
    x_column, y_column, z_column = _rotation_columns(m)
    m00, m10, m20 = x_column
    m01, m11, m21 = y_column
    m02, m12, m22 = z_column
    multiples = (
        Quat(1 + m00 - m11 - m22, m01 + m10, m02 + m20, m21 - m12),  # 4x q
        Quat(m01 + m10, 1 - m00 + m11 - m22, m12 + m21, m02 - m20),  # 4y q
        Quat(m02 + m20, m12 + m21, 1 - m00 - m11 + m22, m10 - m01),  # 4z q
        Quat(m21 - m12, m02 - m20, m10 - m01, 1 + m00 + m11 + m22),  # 4w q
    )
    q = max(multiples, key=Quat.norm).normalised()  # some may be nearly zero, so use the longest
    return -q if q.w < 0 else q


def euler_to_quat(roll: float, pitch: float, yaw: float) -> Quat:
    """Roll about x, then pitch about y, then yaw about z, all in radians and about fixed axes (Eq. 5, Listing 3).

    These are the article's axes. The game's own yaw and pitch are in game.maths.directions.
    """
    about_x = Quat.from_axis_angle(X_AXIS, roll)
    about_y = Quat.from_axis_angle(Y_AXIS, pitch)
    about_z = Quat.from_axis_angle(Z_AXIS, yaw)
    return about_z * about_y * about_x


# The rest of this file checks input. It reports a NaN where it first appears, and not frames later as a black screen.


def finite(number: float, name: str) -> float:
    """`number` as a plain float. NaN or infinity raises a ValueError, whose message calls the number `name`."""
    if not math.isfinite(number):
        raise ValueError(f"the {name} is {number}: it must be finite, not NaN or infinite")
    return float(number)


def finite_vector(v: VectorLike, name: str) -> tuple[float, float, float]:
    """`v` as three plain floats. NaN or infinity raises a ValueError, whose message calls the vector `name`."""
    x, y, z = v
    if not (math.isfinite(x) and math.isfinite(y) and math.isfinite(z)):
        raise ValueError(f"the {name} ({x}, {y}, {z}) must be finite, not NaN or infinite")
    return float(x), float(y), float(z)


def unit(components: VectorLike, name: str) -> list[float]:
    """A vector or a quaternion scaled to length 1. Zero, NaN or infinity raises a ValueError that mentions `name`."""
    values = list(map(float, components))
    length = math.hypot(*values)
    if SMALLEST_SAFE_LENGTH < length < LARGEST_SAFE_LENGTH:
        return [value / length for value in values]

    # The length is zero, or not finite, or too extreme to trust. Divide by the largest component and try again.
    sizes = [abs(finite(value, f"{name}'s component")) for value in values]
    largest = max(sizes, default=0.0)
    if largest == 0:
        raise ValueError(f"the {name} is zero, so it cannot be scaled to unit length")
    return unit([value / largest for value in values], name)


def _unit_components(q: Quat) -> Sequence[float]:
    """`unit` for a quaternion. Written out, it takes half the time, and a frame calls it about 25 times."""
    x, y, z, w = q
    length = math.hypot(x, y, z, w)
    if SMALLEST_SAFE_LENGTH < length < LARGEST_SAFE_LENGTH:
        return float(x) / length, float(y) / length, float(z) / length, float(w) / length
    return unit(q, "quaternion")


def _finite_quat(x: float, y: float, z: float, w: float) -> Quat:
    if not (math.isfinite(x) and math.isfinite(y) and math.isfinite(z) and math.isfinite(w)):
        raise ValueError(f"the quaternion ({x}, {y}, {z}, {w}) must be finite, not NaN or infinite")
    return Quat(x, y, z, w)


def _rotation_columns(m: ArrayLike) -> tuple[Vec3, Vec3, Vec3]:
    """The three columns of a rotation matrix. Any other matrix raises a ValueError that says what is wrong with it."""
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
