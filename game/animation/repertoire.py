"""All the clips that a character has, from its own file and from added files, and the one chosen for each move."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from pathlib import PurePath
from typing import TYPE_CHECKING, NamedTuple

from game.animation.clip import Clip, channels_for, resample
from game.animation.matching import MOVES, Candidate, Motion, is_unnamed, match_clips
from game.animation.motion import MIN_CHANGE, MotionClassifier
from game.animation.root_motion import face_like_rest_posture
from game.animation.sizing import check_for_overflow
from game.animation.skin import Skin
from game.formats.gltf.model import Animation, Channel, Model
from game.formats.values import folded

if TYPE_CHECKING:
    from game.animation.clip_file import ClipFile

MAX_NAME_LENGTH = 80
MAX_NAMES_LISTED = 20  # in one warning
MIXAMO_CLIP = "mixamo.com"  # the name of every clip from Mixamo
OWN_FILE = 0  # the file number of the character's own file. Added files are numbered from 1


class _Entry(NamedTuple):
    """One animation of one file."""

    animation: Animation
    file_number: int
    candidate: Candidate | None  # None if it moves no joint


class Repertoire:
    """Names a character's clips, and chooses one for each move that has a suitable clip.

    `added` holds files of extra clips. `overrides` maps a move to the name of the clip that the user wants for it.
    """

    def __init__(self, model: Model, skin: Skin, added: Sequence[Model], overrides: Mapping[str, str]) -> None:
        self._skeleton = skin.skeleton
        self._models = [model, *added]  # by file number
        self._clip_files = _open_clip_files(added, model, skin)  # by file number
        self._entries = [entry for number in range(len(self._models)) for entry in self._entries_of(number)]
        self._clips: dict[int, Clip] = {}  # those that have been resampled so far, by the index of their entry
        self.names = _made_distinct([self._name_of(index) for index in range(len(self._entries))])  # safe to print
        self.warnings: list[str] = []
        self.chosen: dict[str, Clip] = {}  # by move. Each has frames of its own, which the caller may change
        self.files: dict[str, str] = {}  # the file's name, for each move whose clip is from an added file

        own_entries = self._entries[: len(model.animations)]
        if own_entries and not any(entry.candidate for entry in own_entries):
            self.warnings.append("its clips move no joints or parts, and morph targets (shape keys) are not played")
        check_for_overflow(self._skeleton.rest[None], self._skeleton)

        indices = self._match(skin) | self._resolve_overrides(overrides)
        for move, index in indices.items():
            clip = self._clip(index)
            self.chosen[move] = replace(clip, frames=clip.frames.copy())
            file_number = self._entries[index].file_number
            if file_number != OWN_FILE:
                face_like_rest_posture(self.chosen[move], self._skeleton)
                self.files[move] = plain(self._models[file_number].file_name)

        used_files = {self._entries[index].file_number for index in indices.values()}
        unused = [plain(each.file_name) for number, each in enumerate(added, start=1) if number not in used_files]
        if unused:
            self.warnings.append(f"no move uses {_listed(unused)}. Clips can be chosen in Settings > Character")

    def _entries_of(self, file_number: int) -> list[_Entry]:
        model = self._models[file_number]
        skeleton = self._skeleton if file_number == OWN_FILE else self._clip_files[file_number].skeleton
        channels = [channels_for(animation, skeleton) for animation in model.animations]
        # Count only the clips that move, because Mixamo puts a motionless "Take 001" beside the one real clip.
        moving = [index for index, each in enumerate(channels) if any(_changes(channel) for channel in each)]
        # Mixamo also passes on the clips and poses of a character that was uploaded to it.
        moving = [index for index in moving if model.animations[index].name == MIXAMO_CLIP] or moving
        file_stem = _clip_name_in(model.file_name) or "clip"

        entries = []
        for index, animation in enumerate(model.animations):
            candidate = None
            if channels[index]:
                is_only_moving_clip = moving == [index]
                stem = file_stem if is_only_moving_clip else ""
                candidate = Candidate(plain(animation.name), stem, file_number, _seconds_of(channels[index]))
            entries.append(_Entry(animation, file_number, candidate))
        return entries

    def _name_of(self, index: int) -> str:
        """Name a clip. An unnamed clip in an added file is named after the file, since Mixamo names all clips alike."""
        animation, file_number, candidate = self._entries[index]
        name = animation.name
        if file_number != OWN_FILE and is_unnamed(name):
            file_stem = _clip_name_in(self._models[file_number].file_name)
            is_only_moving_clip = candidate is not None and candidate.file_stem != ""
            name = file_stem if is_only_moving_clip else f"{file_stem} {name}"
        return plain(name) or f"clip {index + 1}"

    def _clip(self, index: int) -> Clip:
        """Return an entry as a clip of the character's skeleton. It is resampled only when it is first needed."""
        if index not in self._clips:
            entry = self._entries[index]
            if entry.file_number == OWN_FILE:
                clip = resample(self.names[index], entry.animation, self._skeleton)
            else:
                clip = self._clip_files[entry.file_number].clip(self.names[index], entry.animation)
            check_for_overflow(clip.frames, self._skeleton)
            self._clips[index] = clip
        return self._clips[index]

    def _match(self, skin: Skin) -> dict[str, int]:
        """Choose an entry for each move automatically."""
        classifier = MotionClassifier(skin)

        @cache
        def motion_of(index: int) -> Motion:
            return classifier.classify(self._clip(index))

        return match_clips([entry.candidate for entry in self._entries], motion_of)

    def _resolve_overrides(self, overrides: Mapping[str, str]) -> dict[str, int]:
        """Find the entry for each move that the user has named a clip for."""
        indices = {}
        for typed_move, typed_clip in overrides.items():
            if not typed_clip:  # an empty name leaves the choice automatic
                continue
            move = self._look_up("move", typed_move, list(MOVES))
            if move is None:
                continue
            clip_name = self._look_up("clip", typed_clip, self.names)
            if clip_name is not None:
                indices[move] = self.names.index(clip_name)
        return indices

    def _look_up(self, kind: str, typed: str, known: Sequence[str]) -> str | None:
        """Return the known name that the user typed, in any letter case. If there is none, add a warning."""
        typed = plain(typed)
        if typed in known:
            return typed
        key = folded(typed)
        known_by_key = {folded(name): name for name in reversed(known)}  # reversed, so that the first one is kept
        if key in known_by_key:
            return known_by_key[key]

        suggestions = get_close_matches(key, known_by_key, n=1)
        if not suggestions:  # it may be part of a name, as "walk" is of "Armature|Walking"
            suggestions = sorted((each for each in known_by_key if key in each), key=len)
        if suggestions:
            advice = f'Did you mean "{known_by_key[suggestions[0]]}"?'
        else:
            advice = f"There are: {_listed(known) or 'none'}."
        self.warnings.append(f'there is no {kind} called "{typed}". {advice}')
        return None


def plain(name: str) -> str:
    """Make a name from a file safe to print: one short line, with no control characters."""
    if len(name) > MAX_NAME_LENGTH:  # cut out the middle, because the end often names the move
        half = MAX_NAME_LENGTH // 2
        name = name[: half - len("...")] + "..." + name[-half:]
    return "".join(letter if letter.isprintable() else " " for letter in name).strip()


def _clip_name_in(file_name: str) -> str:
    """Return the part of a file's name that may name a clip. In Unity's "Knight@Run.fbx", that is "Run"."""
    _, _, clip_name = PurePath(file_name).stem.rpartition("@")
    return clip_name


def _open_clip_files(added: Sequence[Model], character: Model, skin: Skin) -> dict[int, ClipFile]:
    if not added:
        return {}
    from game.animation.clip_file import ClipFile  # imported only when it is needed, so that the game starts sooner

    return {number: ClipFile(model, character, skin) for number, model in enumerate(added, start=1)}


def _listed(names: Sequence[str]) -> str:
    text = ", ".join(names[:MAX_NAMES_LISTED])
    return text + "..." if len(names) > MAX_NAMES_LISTED else text


def _made_distinct(names: list[str]) -> list[str]:
    """Number the clips that share a name, because the user chooses a clip by its name."""
    counts = Counter(names)
    return [name if counts[name] == 1 else f"{name} ({number})" for number, name in enumerate(names, start=1)]


def _seconds_of(channels: list[Channel]) -> float:
    return float(max(channel.times[-1] for channel in channels) - min(channel.times[0] for channel in channels))


def _changes(channel: Channel) -> bool:
    return bool(abs(channel.values - channel.values[0]).max() > MIN_CHANGE)
