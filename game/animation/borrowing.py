"""Lending the explorer's clips to another humanoid: retargeting them, and then fitting them to its mesh."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from game.animation.clip import Clip
from game.animation.humanoid import Humanoid
from game.animation.matching import AT_A_LEDGE, ON_FOOT
from game.animation.retarget import retarget_all, size_ratio
from game.animation.skeleton import HEIGHT, ROOT, TRANSLATION
from game.animation.skin import Skin
from game.formats.gltf.model import Indices
from game.maths.batch import Floats

# Only a sample of the vertices is measured, to keep loading quick.
MAX_SOLE_POINTS = 60
MAX_BODY_POINTS = 500


class SkinnedHumanoid(NamedTuple):
    """A humanoid together with its mesh, in figure space."""

    humanoid: Humanoid
    skin: Skin
    standing: Floats  # a posture
    sole_vertices: Indices
    body_vertices: Indices  # all except those of the forearms, the hands and what they hold

    def lowest_sole_point(self, postures: Floats) -> Floats:
        """Return the height of the lowest point of the soles, in one posture or in each of several."""
        return self._lowest(postures, self.sole_vertices, MAX_SOLE_POINTS)

    def lowest_body_point(self, postures: Floats) -> Floats:
        """Return the height of the lowest point of the body, in one posture or in each of several."""
        return self._lowest(postures, self.body_vertices, MAX_BODY_POINTS)

    def pelvis(self, posture: Floats) -> Floats:
        """Return the point between the tops of the legs."""
        return self.humanoid.pelvis(self.skin.skeleton.matrices(posture))

    def _lowest(self, postures: Floats, vertices: Indices, max_points: int) -> Floats:
        sample = vertices[:: len(vertices) // max_points + 1]
        heights: Floats = self.skin.points(postures, sample)[..., 1].min(axis=-1)
        return heights


def borrow(
    clips: dict[str, Clip], lender: SkinnedHumanoid, borrower: SkinnedHumanoid, stance: Floats
) -> dict[str, Clip]:
    """Convert the lender's clips, which are keyed by move, to clips for the borrower.

    `stance` is the lender's standing posture, already retargeted to the borrower.
    """
    ratio = size_ratio(lender.humanoid, borrower.humanoid)
    retargeted = retarget_all(list(clips.values()), lender.humanoid, borrower.humanoid)
    stance_pelvis = borrower.pelvis(stance)
    stance_height = borrower.lowest_sole_point(stance)

    borrowed = {}
    for (move, original), clip in zip(clips.items(), retargeted, strict=True):
        # A model may stand away from its origin, and should stay there. But a ledge is always in the same position
        # relative to the origin, so at a ledge the pelvis must go where the lender's is.
        reference = lender if move in AT_A_LEDGE else borrower
        offset = reference.pelvis(reference.standing) - stance_pelvis
        offset[1] = -stance_height
        clip.frames[:, ROOT, TRANSLATION] += offset

        # Legs, shoes and heads differ in size. In each frame, keep as far above the ground as the lender is, to scale.
        if move == "roll":
            clearance = np.maximum(lender.lowest_body_point(original.frames), 0.0) * ratio
            clip.frames[:, ROOT, HEIGHT] += clearance - borrower.lowest_body_point(clip.frames)
        elif move in ON_FOOT and borrower.humanoid.legs:
            clearance = np.maximum(lender.lowest_sole_point(original.frames), 0.0) * ratio
            clip.frames[:, ROOT, HEIGHT] += clearance - borrower.lowest_sole_point(clip.frames)
        borrowed[move] = replace(clip, name=f"the explorer's {move}")
    return borrowed
