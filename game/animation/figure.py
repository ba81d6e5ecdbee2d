"""Any glTF model made ready to play: human in size, on the ground, with a clip for every move."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from game.animation.anatomy import find_anatomy
from game.animation.clip import Clip, remove_leap, remove_root_motion, resample, still
from game.animation.gait import Gait, find_soles, measure_gait
from game.animation.matching import MOVES, match_clips, stand_in
from game.animation.skeleton import ROOT, ROTATION, SCALE, TRANSLATION
from game.animation.skin import Skin
from game.formats.errors import InputError
from game.formats.gltf.model import Indices, Model, Primitive
from game.maths import batch
from game.maths.batch import Floats
from game.maths.directions import yaw_quat
from game.vec3 import Vec3

HUMAN_HEIGHT = 1.75
LONGEST = 1.5  # heights: an animal or a cart that would be longer or wider than this is made smaller
USUAL_SPEEDS = {"walk": 1.6, "run": 4.5, "back": -1.6}  # metres a second
CLIMBS = ("pull_up", "vault")
LEAPS = ("jump", "run_jump", "jump_left", "jump_right", "back_jump", "fall")


class Figure:
    """`facing_degrees` turns the model to the left. `clips` maps a move to the name of the clip to use for it.

    Raises InputError if there is nothing to draw, or if `clips` names a move or a clip that does not exist.
    """

    def __init__(
        self,
        model: Model,
        height: float = HUMAN_HEIGHT,
        facing_degrees: float = 0.0,
        clips: Mapping[str, str] | None = None,
    ) -> None:
        self.height = height
        self.skin = Skin(model)
        if not self.skin.primitives:
            raise InputError("the character has no triangles: export its mesh as well as its skeleton")
        self.skeleton = self.skin.skeleton
        self.clip_names = [each.name or f"clip {number}" for number, each in enumerate(model.animations, start=1)]
        matched = match_clips(self.clip_names, clips or {})
        own = {move: resample(self.clip_names[i], model.animations[i], self.skeleton) for move, i in matched.items()}
        if "idle" not in own:
            own["idle"] = self._idle_from(own.get("walk") or own.get("run"))

        self.standing = own["idle"].frames[0].copy()
        self.standing[ROOT] = self._fit(self.standing, math.radians(facing_degrees))
        soles = find_soles(self.skin.points(self.standing))
        self.primitives: list[Primitive] = self._right_side_out()
        self.joint_count = len(self.skin.joints)
        self.anatomy = find_anatomy(self.skeleton, [Vec3(*row) for row in self._joints(self.standing).tolist()])

        self.gaits: dict[str, Gait] = {}
        for move, clip in own.items():
            clip.frames[:, ROOT] = self.standing[ROOT]
            travel = remove_root_motion(clip, self.skeleton, vertical=move in CLIMBS + LEAPS)
            if move in LEAPS:
                remove_leap(clip, self.skeleton, self.standing)
            if move in USUAL_SPEEDS:
                if "idle" not in matched:  # the ground was found from a posture that this clip never takes
                    clip.frames[:, ROOT, 1] -= self.skin.points(clip.frames[:: len(clip.frames) // 30 + 1], soles)[
                        ..., 1
                    ].min()
                self.gaits[move] = self._gait(clip, soles, USUAL_SPEEDS[move], float(travel[2]))
        self.stand_ins = {move: stand_in(move, matched) for move in MOVES}
        self.clips = {move: own[source] for move, source in self.stand_ins.items()}
        self.report = [
            f"{move}: {own[source].name}" + ("" if source == move else f" (as for {source})")
            for move, source in self.stand_ins.items()
        ]

    def _joints(self, posture: Floats) -> Floats:
        return self.skeleton.matrices(posture)[..., :3, 3]

    def _idle_from(self, walk: Clip | None) -> Clip:
        """With no idle clip, stand in the average posture of the walk: a rest pose is usually a T."""
        if walk is None:
            return still("the rest pose", self.skeleton.rest)
        posture, turns = walk.frames[0].copy(), walk.frames[..., ROTATION]
        agreeing = np.where((turns * turns[0]).sum(axis=-1, keepdims=True) < 0.0, -turns, turns)
        posture[:, ROTATION] = batch.normalise(agreeing.sum(axis=0))
        return still(f"the average of {walk.name}", posture)

    def _fit(self, posture: Floats, facing: float) -> Floats:
        """The root joint that brings the posture to size, with its lowest point on the ground beneath its middle."""
        with np.errstate(all="ignore"):
            points = self.skin.points(posture)
            low, high = points.min(axis=0), points.max(axis=0)
            size = float(max(high[1] - low[1], (high - low).max() / LONGEST))
        if not (np.isfinite(points).all() and 1e-12 < size < 1e12):
            raise InputError("the character has no size, or an enormous one: check its scale and export it again")
        # An author's origin is better than the middle of the bounds, which a tail or a sword drags aside.
        x, _, z = np.where((low <= 0.0) & (high >= 0.0), 0.0, (low + high) / 2)
        root, turn, scale = np.empty(10), yaw_quat(facing), self.height / size
        root[TRANSLATION], root[ROTATION], root[SCALE] = turn.rotate((x, low[1], z)) * -scale, turn, scale
        return root

    def _right_side_out(self) -> list[Primitive]:
        """A mirrored joint turns its triangles inside out, so wind them the other way."""
        mirrored = np.linalg.det(self.skin.palette(self.skeleton.matrices(self.standing))[..., :3]) < 0.0
        primitives = []
        for primitive in self.skin.primitives:
            triangles = primitive.triangles
            flipped = mirrored[np.asarray(primitive.joints)[triangles[:, :1], 0]]
            primitives.append(replace(primitive, triangles=np.where(flipped, triangles[:, ::-1], triangles)))
        return primitives

    def _gait(self, clip: Clip, soles: Indices, usual_speed: float, travel: float) -> Gait:
        gait = measure_gait(clip, self.skin, soles, usual_speed)
        return gait._replace(stride=travel) if travel * usual_speed > 0.0 else gait
