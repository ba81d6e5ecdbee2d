"""Which of the game's calls go to a student's functions."""

from __future__ import annotations

from collections.abc import Callable
from types import FrameType
from typing import Any, NamedTuple

from game.maths.directions import pitch_quat, yaw_quat
from game.quat import Quat, matrix_to_quat, quat_to_matrix, slerp
from game.vec3 import X_AXIS, Y_AXIS, Vec3


class Route(NamedTuple):
    function: Callable[..., Any]
    exercise: str
    first_arguments: tuple[Vec3, ...] = ()


ROUTES = (
    Route(Quat.__mul__, "multiply"),
    Route(Quat.rotate, "rotate"),
    Route(Quat.from_axis_angle, "from_axis_angle"),
    Route(yaw_quat, "from_axis_angle", (Y_AXIS,)),
    Route(pitch_quat, "from_axis_angle", (X_AXIS,)),
    Route(quat_to_matrix, "quat_to_matrix"),
    Route(matrix_to_quat, "matrix_to_quat"),
    Route(slerp, "slerp"),
)

# Files are read correctly, walls stay solid and the explorer stays on the ground, whatever the student wrote.
# Otherwise saving a correction could not mend the game.
ALWAYS_OURS = ("game.quat", "game.formats", "game.collision", "game.animation", "game.character", "game.moves")
OURS_BUT_FOR_SLERP = ("game.world",)  # the revolving door and the turret are there to show slerp


def must_be_ours(exercise: str, caller: FrameType) -> bool:
    while caller.f_back and _module(caller).startswith("game.maths"):
        caller = caller.f_back  # game.maths works for whoever called it
    return _module(caller).startswith(ALWAYS_OURS if exercise == "slerp" else ALWAYS_OURS + OURS_BUT_FOR_SLERP)


def _module(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))
