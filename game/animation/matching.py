"""Which of a file's clips serves which move, judged by their names."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple


class Wanted(NamedTuple):
    names: str  # best first; the words of one name are joined by "+"
    otherwise: str | None  # the nearest other move


MOVES = {
    "idle": Wanted("idle stand survey breathe rest wait static", None),
    "walk": Wanted("walk move march trot fly", "run"),
    "run": Wanted("run jog sprint dash gallop", "walk"),
    "back": Wanted("walk+back step+back back", "walk"),
    "turn_left": Wanted("turn+left turn", "idle"),
    "turn_right": Wanted("turn+right turn", "idle"),
    "jump": Wanted("jump hop leap", "fall"),
    "run_jump": Wanted("run+jump walk+jump leap", "jump"),
    "jump_left": Wanted("jump+left side+jump", "jump"),
    "jump_right": Wanted("jump+right side+jump", "jump"),
    "back_jump": Wanted("back+jump back+flip", "jump"),
    "fall": Wanted("fall jump+idle jump+loop air", "jump"),
    "land": Wanted("land jump+land jump+end", "idle"),
    "roll": Wanted("roll dodge+forward somersault", "run"),
    "hang": Wanted("hang ledge", "idle"),
    "shimmy_left": Wanted("shimmy+left hang+left shimmy", "hang"),
    "shimmy_right": Wanted("shimmy+right hang+right shimmy", "hang"),
    "pull_up": Wanted("pull+up climb mantle", "vault"),
    "vault": Wanted("vault mantle climb", "fall"),
    "slide": Wanted("slide surf skid", "fall"),
}
# A clip with one of these words is for something else, unless the move asked for that word: "Sit_Idle" is no idle.
# fmt: off
TELLING = frozenset({
    "back", "left", "right", "strafe", "jump", "land", "fall", "hang", "turn", "up", "sit", "lie", "death", "die",
    "dead", "attack", "hit", "swim", "crouch", "roll",
})
SAME_WORD = {
    "running": "run", "moving": "move", "jogging": "jog", "sliding": "slide", "idling": "idle", "hopping": "hop",
    "sitting": "sit", "swimming": "swim", "backward": "back", "backwards": "back", "backflip": "back flip",
    "pullup": "pull up", "l": "left", "r": "right", "walkcycle": "walk", "runcycle": "run", "breathing": "breathe",
    "bwd": "back", "fwd": "forward", "dying": "die", "runs": "run", "walks": "walk", "jumps": "jump", "flying": "fly",
}
# What programs call a clip that its author didn't name.
ANONYMOUS = frozenset({
    "clip", "take", "action", "anim", "animation", "armature", "mixamo", "com", "layer", "base", "scene", "default",
    "unreal", "nla", "track", "rig", "metarig", "all", "animations", "cinema", "d", "main",
})
# fmt: on


def words_of(name: str) -> list[str]:
    """The words in a name of any style: "mixamorig:LeftUpLeg.001" has mixamorig, left, up and leg."""
    return [word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name)]


def match_clips(names: Sequence[str | None], is_moving: Callable[[int], bool] = lambda _: True) -> dict[str, int]:
    """The index of the clip for each move that has one of its own. None stands for a clip that can't be played."""
    stems = {index: _stems(name) for index, name in enumerate(names) if name is not None}
    matched = {move: index for move in MOVES if (index := _best(MOVES[move].names, stems)) is not None}
    if "walk" not in matched and "run" not in matched:
        spare = [index for index in stems if index not in matched.values() and is_moving(index)]
        unnamed = [index for index in spare if stems[index] <= ANONYMOUS]
        if unnamed or (len(spare) == 1 and not matched):
            matched["walk"] = (unnamed or spare)[0]
    return matched


def stand_in(move: str, matched: Collection[str]) -> str:
    """The move itself if it has a clip, or else the nearest that has. The last resort is idle."""
    tried: list[str] = []
    nearest: str | None = move
    while nearest is not None and nearest not in tried:
        if nearest in matched:
            return nearest
        tried.append(nearest)
        nearest = MOVES[nearest].otherwise
    return "idle"


def _stems(name: str) -> set[str]:
    return {stem for word in words_of(name) for stem in SAME_WORD.get(word, word.removesuffix("ing")).split()}


def _best(wanted: str, stems: dict[int, set[str]]) -> int | None:
    for name in wanted.split():
        words = set(name.split("+"))
        fitting = [index for index, has in stems.items() if words <= has and not (has - words) & TELLING]
        if fitting:
            return min(fitting, key=lambda index: len(stems[index]))
    return None
