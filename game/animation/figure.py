"""Preparing any glTF model to be the character: scaled to human size, on the ground, with a clip for every move.

`borrowing` and `retarget` are imported inside functions. The explorer does not need them, so the game starts sooner.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from game.animation import improvised
from game.animation.anatomy import Anatomy, find_anatomy
from game.animation.clip import Clip, still
from game.animation.facing import find_facing
from game.animation.gait import Gait, find_soles, measure_gait
from game.animation.humanoid import Humanoid, find_humanoid
from game.animation.matching import AIRBORNE, CLIMBS, GAITS, MOVES, ON_FOOT, stand_in
from game.animation.repertoire import Repertoire
from game.animation.root_motion import put_on_ground, recentre, remove_jump_height, remove_root_motion, remove_turning
from game.animation.sizing import BodyShape, find_body_vertices, fit_to_height, measure_shape
from game.animation.skeleton import HEIGHT, ROOT, positions_of
from game.animation.skin import Skin
from game.formats.assets import asset_path
from game.formats.errors import InputError
from game.formats.gltf import read_gltf
from game.formats.gltf.model import Indices, Model, Primitive
from game.formats.values import number_between, within
from game.maths.batch import Floats
from game.settings import CharacterSettings
from game.vec3 import Vec3

if TYPE_CHECKING:
    from game.animation.borrowing import SkinnedHumanoid

HUMAN_HEIGHT = 1.75  # metres
MIN_HEIGHT = 0.1
MAX_HEIGHT = 10.0
FULL_TURN = 360.0  # degrees
USUAL_SPEEDS = {"walk": 1.6, "run": 4.5, "back": -1.6}  # metres a second
NOSE_FRAME_STEP = 5  # an animal's reach is measured in every fifth of its idle clip's sparse frames
DOUBTFUL_FACING = (
    "its front is not certain. If it runs sideways or backwards, set character.facing_degrees to 90, 180 or 270, "
    "or use Settings > Character"
)


class Figure:
    """A model that is ready to be animated as the character.

    - `height` is in metres.
    - `facing_degrees` rotates the model to the left. With 0, the rotation is found automatically. 360 means none.
    - `clips` maps a move to the name of the clip to use for it, in any letter case. An unknown name gives a warning.
    - `added` holds files of extra clips.

    Raises InputError if the model has nothing to draw, or an added file does not fit it.
    """

    def __init__(
        self,
        model: Model,
        height: float = HUMAN_HEIGHT,
        facing_degrees: float = 0.0,
        clips: Mapping[str, str] | None = None,
        added: Sequence[Model] = (),
    ) -> None:
        with within("height"):
            self.height = number_between(height, MIN_HEIGHT, MAX_HEIGHT)
        with within("facing_degrees"):
            self.facing_degrees = number_between(facing_degrees, -FULL_TURN, FULL_TURN)
        self.added = added
        self.skin = Skin(model)
        if not self.skin.primitives:
            raise InputError("the character has no triangles: export its mesh as well as its skeleton")
        self.skeleton = self.skin.skeleton

        # Choose from the clips in the files. All names and messages are safe to print.
        repertoire = Repertoire(model, self.skin, added, clips or {})
        self.clip_names = repertoire.names  # of every clip, whether it is used or not
        self.warnings = repertoire.warnings
        self._clip_files = repertoire.files  # the file's name, for each move whose clip is from an added file
        available = dict(repertoire.chosen)  # by move

        # Stand the model up. `_stand` gives these fields their values.
        self.standing: Floats  # a posture, whose root scales the model and puts it on the ground
        self.humanoid: Humanoid | None  # None for an animal or an object
        self.anatomy: Anatomy
        self.shape: BodyShape
        self.soles: Indices  # some of the vertices under its feet
        self._stand(available, model)
        self.primitives = self._primitives_facing_out()  # what the renderer draws

        # Give every move a clip.
        self.gaits: dict[str, Gait] = {}  # for each of "walk", "run" and "back" that has a clip of its own
        for move, clip in available.items():
            self._keep_in_place(move, clip, has_idle="idle" in available)
        self.borrowed = [move for move in MOVES if move not in available] if self.humanoid else []  # from the explorer
        if self.borrowed:
            available |= self._borrow_clips()
        self.stand_ins = self._fill_gaps(available)  # the move whose clip each move plays
        self.clips = {move: available[source] for move, source in self.stand_ins.items()}
        if self.shape.is_long:
            self._measure_moving_nose()

        # Describe the result, for the menu and the terminal.
        self.matched = {move: clip.name for move, clip in self.clips.items()}
        self.origins = {move: self._origin_of(source, repertoire) for move, source in self.stand_ins.items()}
        self.report = self._write_report(available, facing_degrees)  # starts with the warnings

    def _stand(self, clips: dict[str, Clip], model: Model) -> None:
        """Decide the standing posture and the facing, and then find the parts of the body."""
        walk = clips.get("walk") or clips.get("run")
        if "idle" in clips:
            stance = clips["idle"].frames[0]
        elif walk:
            stance = improvised.average_posture(walk)
        else:
            stance = self.skeleton.rest
        modelled = self._modelled_posture()
        points = self._adopt_stance(stance, modelled)

        if self.facing_degrees == 0.0:
            if model.facing_degrees is None:
                self.facing_degrees = self._find_facing(walk, points, modelled)
            else:
                self.facing_degrees = model.facing_degrees
            if self.facing_degrees != 0.0:
                points = self._adopt_stance(stance, modelled)

        body = find_body_vertices(self.skin, self._find_anatomy())
        self.shape = measure_shape(points[body])
        if self.shape.is_long:  # an animal's limbs do not bend as a human's do, so they are never corrected
            self.humanoid = None
            self.anatomy = self._find_anatomy()
            self.soles = find_soles(points)
            return

        if self.humanoid and "idle" not in clips:
            points = self._adopt_stance(_explorer_stance(self.humanoid), modelled)
            self.shape = measure_shape(points[body])
        self.standing[ROOT, HEIGHT] -= points[body, 1].min()  # something in its hands may be lower than its feet
        self.anatomy = self._find_anatomy()
        self.soles = body[find_soles(points[body])]

    def _modelled_posture(self) -> Floats:
        """Return the rest posture, or the bind posture of a humanoid that was saved in the middle of a move."""
        at_rest = find_humanoid(self.skeleton)
        if at_rest and at_rest.is_posed():
            return self.skin.bind_posture(at_rest.hips)
        return self.skeleton.rest

    def _adopt_stance(self, stance: Floats, modelled: Floats) -> Floats:
        """Set `standing` and `humanoid` for the current facing, and return the positions of the vertices."""
        self.standing = fit_to_height(stance, self.skin, self.height, math.radians(self.facing_degrees))
        modelled_at_size = modelled.copy()
        modelled_at_size[ROOT] = self.standing[ROOT]
        self.humanoid = find_humanoid(self.skeleton, modelled_at_size)
        return self.skin.points(self.standing)

    def _find_facing(self, walk: Clip | None, points: Floats, modelled: Floats) -> float:
        soles = find_soles(points)
        walking_soles = None
        if walk:
            walk.frames[:, ROOT] = self.standing[ROOT]
            walking_soles = self.skin.points(walk.sparse_frames(), soles)

        posture = self._square_posture(walk, modelled)
        joints = positions_of(self.skeleton.matrices(posture))
        feet = []
        if self.humanoid and self.humanoid.legs:
            between_ankles = joints[[leg.end for leg in self.humanoid.legs]].mean(axis=0)
            sole_points = self.skin.points(posture, soles)
            middle_of_soles = (sole_points.min(axis=0) + sole_points.max(axis=0)) / 2
            feet = [np.array(self.humanoid.toe_direction()), middle_of_soles - between_ankles]
        facing = find_facing(self.skeleton, joints, walking_soles, feet)
        if facing.is_doubtful:
            self.warnings.append(DOUBTFUL_FACING)
        return facing.degrees

    def _square_posture(self, walk: Clip | None, modelled: Floats) -> Floats:
        """Return a posture that faces the way in which the figure will move. An idle clip may stand side-on."""
        if walk:
            posture = improvised.average_posture(walk)
        elif self.humanoid and self.humanoid.is_upright:
            posture = modelled.copy()  # from which the explorer's walk will be retargeted
        else:
            return self.standing
        posture[ROOT] = self.standing[ROOT]
        return posture

    def _find_anatomy(self) -> Anatomy:
        joints = positions_of(self.skeleton.matrices(self.standing))
        return find_anatomy(self.skeleton, self.humanoid, [Vec3(*row) for row in joints.tolist()])

    def _primitives_facing_out(self) -> list[Primitive]:
        """Reverse the winding of the triangles that follow a mirrored joint, which would otherwise be inside out."""
        palette = self.skin.palette(self.skeleton.matrices(self.standing))
        is_slot_mirrored = np.linalg.det(palette[..., :3]) < 0.0
        primitives = []
        for primitive in self.skin.primitives:
            triangles = primitive.triangles
            strongest_slots = np.asarray(primitive.joints)[:, 0]
            is_mirrored = is_slot_mirrored[strongest_slots[triangles[:, :1]]]  # judged by each triangle's first vertex
            primitives.append(replace(primitive, triangles=np.where(is_mirrored, triangles[:, ::-1], triangles)))
        return primitives

    def _keep_in_place(self, move: str, clip: Clip, has_idle: bool) -> None:
        """Bring a clip from a file into figure space, remove its root motion, and measure it if it is a gait."""
        clip.frames[:, ROOT] = self.standing[ROOT]
        travel = remove_root_motion(clip, self.skeleton, vertical=move in CLIMBS or move in AIRBORNE)
        remove_turning(clip, self.skeleton, self.standing)
        recentre(clip, self.skeleton, self.standing)
        if move in AIRBORNE:
            remove_jump_height(clip, self.skeleton, self.standing)
        if move in ON_FOOT and (move in self._clip_files or "idle" in self._clip_files):
            put_on_ground(clip, self.skin, self.soles)
        if move in GAITS:
            if not has_idle:  # the ground was found from a posture that is not in this clip
                clip.frames[:, ROOT, HEIGHT] -= self.skin.points(clip.sparse_frames(), self.soles)[..., 1].min()
            self._measure_gait(move, clip, travel=float(travel[2]))

    def _measure_gait(self, move: str, clip: Clip, travel: float = 0.0) -> None:
        self.gaits[move] = measure_gait(clip, self.skin, self.soles, USUAL_SPEEDS[move], travel)

    def _as_skinned_humanoid(self) -> SkinnedHumanoid:
        from game.animation.borrowing import SkinnedHumanoid

        assert self.humanoid is not None
        body = find_body_vertices(self.skin, self.anatomy)
        return SkinnedHumanoid(self.humanoid, self.skin, self.standing, self.soles, body)

    def _borrow_clips(self) -> dict[str, Clip]:
        """Retarget the explorer's clips for the moves in `borrowed`."""
        from game.animation.borrowing import borrow
        from game.animation.retarget import size_ratio

        explorer = explorer_figure()
        lender = explorer._as_skinned_humanoid()
        borrower = self._as_skinned_humanoid()
        wanted = {move: explorer.clips[move] for move in self.borrowed}
        clips = borrow(wanted, lender, borrower, _explorer_stance(borrower.humanoid))
        for move in GAITS:
            if move in clips:
                stride = explorer.gaits[move].stride * size_ratio(lender.humanoid, borrower.humanoid)
                self._measure_gait(move, clips[move], travel=stride)
        return clips

    def _fill_gaps(self, clips: dict[str, Clip]) -> dict[str, str]:
        """Add improvised clips for standing, moving and jumping if they are missing. Return each move's stand-in."""
        clips.setdefault("idle", still("a still pose", self.standing))
        if "walk" not in clips and "run" not in clips:
            for move in improvised.WADDLES:
                clips[move] = improvised.waddle(move, self.standing)
                self._measure_gait(move, clips[move])
        stand_ins = {move: stand_in(move, clips) for move in MOVES}
        if stand_ins["jump"] == "idle":
            run = stand_ins["run"]
            clips["jump"] = improvised.leap(clips[run], self.gaits[run].left_lands)
            for move in AIRBORNE:  # a slide or a vault does not use the improvised jump
                stand_ins[move] = stand_in(move, clips)
        return stand_ins

    def _measure_moving_nose(self) -> None:
        """Measure an animal's reach over its whole idle clip, because its head swings about."""
        frames = self.clips["idle"].sparse_frames()[::NOSE_FRAME_STEP]
        points = self.skin.points(frames).reshape(-1, 3)
        self.shape = self.shape._replace(nose=measure_shape(points).nose)

    def _origin_of(self, move: str, repertoire: Repertoire) -> str:
        """Say where the clip that was made for a move came from."""
        if move in self._clip_files:
            return self._clip_files[move]
        if move in self.borrowed:
            return "the explorer"
        return "own clip" if move in repertoire.chosen else "improvised"

    def _write_report(self, available: dict[str, Clip], asked_facing_degrees: float) -> list[str]:
        lines = list(self.warnings)
        lines += [self._report_line(move) for move in MOVES if move in available and move not in self.borrowed]
        if self.borrowed:
            lines.append(f"from the explorer: {', '.join(self.borrowed)}")
        if self.facing_degrees != asked_facing_degrees:
            lines.append(f"turned by {self.facing_degrees:g} degrees to face forward")
        return lines

    def _report_line(self, move: str) -> str:
        line = f"{move}: {self.matched[move]}"
        if move in self._clip_files:
            line += f", from {self._clip_files[move]}"
        other_uses = [other for other, source in self.stand_ins.items() if source == move and other != move]
        if other_uses:
            line += f" (also for {', '.join(other_uses)})"
        return line


@cache
def explorer_figure() -> Figure:
    """Return the game's own figure, which has a clip for every move."""
    return Figure(read_gltf(asset_path("explorer.glb")))


def figure_of(model: Model, settings: CharacterSettings, added: Sequence[Model] = ()) -> Figure:
    """Make a figure with the user's settings. Their `facing_degrees` is added to the facing that is found."""
    height = max(settings.height, MIN_HEIGHT) if settings.height else HUMAN_HEIGHT
    clips = vars(settings.clips)
    figure = Figure(model, height, clips=clips, added=added)
    if not settings.facing_degrees:
        return figure
    facing_degrees = (figure.facing_degrees + settings.facing_degrees) % FULL_TURN
    if facing_degrees == 0.0:  # to a Figure, 0 would mean "find it automatically"
        facing_degrees = FULL_TURN
    return Figure(model, height, facing_degrees, clips, added)


def _explorer_stance(body: Humanoid) -> Floats:
    """Return the explorer's standing posture, retargeted to another body."""
    from game.animation.retarget import retarget

    explorer = explorer_figure()
    assert explorer.humanoid is not None
    stance: Floats = retarget(still("", explorer.standing), explorer.humanoid, body).frames[0]
    return stance
