"""A file dropped on the window: a level, a character, a cinematic or settings, told apart by what is in it."""

from __future__ import annotations

import copy
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from game.formats.errors import InputError, warn
from game.formats.gltf import read_gltf
from game.formats.gltf.model import Model
from game.formats.gltf.scene import placed_primitives
from game.formats.overrides import apply_settings_file, setting_slots
from game.formats.values import within
from game.play.session import Session
from game.settings import CharacterSettings
from game.shots.cinematic import Cinematic
from game.world.advice import advice_on
from game.world.level import level_from, marker_kind

if TYPE_CHECKING:
    from game.overlay.screen import Screen

SMALLEST_LEVEL = 6.0  # metres across


def open_dropped(path: Path, screen: Screen, session: Session, keeps_level: bool) -> str:
    """Returns a line for the screen. After an InputError nothing has changed."""
    if path.suffix.lower() == ".toml":
        return _apply_settings(path, session)
    if path.suffix.lower() in (".json", ".py"):
        raise InputError(
            f"{path}: start the game with {'--use' if path.suffix.lower() == '.py' else '--replay'} for this."
        )
    model = read_gltf(path)
    kind, warnings = kind_of(model, session.settings.level.scale), model.warnings
    report: list[str] = []
    if kind == "level":
        if keeps_level:
            raise InputError(f"{path}: a replay keeps to one level. Start the game with --level for this one.")
        level = level_from(model, str(path), session.settings.level.scale)
        warnings = warnings + advice_on(level)
    with within(path):
        if kind == "level":
            session.change_level(level)
        elif kind == "character":
            screen.viewer.change_character(model, CharacterSettings())
            report = screen.viewer.figure.report
        else:
            session.cameras.play(Cinematic(model, session.world_time), session.world_time)
    screen.menu.show(None)
    warn(*(f"{path}: {line}" for line in warnings + report))
    return f"Opened {path.name} as a {kind}" + "".join(f". {line}" for line in warnings[:1])


def kind_of(model: Model, scale: float = 1.0) -> str:
    nodes = model.nodes
    moved = {channel.node for animation in model.animations for channel in animation.channels}
    if any(marker_kind(node) == "spawn" for node in nodes):
        return "level"
    if any(node.skin for node in nodes):
        return "character"
    for index, node in enumerate(nodes):  # parents come first
        moved |= {index} if node.parent in moved else set()
    points = [primitive.positions for _, primitive in placed_primitives(model)]
    if any(node.camera and (index in moved or not points) for index, node in enumerate(nodes)):
        return "cinematic"
    x, y, z = np.ptp(np.concatenate(points), axis=0) * scale if points else (0.0, 0.0, 0.0)
    all_moves = all(index in moved for index, node in enumerate(nodes) if node.mesh)
    return "level" if not all_moves and min(x, z) > max(SMALLEST_LEVEL, 0.6 * y) else "character"


def _apply_settings(path: Path, session: Session) -> str:
    trial = copy.deepcopy(session.settings)
    warnings = apply_settings_file(trial, path)
    vars(session.settings.keys).update(vars(trial.keys))
    now = setting_slots(session.settings)
    for key, slot in setting_slots(trial).items():
        if (value := getattr(slot.section, slot.field.name)) != getattr(now[key].section, slot.field.name):
            session.change(key, value)
    return " ".join([f"Using the settings in {path.name}.", *warnings[:1]])
