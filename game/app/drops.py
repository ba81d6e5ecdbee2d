"""Opening a file that is dropped on the window: a level, a character, animation clips, a cinematic or settings."""

from __future__ import annotations

import copy
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from game.animation.repertoire import plain
from game.app.file_kinds import likely_kinds
from game.app.level_fitting import dropped_level
from game.formats.errors import InputError, printable, warn
from game.formats.gltf.model import Model
from game.formats.models import read_model
from game.formats.overrides import apply_settings_file, setting_slots
from game.formats.values import within
from game.play.session import Session
from game.settings import CharacterSettings
from game.shots.cinematic import Cinematic
from game.ui.menu import Item, Page
from game.world.advice import advice_on

if TYPE_CHECKING:
    from game.overlay.screen import Screen

# How long a message stays on the screen.
NOTICE_SECONDS = 4.0
ERROR_SECONDS = 9.0

OPTION_FOR_SUFFIX = {".json": "--replay", ".py": "--use"}  # files that can be given only on the command line

# The menu page that is shown when a model's kind is not clear.
QUESTION = "What is this file?"
CHOICES = {"level": "A level to explore", "character": "A character to play", "cinematic": "A camera move to watch"}
LONGEST_NAME = 48  # characters of the file's name that fit on that page


def open_dropped(
    path: Path, screen: Screen, session: Session, is_level_fixed: bool, texture_folder: Path | None = None
) -> str:
    """Open a file or a folder, or ask the player what it is. Return a notice for the screen, which may be empty.

    If InputError is raised, nothing has changed.
    """
    if os.path.isdir(path):
        return _open_folder(path, screen, texture_folder)
    suffix = path.suffix.lower()
    if suffix == ".toml":
        return _apply_settings(path, session)
    if suffix in OPTION_FOR_SUFFIX:
        raise InputError(f"{path}: start the game with {OPTION_FOR_SUFFIX[suffix]} for this.")

    from game.animation.clip_file import holds_only_clips  # imported late, so that the game starts sooner

    model = read_model(path, texture_folder=texture_folder)
    if holds_only_clips(model, screen.viewer.character):
        return _add_clips(model, screen)
    kinds = likely_kinds(model, session.settings.level.scale)
    open_as = partial(_open_as, model=model, path=path, screen=screen, session=session, is_level_fixed=is_level_fixed)
    if len(kinds) == 1:
        return open_as(kinds[0])
    _ask_for_kind(kinds, path, screen, open_as)
    return ""


def _ask_for_kind(kinds: list[str], path: Path, screen: Screen, open_as: Callable[[str], str]) -> None:
    earlier_question = _pending_question(screen)  # several files may be dropped at once

    def close_question() -> None:
        screen.menu.show(earlier_question)

    def answer(kind: str) -> None:
        try:
            screen.notify(open_as(kind), NOTICE_SECONDS)
            close_question()
        except InputError as error:  # the question stays open, so that the player can choose again
            screen.notify(str(error), ERROR_SECONDS)

    items = [Item(CHOICES[kind], partial(answer, kind)) for kind in kinds]
    items.append(Item("Cancel", close_question))
    name = path.name
    if len(name) > LONGEST_NAME:
        name = name[: LONGEST_NAME - 1] + "…"
    screen.menu.show(Page(QUESTION, items, [printable(name)], earlier_question))


def _pending_question(screen: Screen) -> Page | None:
    """Return the menu's current page if it asks about a dropped file."""
    page = screen.menu.page
    return page if page and page.title == QUESTION else None


def _close_menu_unless_asking(screen: Screen) -> None:
    screen.menu.show(_pending_question(screen))


def _open_as(kind: str, model: Model, path: Path, screen: Screen, session: Session, is_level_fixed: bool) -> str:
    warnings = list(model.warnings)
    report: list[str] = []  # details that only the terminal shows
    if kind == "level":
        if is_level_fixed:
            raise InputError(f"{path}: a replay keeps to one level. Start the game with --level for this one.")
        level = dropped_level(model, path, session.settings.level)
        warnings += advice_on(level)
        with within(path):
            session.change_level(level)
    elif kind == "character":
        with within(path):
            screen.viewer.change_character(model, CharacterSettings())
        report = screen.viewer.figure.report
    else:
        with within(path):
            session.cameras.cutscenes.play(Cinematic(model, session.world_time), session.world_time)
    _close_menu_unless_asking(screen)
    warn(*(f"{path}: {line}" for line in warnings + report))
    return ". ".join([f"Opened {path.name} as a {kind}", *warnings[:1]])


def _open_folder(folder: Path, screen: Screen, texture_folder: Path | None) -> str:
    from game.animation.folder import read_folder  # imported late, so that the game starts sooner

    model, clip_files = read_folder(folder, texture_folder)
    with within(folder):
        screen.viewer.change_character(model, CharacterSettings(), clip_files)
    _close_menu_unless_asking(screen)
    warn(*(f"{folder}: {line}" for line in model.warnings + screen.viewer.figure.report))
    return ". ".join([f"Opened {folder.name} as a character", *model.warnings[:1]])


def _add_clips(model: Model, screen: Screen) -> str:
    screen.viewer.add_clips(model)
    _close_menu_unless_asking(screen)
    name = plain(model.file_name)
    moves = [move.replace("_", " ") for move, origin in screen.viewer.figure.origins.items() if origin == name]
    if not moves:
        return f"Added {name}. Give it a move in Settings > Character"
    return f"Added {name} for: {', '.join(moves)}"


def _apply_settings(path: Path, session: Session) -> str:
    # Read the file into a copy, so that an error in it changes nothing.
    new_settings = copy.deepcopy(session.settings)
    warnings = apply_settings_file(new_settings, path)

    vars(session.settings.keys).update(vars(new_settings.keys))
    current_slots = setting_slots(session.settings)
    for key, slot in setting_slots(new_settings).items():
        value = getattr(slot.section, slot.field.name)
        if value != getattr(current_slots[key].section, slot.field.name):
            session.change(key, value)  # which also records the change, if a replay needs it
    return " ".join([f"Using the settings in {path.name}.", *warnings[:1]])
