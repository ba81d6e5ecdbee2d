"""The five quaternion functions that a student can replace with the option `--use`.

The camera, the machines and the renderer are given a `Functions`, and call these five through it. Normally it is
`OURS`, which holds the functions of game/quat.py.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from game.quat import Quat, quat_to_matrix, slerp
from game.vec3 import Vec3, VectorLike

Slerp: TypeAlias = Callable[[Quat, Quat, float], Quat]


class Functions(NamedTuple):
    """One implementation of each function, with the same arguments and result as in game/quat.py."""

    multiply: Callable[[Quat, Quat], Quat]
    rotate: Callable[[Quat, VectorLike], Vec3]
    from_axis_angle: Callable[[VectorLike, float], Quat]
    quat_to_matrix: Callable[[Quat], NDArray[np.float32]]
    slerp: Slerp


OURS = Functions(Quat.__mul__, Quat.rotate, Quat.from_axis_angle, quat_to_matrix, slerp)
