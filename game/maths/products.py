"""Other ways to multiply quaternions and to transform vectors, for comparison with those in game.quat."""

from game.quat import Quat, finite, finite_vector
from game.vec3 import Vec3, VectorLike


def eight_multiply_product(a: Quat, b: Quat) -> Quat:
    """`a * b` in eight multiplications and four halvings, where the plain form has sixteen multiplications (Listing 4).

    It needs more additions instead, and on today's processors those cost as much as multiplications.
    """
    # Each of these holds two terms of one component, and two unwanted terms.
    for_x = (a.w + a.x) * (b.w + b.x)
    for_y = (a.w - a.x) * (b.y + b.z)
    for_z = (a.y + a.z) * (b.w - b.x)
    for_w = (a.z - a.y) * (b.y - b.z)
    # Half sums of these four cancel the unwanted terms and supply the missing ones.
    p = (a.x + a.z) * (b.x + b.y)
    q = (a.x - a.z) * (b.x - b.y)
    r = (a.w + a.y) * (b.w - b.z)
    s = (a.w - a.y) * (b.w + b.z)
    product = (
        for_x - ((p + q) + (r + s)) / 2,
        for_y + ((p - q) + (r - s)) / 2,
        for_z + ((p - q) - (r - s)) / 2,
        for_w - ((p + q) - (r + s)) / 2,
    )
    return Quat(*(finite(component, "product's component") for component in product))


def sandwich(q: Quat, v: VectorLike) -> Vec3:
    """Rotate `v` by computing q v q⁻¹ exactly as Eq. 3 writes it. `q.rotate(v)` gives the same result faster."""
    q = q.normalised()  # q's length cancels anyway, but an extreme one would overflow first
    x, y, z, _ = q * Quat(*finite_vector(v, "vector"), 0.0) * q.inverse()
    return Vec3(x, y, z)


def reflect(normal: Vec3, v: Vec3) -> Vec3:
    """The reflection of `v` in the plane through the origin that has the unit normal `normal`. It is n v n."""
    n = Quat(*normal, 0.0)
    x, y, z, _ = n * Quat(*v, 0.0) * n
    return Vec3(x, y, z)
