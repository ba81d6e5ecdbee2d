"""Which clip serves which move, judged by their names, their files' names and their motion."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Literal, NamedTuple, TypeAlias

# "low" is seated, lying or crouching. "unknown" is the motion of a model with no legs to judge it by.
Motion: TypeAlias = Literal["still", "idle", "walk", "run", "back", "low", "other", "unknown"]


class Candidate(NamedTuple):
    name: str
    file: str = ""  # its file's name without the ending, if nothing else in that file moves
    added: int = 0  # 0 for the model's own, and then 1, 2... for each file that was added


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
GAITS = ("walk", "run", "back")
UPRIGHT = ("idle", *GAITS, "turn_left", "turn_right")
# A clip with one of these words is for something else, unless the move asked for that word: "Sit_Idle" is no idle.
# fmt: off
TELLING = frozenset({
    "back", "left", "right", "strafe", "jump", "land", "fall", "hang", "turn", "up", "sit", "lie", "death", "die",
    "dead", "attack", "hit", "swim", "crouch", "roll", "wheelchair", "crawl", "kneel", "sleep", "prone",
})
SAME_WORD = {
    "running": "run", "moving": "move", "jogging": "jog", "sliding": "slide", "idling": "idle", "hopping": "hop",
    "sitting": "sit", "swimming": "swim", "backward": "back", "backwards": "back", "backflip": "back flip",
    "pullup": "pull up", "l": "left", "r": "right", "walkcycle": "walk", "runcycle": "run", "breathing": "breathe",
    "bwd": "back", "fwd": "forward", "dying": "die", "runs": "run", "walks": "walk", "jumps": "jump", "flying": "fly",
    "seated": "sit", "lying": "lie", "laying": "lie", "crouched": "crouch", "shimmying": "shimmy",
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


def match_clips(clips: Sequence[Candidate | None], motion_of: Callable[[int], Motion]) -> dict[str, int]:
    """The index of the clip for each move that has one. None stands for a clip that can't be played.

    Watching a clip takes time, so `motion_of` is asked only about those that might be chosen.
    """
    known = {index: clip for index, clip in enumerate(clips) if clip}
    stems = {index: _best_words(clip, partial(motion_of, index)) for index, clip in known.items()}
    order = sorted(known, key=lambda index: (len(stems[index]), -known[index].added))
    matched: dict[str, int] = {}
    for move in MOVES:
        fitting = _named(move, {index: stems[index] for index in order})
        fitting.sort(key=lambda index: not known[index].added)  # added clips were asked for, so they come first
        suiting = (index for index in fitting if move not in UPRIGHT or _suits(move, motion_of(index)))
        if (best := next(suiting, None)) is not None:
            matched[move] = best
    for index in sorted(known, key=lambda index: -known[index].added):
        has_no_name = is_anonymous(known[index].name) or known[index].file
        if has_no_name and index not in matched.values() and not stems[index] & TELLING:
            motion = motion_of(index)
            if motion in ("idle", *GAITS):
                matched.setdefault(motion, index)
            elif motion == "unknown" and "run" not in matched:
                matched.setdefault("walk", index)
    return matched


def is_anonymous(name: str) -> bool:
    return _stems(name) <= ANONYMOUS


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


def _best_words(clip: Candidate, watch: Callable[[], Motion]) -> set[str]:
    """A clip's own name, or if that says nothing its file's, unless the motion belies it."""
    own, file = _stems(clip.name), _stems(clip.file)
    if not file or _moves_for(own) or own & TELLING:
        return own
    moves, motion = _moves_for(file), watch()
    if motion == "still" or (motion == "idle" and moves & set(GAITS)) or (motion in GAITS and "idle" in moves):
        return own
    if not moves and not clip.added:  # it is the character's name: dead_pirate.glb may well walk
        return own
    return file


def _moves_for(stems: set[str]) -> set[str]:
    return {move for move in MOVES if _named(move, {0: stems})}


def _named(move: str, stems: dict[int, set[str]]) -> list[int]:
    """The clips whose words fit a move, those with its best words first."""
    names = [set(name.split("+")) for name in MOVES[move].names.split()]
    return [index for words in names for index, has in stems.items() if words <= has and not (has - words) & TELLING]


def _suits(move: str, motion: Motion) -> bool:
    return motion != "low" and not (motion == "still" and move in GAITS)
