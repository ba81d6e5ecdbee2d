"""Write your own quaternion functions, and play the game with them. Start with any of the six.

    python run_demo.py --check mine.py    tests what you have written, and says what is likely to be wrong
    python run_demo.py --use mine.py      runs the game with your functions, and reloads them each time you save

If the game is installed, type `slerpcam` in place of `python run_demo.py`.

A quaternion is x, y, z, w, with w LAST. Those you are given have length 1. Angles are in radians.
Read one as `x, y, z, w = q`, as `q.x`, as `q[0]` or as `numpy.array(q)`. Vectors are the same, with no w.
They also have `a.dot(b)`, `q.normalised()` (or `.normalized()`), `a + b`, `a - b`, `-q`, `q * 0.5` and `q / 2`.
`a * b` is the game's own product, so a `multiply` that uses it is marked as borrowed.
Return a Quat, a Vec3, a tuple, a list or a numpy array. q and -q are the same rotation, so either is correct.
"""

import math  # noqa: F401

try:
    from game.quat import Quat  # noqa: F401
    from game.vec3 import Vec3  # noqa: F401
except ImportError:  # --check and --use always find them
    print("For Quat and Vec3, run this with the game's own Python (it may be in .venv), from the game's folder.")


def multiply(a, b):
    """Return the product a b, which is the rotation b followed by the rotation a.

    Multiply out (ax i + ay j + az k + aw)(bx i + by j + bz k + bw), keeping each pair in order.
    i i = j j = k k = -1;  i j = k, j k = i, k i = j;  j i = -k, k j = -i, i k = -j.
    Try: multiply(Quat(1, 0, 0, 0), Quat(0, 1, 0, 0)) is (0, 0, 1, 0).
    """
    raise NotImplementedError


def rotate(q, v):
    """Return the vector v rotated by q, as three numbers. v may have any length, and keeps it.

    Make v a quaternion whose w is 0, and put it between q, on the left, and q's inverse, on the right.
    The inverse of a unit quaternion is its conjugate, (-x, -y, -z, w). Your `multiply` can do the rest.
    Try: rotate(Quat(0, 0.7071, 0, 0.7071), Vec3(0, 0, 2)) is (2, 0, 0). That is 90 degrees about y.
    """
    raise NotImplementedError


def from_axis_angle(axis, angle):
    """Return the quaternion for a rotation by `angle` radians about `axis`, which has length 1.

    A positive angle is anticlockwise, seen from the tip of the axis.
    (x, y, z) is the axis multiplied by a sine, and w is a cosine. Of which angle? Remember that `rotate` uses q twice.
    Try: from_axis_angle(Vec3(0, 1, 0), math.pi) is (0, 1, 0, 0).
    """
    raise NotImplementedError


def quat_to_matrix(q):
    """Return the rotation matrix as 16 numbers, COLUMN by column, which is the order that glLoadMatrixf takes:

        m[0]  m[4]  m[8]   m[12]
        m[1]  m[5]  m[9]   m[13]
        m[2]  m[6]  m[10]  m[14]
        m[3]  m[7]  m[11]  m[15]

    The first three columns are the rotated x, y and z axes, each followed by 0. The last is 0, 0, 0, 1.
    Try: quat_to_matrix(Quat(0, 0.7071, 0, 0.7071)) starts 0, 0, -1, 0, because that rotation takes x to -z.
    """
    raise NotImplementedError


def matrix_to_quat(m):
    """Return the quaternion of a rotation matrix. m is 16 numbers laid out as above: m[4 * column + row].

    The diagonal gives squares: 4 w w = 1 + m[0] + m[5] + m[10], and 4 x x = 1 + m[0] - m[5] - m[10].
    Pairs of entries on opposite sides of it give products: 4 w x = m[6] - m[9], and 4 x y = m[1] + m[4].
    The other squares and products follow the same pattern.
    Find one component with a square root, and the other three by dividing by it.
    Which component is safe to divide by? For a rotation of 180 degrees, w is 0.
    """
    raise NotImplementedError


def slerp(a, b, t):
    """Return the orientation a fraction t of the way from a (t = 0) to b (t = 1).

    It must move at a constant angular speed, along the shorter of the two arcs.
    Omega is the angle from a to b, so cos(Omega) = a.dot(b).
    The result is (a sin((1 - t) Omega) + b sin(t Omega)) / sin(Omega).
    b and -b are the same orientation. Which of them is nearer to a?
    A camera at rest has a equal to b. What is sin(Omega) then, and what could you use instead?
    Try: slerp(Quat(0, 0, 0, 1), Quat(0, 0.7071, 0, 0.7071), 0.5) is (0, 0.3827, 0, 0.9239).
    """
    raise NotImplementedError


if __name__ == "__main__":
    # Your own tests go here. `python mine.py` runs them; --check and --use do not.
    pass
