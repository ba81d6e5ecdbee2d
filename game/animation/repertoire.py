"""A character's clips, its own and added: names that are safe to show, and the one chosen for each move."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from pathlib import PurePath
from typing import TYPE_CHECKING

from game.animation.clip import Clip, channels_for, resample
from game.animation.matching import MOVES, Candidate, Motion, is_anonymous, match_clips
from game.animation.motion import Watcher
from game.animation.sizing import check_reach
from game.animation.skin import Skin
from game.formats.gltf.model import Channel, Model
from game.formats.values import folded

if TYPE_CHECKING:
    from game.animation.clip_file import ClipFile

LONGEST_NAME = 80
MOST_LISTED = 20


class Repertoire:
    """`chosen` has the clip for each move that has one, on the character's skeleton. `files` says which were added."""

    def __init__(self, model: Model, skin: Skin, added: Sequence[Model], overrides: Mapping[str, str]) -> None:
        self._skeleton, self._models = skin.skeleton, [model, *added]
        self._files: list[ClipFile | None] = [None]
        if added:
            from game.animation import clip_file

            self._files += (clip_file.ClipFile(each, model, skin) for each in added)
        self._entries = [(n, animation) for n, each in enumerate(self._models) for animation in each.animations]
        self._clips: dict[int, Clip] = {}
        self.warnings: list[str] = []
        candidates = [each for number in range(len(self._models)) for each in self._candidates(number)]
        if model.animations and not any(candidates[: len(model.animations)]):
            self.warnings.append("its clips move no joints or parts, and morph targets (shape keys) are not played")
        self.names = _distinct([self._name(index, each) for index, each in enumerate(candidates)])
        check_reach(self._skeleton.rest[None], self._skeleton)
        watcher = Watcher(skin)

        @cache
        def motion_of(index: int) -> Motion:
            return watcher.motion_of(self._clip(index))

        chosen = match_clips(candidates, motion_of)
        for move, name in overrides.items():
            known = self._find("move", move, list(MOVES)) if name else None  # an empty name leaves the choice to us
            if known is not None and (clip := self._find("clip", name, self.names)) is not None:
                chosen[known] = self.names.index(clip)
        # Each move gets frames of its own to alter.
        self.chosen = {move: replace(self._clip(i), frames=self._clip(i).frames.copy()) for move, i in chosen.items()}
        sources = {move: self._entries[index][0] for move, index in chosen.items()}
        self.files = {move: plain(self._models[number].file_name) for move, number in sources.items() if number}
        if unused := [plain(each.file_name) for n, each in enumerate(added, start=1) if n not in sources.values()]:
            self.warnings.append(f"no move uses {_listed(unused)}. Clips can be chosen in Settings > Character")

    def _candidates(self, number: int) -> list[Candidate | None]:
        model, file = self._models[number], self._files[number]
        channels = [channels_for(each, file.skeleton if file else self._skeleton) for each in model.animations]
        # Mixamo puts an empty or motionless "Take 001" beside the one real clip.
        moving = [index for index, found in enumerate(channels) if any(map(_changes, found))]
        stem = PurePath(model.file_name).stem or "clip"
        return [
            Candidate(plain(each.name), stem if moving == [index] else "", number) if channels[index] else None
            for index, each in enumerate(model.animations)
        ]

    def _name(self, index: int, candidate: Candidate | None) -> str:
        """Every Mixamo clip is called mixamo.com, so one from another file goes by that file's name."""
        number, animation = self._entries[index]
        if number and is_anonymous(animation.name):
            stem = PurePath(self._models[number].file_name).stem
            return plain(stem if candidate and candidate.file else f"{stem} {animation.name}") or f"clip {index + 1}"
        return plain(animation.name) or f"clip {index + 1}"

    def _clip(self, index: int) -> Clip:
        if index not in self._clips:
            number, animation = self._entries[index]
            if file := self._files[number]:
                self._clips[index] = file.clip(self.names[index], animation)
            else:
                self._clips[index] = resample(self.names[index], animation, self._skeleton)
            check_reach(self._clips[index].frames, self._skeleton)
        return self._clips[index]

    def _find(self, kind: str, name: str, known: Sequence[str]) -> str | None:
        name, spellings = plain(name), {folded(each): each for each in reversed(known)}
        if name in known:
            return name
        if folded(name) in spellings:
            return spellings[folded(name)]
        near = [each for each in spellings if folded(name) in each]  # "walk" for "Armature|Walking"
        near = get_close_matches(folded(name), spellings, n=1) or sorted(near, key=len)
        advice = f'Did you mean "{spellings[near[0]]}"?' if near else f"There are: {_listed(known) or 'none'}."
        self.warnings.append(f'there is no {kind} called "{name}". {advice}')
        return None


def plain(name: str) -> str:
    """On one line, of a modest length, and with nothing that a terminal would obey."""
    if len(name) > LONGEST_NAME:
        name = f"{name[: LONGEST_NAME // 2 - 3]}...{name[-LONGEST_NAME // 2 :]}"  # the end often names the move
    return "".join(letter if letter.isprintable() else " " for letter in name).strip()


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:MOST_LISTED]) + ("..." if len(names) > MOST_LISTED else "")


def _distinct(names: list[str]) -> list[str]:
    """A clip is chosen by its name, so those that share one are numbered."""
    counts = Counter(names)
    return [name if counts[name] == 1 else f"{name} ({number})" for number, name in enumerate(names, start=1)]


def _changes(channel: Channel) -> bool:
    return bool(abs(channel.values - channel.values[0]).max() > 1e-4)
