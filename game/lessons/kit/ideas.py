"""The ideas that the lessons teach, each with its definition. A step names those that it needs and introduces.

Vectors, the dot and cross products, and matrices are assumed, so they are not listed.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple


class Idea(NamedTuple):
    """A term and its meaning. The definition and the formula may use the slides' markup, such as 2^(−dt / h)."""

    term: str
    definition: str  # one sentence
    formula: str = ""  # for the few ideas that have a key formula


_IN_TEACHING_ORDER = (
    Idea("orientation", "An orientation is the way that an object faces, given as a rotation from its rest pose."),
    Idea(
        "quaternion",
        "A quaternion is four numbers: a vector part (x, y, z), and a scalar part w.",
        "q = (x, y, z, w) = x i + y j + z k + w",
    ),
    Idea(
        "half angle",
        "The rotation by the angle θ about the unit axis u is stored as the sine and the cosine of θ/2.",
        "q = ( u sin(θ/2),  cos(θ/2) )",
    ),
)
IDEAS = {idea.term: idea for idea in _IN_TEACHING_ORDER}


def ideas_named(terms: Iterable[str]) -> tuple[Idea, ...]:
    """Return the idea for each term. Raises ValueError for a term that is not listed here."""
    ideas = []
    for term in terms:
        if term not in IDEAS:
            raise ValueError(f"there is no idea called {term!r}. Add it to game/lessons/kit/ideas.py.")
        ideas.append(IDEAS[term])
    return tuple(ideas)
