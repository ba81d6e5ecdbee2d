"""All six exercises in plain Python, as a textbook has them."""

import math


def multiply(a, b):
    ax, ay, az, aw = a
    bx, by, bz, bw = b
    x = aw * bx + ax * bw + ay * bz - az * by
    y = aw * by - ax * bz + ay * bw + az * bx
    z = aw * bz + ax * by - ay * bx + az * bw
    w = aw * bw - ax * bx - ay * by - az * bz
    return x, y, z, w


def rotate(q, v):
    inverse = (-q.x, -q.y, -q.z, q.w)
    return multiply(multiply(q, (*v, 0)), inverse)[:3]


def from_axis_angle(axis, angle):
    half = angle / 2
    return [each * math.sin(half) for each in axis] + [math.cos(half)]


def quat_to_matrix(q):
    first = [1 - 2 * (q.y**2 + q.z**2), 2 * (q.x * q.y + q.w * q.z), 2 * (q.x * q.z - q.w * q.y), 0]
    second = [2 * (q.x * q.y - q.w * q.z), 1 - 2 * (q.x**2 + q.z**2), 2 * (q.y * q.z + q.w * q.x), 0]
    third = [2 * (q.x * q.z + q.w * q.y), 2 * (q.y * q.z - q.w * q.x), 1 - 2 * (q.x**2 + q.y**2), 0]
    return [*first, *second, *third, 0, 0, 0, 1]


def matrix_to_quat(m):
    trace = m[0] + m[5] + m[10]
    if trace > 0:
        s = 2 * math.sqrt(1 + trace)
        return (m[6] - m[9]) / s, (m[8] - m[2]) / s, (m[1] - m[4]) / s, s / 4
    if m[0] >= m[5] and m[0] >= m[10]:
        s = 2 * math.sqrt(1 + m[0] - m[5] - m[10])
        return s / 4, (m[1] + m[4]) / s, (m[2] + m[8]) / s, (m[6] - m[9]) / s
    if m[5] >= m[10]:
        s = 2 * math.sqrt(1 + m[5] - m[0] - m[10])
        return (m[1] + m[4]) / s, s / 4, (m[6] + m[9]) / s, (m[8] - m[2]) / s
    s = 2 * math.sqrt(1 + m[10] - m[0] - m[5])
    return (m[2] + m[8]) / s, (m[6] + m[9]) / s, s / 4, (m[1] - m[4]) / s


def slerp(a, b, t):
    dot = sum(a[i] * b[i] for i in range(4))
    if dot < 0:
        b, dot = [-each for each in b], -dot
    if dot > 0.9995:
        blend = [p + (q - p) * t for p, q in zip(a, b, strict=True)]
        return [each / math.hypot(*blend) for each in blend]
    theta = math.acos(dot)
    from_a, from_b = math.sin((1 - t) * theta), math.sin(t * theta)
    return [(p * from_a + q * from_b) / math.sin(theta) for p, q in zip(a, b, strict=True)]
