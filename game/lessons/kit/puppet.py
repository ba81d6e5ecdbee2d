"""Posing the game's character one joint at a time, and drawing its bones.

A posture is an array with a row for each joint, which holds that joint's translation, rotation and scale.
"""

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
    """Return the index of one of the character's joints."""
    return explorer_figure().skeleton.names.index(name)


def local_turn(posture: Floats, joint: int) -> Quat:
    """Return a joint's rotation relative to its parent."""
    return Quat(*posture[joint, ROTATION].tolist())


def with_turns(posture: Floats, turns: dict[int, Quat]) -> Floats:
    """Return a copy of a posture, in which the given joints have new rotations relative to their parents."""
    changed = posture.copy()
    for joint, rotation in turns.items():
        changed[joint, ROTATION] = rotation
    return changed


def joint_places(posture: Floats) -> list[Vec3]:
    """Return the position of every joint, in the model's space."""
    translations = explorer_figure().skeleton.matrices(posture)[:, :3, 3]
    return [Vec3(*row) for row in translations.tolist()]


def draw_bones(scene: Scene, places: list[Vec3], picked: Collection[int] = (), colour: Ink = "accent") -> None:
    """Draw a dot at each joint and a rod for each bone, except in the scarf and the satchel.

    The `picked` joints, and the bones that start at them, are larger and have `colour`.
    """
    figure = explorer_figure()
    hidden = {ROOT, joint_named("satchel"), *np.concatenate(figure.anatomy.tails).tolist()}
    for joint, parent in enumerate(figure.skeleton.parents):
        if joint in hidden:
            continue
        if joint in picked:
            scene.dot(places[joint], colour, size=1.5)
        else:
            scene.dot(places[joint], "text", size=0.8)

        if parent == ROOT:
            continue
        if parent in picked:
            scene.rod(places[parent], places[joint], colour, radius=0.016)
        else:
            scene.rod(places[parent], places[joint], "text", radius=0.007)
