"""Which of the slides' code a handout leaves out, because it would solve one of the exercises."""

from __future__ import annotations

from game.lessons.kit.source import Code

SOLUTION_MODULES = ("game.quat", "game.camera")  # the six functions of the starter, and the camera assignment

# These are other ways to write one of the six functions, or are only one mistake away from it.
NEAR_SOLUTIONS = (
    "careless_rotate",
    "careless_slerp",
    "eight_multiply_product",
    "equation_6",
    "listed_by_rows",
    "quat_by_copied_signs",
    "reversed_sandwich",
    "rodrigues",
    "sandwich",
    "slerp_by_powers",
    "usual_matrix",
)


def is_a_solution(code: Code) -> bool:
    """Return whether a student could hand this code in, with little or no change."""
    return code.function.__module__ in SOLUTION_MODULES or code.function.__name__ in NEAR_SOLUTIONS
