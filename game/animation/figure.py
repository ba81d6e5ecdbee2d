"""Any glTF model made ready to play: human in size, on the ground, with a clip for every move."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from game.animation import improvised
from game.animation.anatomy import Anatomy, find_anatomy
from game.animation.clip import Clip, recentre, remove_leap, remove_root_motion, still
from game.animation.facing import find_facing
from game.animation.gait import Gait, find_soles, measure_gait
from game.animation.humanoid import Humanoid, find_humanoid
from game.animation.matching import MOVES, UPRIGHT, stand_in
from game.animation.repertoire import Repertoire
from game.animation.sizing import Build, find_held, measure_build, stood
from game.animation.skeleton import ROOT
from game.animation.skin import Skin
from game.formats.assets import asset_path
from game.formats.errors import InputError
from game.formats.gltf import read_gltf
from game.formats.gltf.model import Indices, Model, Primitive
from game.formats.values import number_between, within
from game.maths.batch import Floats
from game.settings import CharacterSettings
from game.vec3 import Vec3

if TYPE_CHECKING:  # what only other people's characters need is imported when one is loaded
    from game.animation.borrowing import Wearer

HUMAN_HEIGHT = 1.75
HEIGHTS, FACINGS = (0.1, 10.0), (-360.0, 360.0)  # the ranges allowed, in metres and degrees
USUAL_SPEEDS = {"walk": 1.6, "run": 4.5, "back": -1.6}  # metres a second
CLIMBS = ("pull_up", "vault")
LEAPS = ("jump", "run_jump", "jump_left", "jump_right", "back_jump", "fall")


class Figure:
    """`height` is in metres. `clips` maps a move to the name of the clip to use for it, in any letter case.

    `facing_degrees` turns the file's model to the left. At 0 the turn is found from the model; 360 forbids any.
    `added` are files of more clips, and `origins` says where each move's clip came from.
    An unknown move or clip only adds a line to `warnings` and `report`. Every name here is safe to print.
    Raises InputError if there is nothing to draw, or an added file does not fit.
    """

    build: Build
    humanoid: Humanoid | None  # None for an animal or a thing

    def __init__(
        self,
        model: Model,
        height: float = HUMAN_HEIGHT,
        facing_degrees: float = 0.0,
        clips: Mapping[str, str] | None = None,
        added: Sequence[Model] = (),
    ) -> None:
        with within("height"):
            self.height = number_between(height, *HEIGHTS)
        with within("facing_degrees"):
            self.facing_degrees = number_between(facing_degrees, *FACINGS)
        self.skin = Skin(model)
        if not self.skin.primitives:
            raise InputError("the character has no triangles: export its mesh as well as its skeleton")
        self.skeleton = self.skin.skeleton
        repertoire = Repertoire(model, self.skin, added, clips or {})
        self.clip_names, self.warnings = repertoire.names, repertoire.warnings
        self.added, self._files, own = added, repertoire.files, dict(repertoire.chosen)

        soles = self.soles = self._stand(own, model)
        self.primitives: list[Primitive] = self._right_side_out()
        self.gaits: dict[str, Gait] = {}
        for move, clip in own.items():
            self._keep_on_the_spot(move, clip, soles, has_idle="idle" in own)

        self.borrowed = [move for move in MOVES if move not in own] if self.humanoid else []  # from the explorer
        if self.borrowed:
            own |= self._borrow()
        self.stand_ins = self._fill_gaps(own, soles)
        if self.build.is_long:  # an animal's head swings about, so one frame doesn't show how far it reaches
            points = self.skin.points(own["idle"].thinned()[::5]).reshape(-1, 3)
            self.build = self.build._replace(nose=measure_build(points).nose)
        self.clips = {move: own[source] for move, source in self.stand_ins.items()}
        self.matched = {move: clip.name for move, clip in self.clips.items()}
        origins = dict.fromkeys(repertoire.chosen, "own clip") | dict.fromkeys(self.borrowed, "the explorer")
        self.origins = {move: (origins | self._files).get(each, "improvised") for move, each in self.stand_ins.items()}
        self.report = [*self.warnings, *(self._line(move) for move in MOVES if move in own.keys() - self.borrowed)]
        if self.borrowed:
            self.report.append(f"from the explorer: {', '.join(self.borrowed)}")
        if self.facing_degrees != facing_degrees:
            self.report.append(f"turned by {self.facing_degrees:g} degrees to face forward")

    def _stand(self, own: dict[str, Clip], model: Model) -> Indices:
        """Settle the stance, the facing and the anatomy. Returns some vertices of the soles."""
        walk = own.get("walk") or own.get("run")
        posture = own["idle"].frames[0] if "idle" in own else improvised.average(walk) if walk else self.skeleton.rest
        rested = find_humanoid(self.skeleton)
        self._modelled = self.skin.as_bound(rested.hips) if rested and rested.is_posed() else self.skeleton.rest
        points = self._stand_as(posture)
        if not self.facing_degrees:
            found = model.facing_degrees
            self.facing_degrees = self._find_facing(walk, points) if found is None else found
            if self.facing_degrees:
                points = self._stand_as(posture)
        body = np.flatnonzero(~find_held(self.skin, self._anatomy()))
        self.build = measure_build(points[body])
        if self.build.is_long:  # its limbs don't bend as a person's do
            self.humanoid, self.anatomy = None, self._anatomy()._replace(legs=[], arms=[])
            return find_soles(points)
        if self.humanoid and "idle" not in own:
            points = self._stand_as(_explorer_stance(self.humanoid))
            self.build = measure_build(points[body])
        self.standing[ROOT, 1] -= points[body, 1].min()
        self.anatomy = self._anatomy()
        return body[find_soles(points[body])]

    def _find_facing(self, walk: Clip | None, points: Floats) -> float:
        steps = None
        if walk:
            walk.frames[:, ROOT] = self.standing[ROOT]
            steps = self.skin.points(walk.thinned(), find_soles(points))
        joints, feet = self.skeleton.matrices(self.standing)[:, :3, 3], []
        if self.humanoid and self.humanoid.legs:
            soles, ankles = points[find_soles(points)], joints[[leg[2] for leg in self.humanoid.legs]]
            feet = [np.array(self.humanoid.toes()), (soles.min(axis=0) + soles.max(axis=0)) / 2 - ankles.mean(axis=0)]
        return find_facing(self.skeleton, joints, steps, feet)

    def _stand_as(self, posture: Floats) -> Floats:
        self.standing = stood(posture, self.skin, self.height, math.radians(self.facing_degrees))
        self.humanoid = find_humanoid(self.skeleton, np.vstack([self.standing[ROOT], self._modelled[1:]]))
        return self.skin.points(self.standing)

    def _anatomy(self) -> Anatomy:
        joints = self.skeleton.matrices(self.standing)[:, :3, 3]
        return find_anatomy(self.skeleton, self.humanoid, [Vec3(*row) for row in joints.tolist()])

    def _keep_on_the_spot(self, move: str, clip: Clip, soles: Indices, has_idle: bool) -> None:
        clip.frames[:, ROOT] = self.standing[ROOT]
        travel = remove_root_motion(clip, self.skeleton, vertical=move in CLIMBS + LEAPS)
        recentre(clip, self.skeleton, self.standing)
        if move in LEAPS:
            remove_leap(clip, self.skeleton, self.standing)
        if move in (*UPRIGHT, "land") and self._files.keys() & {"idle", move}:
            from game.animation.clip_file import set_down

            set_down(clip, self.skin, soles)
        if move in USUAL_SPEEDS:
            if not has_idle:  # the ground was found from a posture that this clip never takes
                clip.frames[:, ROOT, 1] -= self.skin.points(clip.thinned(), soles)[..., 1].min()
            self.gaits[move] = measure_gait(clip, self.skin, soles, USUAL_SPEEDS[move], float(travel[2]))

    def _wearer(self) -> Wearer:
        from game.animation.borrowing import Wearer

        assert self.humanoid is not None
        trunk = np.flatnonzero(~find_held(self.skin, self.anatomy))
        return Wearer(self.humanoid, self.skin, self.standing, self.soles, trunk)

    def _borrow(self) -> dict[str, Clip]:
        from game.animation.borrowing import borrow
        from game.animation.retarget import size_ratio

        explorer = explorer_figure()
        lender, wearer = explorer._wearer(), self._wearer()
        wanted = {move: explorer.clips[move] for move in self.borrowed}
        clips = borrow(wanted, lender, wearer, _explorer_stance(wearer.humanoid))
        for move in clips.keys() & USUAL_SPEEDS:
            stride = explorer.gaits[move].stride * size_ratio(lender.humanoid, wearer.humanoid)
            self.gaits[move] = measure_gait(clips[move], self.skin, self.soles, USUAL_SPEEDS[move], stride)
        return clips

    def _fill_gaps(self, own: dict[str, Clip], soles: Indices) -> dict[str, str]:
        """Improvise what is missing, and say whose clip each move plays."""
        own.setdefault("idle", still("a still pose", self.standing))
        if "walk" not in own and "run" not in own:
            for move in improvised.MANNERS:
                own[move] = improvised.waddle(move, self.standing)
                self.gaits[move] = measure_gait(own[move], self.skin, soles, USUAL_SPEEDS[move])
        stand_ins = {move: stand_in(move, own) for move in MOVES}
        if stand_ins["jump"] == "idle":
            own["jump"] = improvised.leap(own[stand_ins["run"]], self.gaits[stand_ins["run"]].left_lands)
            stand_ins |= {move: stand_in(move, own) for move in LEAPS}
        return stand_ins

    def _right_side_out(self) -> list[Primitive]:
        """A mirrored joint turns its triangles inside out, so wind them the other way."""
        mirrored = np.linalg.det(self.skin.palette(self.skeleton.matrices(self.standing))[..., :3]) < 0.0
        primitives = []
        for primitive in self.skin.primitives:
            triangles = primitive.triangles
            flipped = mirrored[np.asarray(primitive.joints)[triangles[:, :1], 0]]
            primitives.append(replace(primitive, triangles=np.where(flipped, triangles[:, ::-1], triangles)))
        return primitives

    def _line(self, move: str) -> str:
        others = [other for other, source in self.stand_ins.items() if source == move != other]
        file = f", from {self._files[move]}" if move in self._files else ""
        return f"{move}: {self.matched[move]}{file}" + (f" (also for {', '.join(others)})" if others else "")


@cache
def explorer_figure() -> Figure:
    """The game's own, which has a clip for every move."""
    return Figure(read_gltf(asset_path("explorer.glb")))


def _explorer_stance(body: Humanoid) -> Floats:
    from game.animation.retarget import retarget

    explorer = explorer_figure()
    assert explorer.humanoid is not None
    stance: Floats = retarget(still("", explorer.standing), explorer.humanoid, body).frames[0]
    return stance


def figure_of(model: Model, settings: CharacterSettings, added: Sequence[Model] = ()) -> Figure:
    height = max(settings.height, HEIGHTS[0]) if settings.height else HUMAN_HEIGHT
    figure = Figure(model, height, clips=vars(settings.clips), added=added)
    if settings.facing_degrees:
        facing = (figure.facing_degrees + settings.facing_degrees) % 360 or 360.0  # to a Figure, 0 means "find it"
        figure = Figure(model, height, facing, vars(settings.clips), added)
    return figure
