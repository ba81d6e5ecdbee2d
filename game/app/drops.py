"""A file dropped on the window: a level, a character, a cinematic or settings, told apart by what is in it."""

from __future__ import annotations

import copy
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from game.animation.repertoire import plain
from game.app.file_kinds import likely_kinds
from game.app.level_fitting import dropped_level
from game.formats.errors import InputError, printable, warn
from game.formats.gltf import read_gltf
from game.formats.gltf.model import Model
from game.formats.overrides import apply_settings_file, setting_slots
from game.formats.values import within
from game.play.session import Session
from game.settings import CharacterSettings
from game.shots.cinematic import Cinematic
from game.ui.menu import Item, Page
from game.world.advice import advice_on

if TYPE_CHECKING:
    from game.overlay.screen import Screen

NOTICE_SECONDS, ERROR_SECONDS = 4.0, 9.0
QUESTION = "What is this file?"
CHOICES = {"level": "A level to explore", "character": "A character to play", "cinematic": "A camera move to watch"}


def open_dropped(path: Path, screen: Screen, session: Session, keeps_level: bool) -> str:
    """Returns a line for the screen. After an InputError nothing has changed."""
    if path.suffix.lower() == ".toml":
        return _apply_settings(path, session)
    if path.suffix.lower() in (".json", ".py"):
        raise InputError(
            f"{path}: start the game with {'--use' if path.suffix.lower() == '.py' else '--replay'} for this."
        )
    model = read_gltf(path)
    from game.animation.clip_file import holds_only_clips

    if holds_only_clips(model, screen.viewer.character):
        return _add_clips(model, screen)
    kinds = likely_kinds(model, session.settings.level.scale)
    open_as = partial(_open_as, model=model, path=path, screen=screen, session=session, keeps_level=keeps_level)
    if len(kinds) == 1:
        return open_as(kinds[0])
    _ask_which(kinds, path, screen, open_as)
    return ""


def _ask_which(kinds: list[str], path: Path, screen: Screen, open_as: Callable[[str], str]) -> None:
    move_on = partial(screen.menu.show, earlier := _open_question(screen))  # several files may come at once

    def answer(kind: str) -> None:
        try:
            screen.notify(open_as(kind), NOTICE_SECONDS)
            move_on()
        except InputError as error:  # the question stays, for another answer
            screen.notify(str(error), ERROR_SECONDS)

    items = [Item(CHOICES[kind], partial(answer, kind)) for kind in kinds]
    name = printable(path.name if len(path.name) <= 48 else f"{path.name[:47]}…")
    screen.menu.show(Page(QUESTION, [*items, Item("Cancel", move_on)], [name], earlier))


def _open_question(screen: Screen) -> Page | None:
    page = screen.menu.page
    return page if page and page.title == QUESTION else None


def _open_as(kind: str, model: Model, path: Path, screen: Screen, session: Session, keeps_level: bool) -> str:
    warnings = model.warnings
    report: list[str] = []
    if kind == "level":
        if keeps_level:
            raise InputError(f"{path}: a replay keeps to one level. Start the game with --level for this one.")
        level = dropped_level(model, path, session.settings.level)
        warnings = warnings + advice_on(level)
    with within(path):
        if kind == "level":
            session.change_level(level)
        elif kind == "character":
            screen.viewer.change_character(model, CharacterSettings())
            report = screen.viewer.figure.report
        else:
            session.cameras.play(Cinematic(model, session.world_time), session.world_time)
    screen.menu.show(_open_question(screen))
    warn(*(f"{path}: {line}" for line in warnings + report))
    return f"Opened {path.name} as a {kind}" + "".join(f". {line}" for line in warnings[:1])


def _add_clips(model: Model, screen: Screen) -> str:
    screen.viewer.add_clips(model)
    screen.menu.show(_open_question(screen))
    name = plain(model.file_name)
    moves = ", ".join(move.replace("_", " ") for move, origin in screen.viewer.figure.origins.items() if origin == name)
    return f"Added {name}" + (f" for: {moves}" if moves else ". Give it a move in Settings > Character")


def _apply_settings(path: Path, session: Session) -> str:
    trial = copy.deepcopy(session.settings)
    warnings = apply_settings_file(trial, path)
    vars(session.settings.keys).update(vars(trial.keys))
    now = setting_slots(session.settings)
    for key, slot in setting_slots(trial).items():
        if (value := getattr(slot.section, slot.field.name)) != getattr(now[key].section, slot.field.name):
            session.change(key, value)
    return " ".join([f"Using the settings in {path.name}.", *warnings[:1]])
