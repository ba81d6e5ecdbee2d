"""All six by other methods: float32, a nested matrix, an eigenvector, a power, and -q wherever it is allowed."""

import numpy as np

from game.quat import Quat


def _cross_matrix(u):
    return np.cross(np.identity(3), u)


def multiply(a, b):
    u, v = np.float32(a[:3]), np.float32(b[:3])
    return -np.append(a.w * v + b.w * u + np.cross(u, v), a.w * b.w - u @ v)


def rotate(q, v):
    return quat_to_matrix(q)[:3, :3] @ v


def from_axis_angle(axis, angle):
    turn = np.exp(0.5j * angle)
    return -Quat(*(axis * turn.imag), turn.real)


def quat_to_matrix(q):
    k, matrix = _cross_matrix(q[:3]), np.identity(4, dtype=np.float32)
    matrix[:3, :3] += 2 * q.w * k + 2 * k @ k
    return matrix


def matrix_to_quat(m):
    r = m.reshape(4, 4).T[:3, :3]
    k = np.zeros((4, 4))
    k[:3, :3] = r + r.T - np.trace(r) * np.identity(3)
    k[3] = r[2, 1] - r[1, 2], r[0, 2] - r[2, 0], r[1, 0] - r[0, 1], np.trace(r)
    return np.linalg.eigh(k)[1][:, -1]


def slerp(a, b, t):
    axis, angle = (a.conjugate() * b).to_axis_angle()
    return -(a * Quat.from_axis_angle(axis, angle * t))
