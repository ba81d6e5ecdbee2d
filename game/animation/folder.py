"""Reading a folder that holds a character and its clips, each in a file of its own, as Mixamo supplies them."""

from __future__ import annotations

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from game.animation.clip_file import ClipFile
from game.animation.matching import is_unnamed, names_an_action
from game.animation.skin import Skin
from game.formats.errors import InputError
from game.formats.gltf.finder import files_below
from game.formats.gltf.model import Material, Model
from game.formats.models import MODEL_SUFFIXES, read_model

MOST_MODELS = 200  # in one folder tree
MOST_THREADS = 4  # Each one waits for a converter's process.


class CharacterFiles(NamedTuple):
    """A character's model, and the files that add clips to it."""

    model: Model
    clips: list[Model]


def read_folder(folder: Path, texture_folder: Path | None = None) -> CharacterFiles:
    """Find the character in a folder tree, and the files of clips that fit it. Raises InputError if there is none.

    A file that cannot be used adds a line to the warnings of the character's model.
    """
    paths = [path for path in files_below(folder) if path.suffix.lower() in MODEL_SUFFIXES]
    if not paths:
        raise InputError(f"{folder}: holds no FBX, glTF or OBJ file. Unpack any archives, or name another folder.")
    if len(paths) > MOST_MODELS:
        raise InputError(f"{folder}: holds over {MOST_MODELS} models. Name a folder with one character and its clips.")

    character, others, errors = _read_all(paths, texture_folder or folder)
    if character is None and errors:
        raise InputError(errors[0])
    if character is None:
        raise InputError(
            f'{folder}: holds clips, but no character. From Mixamo, download one file "With Skin". '
            "Or give the files to --clips, for the explorer."
        )

    skin = Skin(character)
    clips = []
    other_models = []
    for model in others:
        if not _is_for_clips(model):
            other_models.append(model.file_name)
            continue
        try:
            ClipFile(model, character, skin)  # which checks that it fits
        except InputError as error:
            errors.append(str(error))
        else:
            clips.append(model)
    character.warnings += [f"left out {error}" for error in errors]
    if other_models:
        more = f" and {len(other_models) - 1} more" if len(other_models) > 1 else ""
        character.warnings.append(f"the character is {character.file_name}, and not {other_models[0]}{more}")
    return CharacterFiles(character, clips)


def _read_all(paths: list[Path], texture_folder: Path) -> tuple[Model | None, list[Model], list[str]]:
    """Return the likeliest character, the other models without their textures, and the errors."""

    def read(path: Path) -> Model | InputError:
        try:
            return read_model(path, texture_folder=texture_folder)
        except InputError as error:
            return error

    character = None
    others = []
    errors = []
    pool = ThreadPoolExecutor(min(MOST_THREADS, os.cpu_count() or 1))
    try:
        for result in pool.map(read, paths):
            if isinstance(result, InputError):
                errors.append(str(result))
            elif _count_triangles(result) == 0 or (character and _rank(result) <= _rank(character)):
                others.append(_without_textures(result))
            else:
                if character:
                    others.append(_without_textures(character))
                character = result
    finally:
        pool.shutdown(cancel_futures=True)  # so that Ctrl-C does not wait for the remaining files
    return character, others, errors


def _rank(model: Model) -> tuple[bool, bool, int]:
    """Score a model as the character. A skin counts most, then a file that is not named as a clip, then its size."""
    stem = Path(model.file_name).stem
    is_named_as_a_clip = "@" in stem or names_an_action(stem)
    return any(node.skin for node in model.nodes), not is_named_as_a_clip, _count_triangles(model)


def _is_for_clips(model: Model) -> bool:
    """Return whether a file holds clips. One that has a mesh and several named clips is another character."""
    named_clips = [animation for animation in model.animations if not is_unnamed(animation.name)]
    has_clips = any(animation.channels for animation in model.animations)
    return has_clips and (_count_triangles(model) == 0 or len(named_clips) <= 1)


def _count_triangles(model: Model) -> int:
    return sum(len(part.triangles) for node in model.nodes for part in node.mesh)


def _without_textures(model: Model) -> Model:
    """Free a model's pictures. Every clip that was downloaded "With Skin" holds another copy of them."""
    for node in model.nodes:
        node.mesh = [replace(part, material=Material()) for part in node.mesh]
    return model
