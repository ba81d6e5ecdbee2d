"""A file's clips: names that are safe to show, and the one chosen for each move, by us or by the user."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from difflib import get_close_matches

from game.animation.clip import channels_for
from game.animation.matching import MOVES, match_clips
from game.animation.skeleton import Skeleton
from game.formats.gltf.model import Animation, Channel
from game.formats.values import folded

LONGEST_NAME = 80
MOST_LISTED = 20


class Repertoire:
    def __init__(self, animations: Sequence[Animation], skeleton: Skeleton, overrides: Mapping[str, str]) -> None:
        self.names = _distinct([plain(each.name) or f"clip {n}" for n, each in enumerate(animations, start=1)])
        self.warnings: list[str] = []
        channels = [channels_for(animation, skeleton) for animation in animations]
        if animations and not any(channels):
            self.warnings.append("its clips move no joints or parts, and morph targets (shape keys) are not played")
        usable = [name if found else None for name, found in zip(self.names, channels, strict=True)]
        chosen = match_clips(usable, lambda index: any(map(_changes, channels[index])))
        for move, name in overrides.items():
            known = self._find("move", move, list(MOVES)) if name else None  # an empty name leaves the choice to us
            if known is not None and (clip := self._find("clip", name, self.names)) is not None:
                chosen[known] = self.names.index(clip)
        self.chosen = list(chosen.items())  # each move that has a clip, and the clip's index

    def _find(self, kind: str, name: str, known: Sequence[str]) -> str | None:
        name, spellings = plain(name), {folded(each): each for each in reversed(known)}
        if name in known:
            return name
        if folded(name) in spellings:
            return spellings[folded(name)]
        near = [each for each in spellings if folded(name) in each]  # "walk" for "Armature|Walking"
        near = get_close_matches(folded(name), spellings, n=1) or sorted(near, key=len)
        listed = ", ".join(known[:MOST_LISTED]) + ("..." if len(known) > MOST_LISTED else "")
        advice = f'Did you mean "{spellings[near[0]]}"?' if near else f"There are: {listed or 'none'}."
        self.warnings.append(f'there is no {kind} called "{name}". {advice}')
        return None


def plain(name: str) -> str:
    """On one line, of a modest length, and with nothing that a terminal would obey."""
    if len(name) > LONGEST_NAME:
        name = f"{name[: LONGEST_NAME // 2 - 3]}...{name[-LONGEST_NAME // 2 :]}"  # the end often names the move
    return "".join(letter if letter.isprintable() else " " for letter in name).strip()


def _distinct(names: list[str]) -> list[str]:
    """A clip is chosen by its name, so those that share one are numbered."""
    counts = Counter(names)
    return [name if counts[name] == 1 else f"{name} ({number})" for number, name in enumerate(names, start=1)]


def _changes(channel: Channel) -> bool:
    return bool(abs(channel.values - channel.values[0]).max() > 1e-4)
