"""Posing the game's explorer a joint at a time, and drawing its bones through its skin."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from game.animation.skeleton import ROOT, ROTATION
from game.lessons.kit.models import explorer_figure
from game.lessons.kit.scene import Scene
from game.maths.batch import Floats
from game.quat import Quat
from game.ui.theme import Ink
from game.vec3 import Vec3


def joint_named(name: str) -> int:
    return explorer_figure().skeleton.names.index(name)


def local_turn(posture: Floats, joint: int) -> Quat:
    """What a posture stores: the joint's turn in its parent's space."""
    return Quat(*posture[joint, ROTATION].tolist())


def with_turns(posture: Floats, turns: dict[int, Quat]) -> Floats:
    """A copy in which some joints have other local turns."""
    changed = posture.copy()
    for joint, turn in turns.items():
        changed[joint, ROTATION] = turn
    return changed


def joint_places(posture: Floats) -> list[Vec3]:
    return [Vec3(*row) for row in explorer_figure().skeleton.matrices(posture)[:, :3, 3].tolist()]


def draw_bones(scene: Scene, places: list[Vec3], picked: Collection[int] = (), colour: Ink = "accent") -> None:
    """A ball at each joint and a rod to it from its parent, bolder where they are `picked`. The scarf is left out."""
    figure = explorer_figure()
    dangling = {joint_named("satchel"), *np.concatenate(figure.anatomy.tails).tolist()}
    for joint, parent in enumerate(figure.skeleton.parents):
        if joint != ROOT and joint not in dangling:
            scene.dot(places[joint], colour if joint in picked else "text", size=1.5 if joint in picked else 0.8)
            if parent != ROOT:
                is_bold = parent in picked
                scene.rod(places[parent], places[joint], colour if is_bold else "text", 0.016 if is_bold else 0.007)
