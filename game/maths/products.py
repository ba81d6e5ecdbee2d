"""Other ways to write the two products in game.quat, to compare with them."""

from game.quat import Quat, finite, finite_vector
from game.vec3 import Vec3, VectorLike


def eight_multiply_product(a: Quat, b: Quat) -> Quat:
    """`a * b` in eight multiplications and four halvings, where the plain form takes sixteen (Listing 4).

    It pays in extra additions, which now cost as much as multiplications do.
    """
    # Each of these holds two terms of one component, and two strays.
    for_x = (a.w + a.x) * (b.w + b.x)
    for_y = (a.w - a.x) * (b.y + b.z)
    for_z = (a.y + a.z) * (b.w - b.x)
    for_w = (a.z - a.y) * (b.y - b.z)
    # Half sums of these four cancel the strays and supply the missing terms.
    p, q = (a.x + a.z) * (b.x + b.y), (a.x - a.z) * (b.x - b.y)
    r, s = (a.w + a.y) * (b.w - b.z), (a.w - a.y) * (b.w + b.z)
    product = (
        for_x - ((p + q) + (r + s)) / 2,
        for_y + ((p - q) + (r - s)) / 2,
        for_z + ((p - q) - (r - s)) / 2,
        for_w - ((p + q) - (r + s)) / 2,
    )
    return Quat(*(finite(component, "product's component") for component in product))


def sandwich(q: Quat, v: VectorLike) -> Vec3:
    """q v q⁻¹ exactly as Eq. 3 writes it, with `v` as a quaternion whose w is 0. `q.rotate(v)` is the quick form."""
    q = q.normalised()  # q's length cancels anyway, but an extreme one would overflow first
    x, y, z, _ = q * Quat(*finite_vector(v, "vector"), 0.0) * q.inverse()
    return Vec3(x, y, z)


def reflect(normal: Vec3, v: Vec3) -> Vec3:
    """`v` in the mirror through the origin that has this unit `normal`."""
    n = Quat(*normal, 0.0)
    x, y, z, _ = n * Quat(*v, 0.0) * n
    return Vec3(x, y, z)
