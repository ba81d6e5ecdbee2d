"""The explorer's clips, fitted to another humanoid's mesh: set where it stands, and on its own soles."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from game.animation.clip import Clip
from game.animation.humanoid import Humanoid
from game.animation.retarget import retarget_all, size_ratio
from game.animation.skeleton import ROOT, TRANSLATION
from game.animation.skin import Skin
from game.formats.gltf.model import Indices
from game.maths.batch import Floats

ON_FOOT = ("idle", "walk", "run", "back", "turn_left", "turn_right", "land")
AT_A_LEDGE = ("hang", "shimmy_left", "shimmy_right", "pull_up", "vault")
MOST_POINTS = {"soles": 60, "trunk": 500}


class Wearer(NamedTuple):
    """A humanoid with its mesh, in metres."""

    humanoid: Humanoid
    skin: Skin
    standing: Floats
    soles: Indices  # vertices
    trunk: Indices  # all but those of the forearms and what the hands hold

    def lowest(self, frames: Floats, part: str) -> Floats:
        vertices = getattr(self, part)
        points = self.skin.points(frames, vertices[:: len(vertices) // MOST_POINTS[part] + 1])
        heights: Floats = points[..., 1].min(axis=-1)
        return heights

    def pivot(self, posture: Floats) -> Floats:
        return self.humanoid.pivot(self.skin.skeleton.matrices(posture))


def borrow(clips: dict[str, Clip], lender: Wearer, wearer: Wearer, stance: Floats) -> dict[str, Clip]:
    """`clips` are the lender's, by move. `stance` is the lender's standing posture, already retargeted."""
    ratio = size_ratio(lender.humanoid, wearer.humanoid)
    carried = retarget_all(list(clips.values()), lender.humanoid, wearer.humanoid)
    for (move, original), clip in zip(clips.items(), carried, strict=True):
        # A model may stand off its origin, but a ledge is always the same way from that.
        guide = lender if move in AT_A_LEDGE else wearer
        offset = guide.pivot(guide.standing) - wearer.pivot(stance)
        offset[1] = -wearer.lowest(stance, "soles")
        clip.frames[:, ROOT, TRANSLATION] += offset
        # Other shins and other shoes come down at other heights, and a roll goes over a head of any size.
        if move == "roll" or (move in ON_FOOT and wearer.humanoid.legs):
            part = "trunk" if move == "roll" else "soles"
            clearance = np.maximum(lender.lowest(original.frames, part), 0.0) * ratio
            clip.frames[:, ROOT, 1] += clearance - wearer.lowest(clip.frames, part)
    return {move: replace(clip, name=f"the explorer's {move}") for move, clip in zip(clips, carried, strict=True)}
