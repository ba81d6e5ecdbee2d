"""Choosing a clip for each move, from the clips' names, their files' names and their motion."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Literal, NamedTuple, TypeAlias

from game.animation.joint_names import words_of

Motion: TypeAlias = Literal["still", "idle", "walk", "run", "back", "low", "wander", "other", "unknown"]
"""What a clip appears to do.

"low" is sitting, lying or crouching. "wander" is travel that changes its direction or speed, as in an uncut recording
of an actor. "unknown" is for a model that has no legs.
"""


class Candidate(NamedTuple):
    """A clip that could be chosen for a move."""

    name: str
    file_stem: str = ""  # its file's name without the extension, if it is the only clip in that file that moves
    file_number: int = 0  # 0 for the model's own file, and then 1, 2... for the files that were added
    seconds: float = 0.0


class MoveRule(NamedTuple):
    """How to find a clip for one move."""

    names: str  # separated by spaces, best first. The words of one name are joined by "+"
    fallback: str | None  # the most similar move, whose clip is used if this move has none
    unless: str = ""  # words that rule a clip out for this move, unless the name that fits has them


MOVES = {
    "idle": MoveRule("idle stand survey breathe rest wait static", None, unless="walk run jog sprint"),
    "walk": MoveRule("walk move march trot fly", "run"),
    "run": MoveRule("run jog sprint dash gallop", "walk"),
    "back": MoveRule("walk+back step+back back", "walk"),
    "turn_left": MoveRule("turn+left turn", "idle", unless="walk run"),
    "turn_right": MoveRule("turn+right turn", "idle", unless="walk run"),
    "jump": MoveRule("jump jump+up hop leap", "fall", unless="end"),
    "run_jump": MoveRule("run+jump walk+jump leap", "jump"),
    "jump_left": MoveRule("jump+left side+jump", "jump"),
    "jump_right": MoveRule("jump+right side+jump", "jump"),
    "back_jump": MoveRule("back+jump back+flip", "jump"),
    "fall": MoveRule("fall jump+fall jump+idle jump+loop jump+down air", "jump", unless="rise start"),
    "land": MoveRule("land jump+land fall+land jump+end", "idle"),
    "roll": MoveRule("roll dodge+forward somersault", "run"),
    "hang": MoveRule("hang ledge climb+idle", "idle"),
    "shimmy_left": MoveRule("shimmy+left hang+left shimmy", "hang"),
    "shimmy_right": MoveRule("shimmy+right hang+right shimmy", "hang"),
    "pull_up": MoveRule("pull+up climb+up climb mantle hang+crouch", "vault", unless="idle"),
    "vault": MoveRule("vault mantle climb+up climb", "fall", unless="idle"),
    "slide": MoveRule("slide slide+down surf skid", "fall"),
}

# Groups of moves.
GAITS = ("walk", "run", "back")
UPRIGHT = ("idle", *GAITS, "turn_left", "turn_right")
ON_FOOT = (*UPRIGHT, "land")
JUMPS = ("jump", "run_jump", "jump_left", "jump_right", "back_jump")
AIRBORNE = (*JUMPS, "fall")
CLIMBS = ("pull_up", "vault")
AT_A_LEDGE = ("hang", "shimmy_left", "shimmy_right", *CLIMBS)
LASTING = ("idle", *GAITS, "hang", "shimmy_left", "shimmy_right", "slide")  # these have no natural end

LONGEST_ACTION = 6.0  # seconds. A longer clip for any other move is an uncut recording of several attempts

# fmt: off
# One of these words rules a clip out, unless the move's rule asks for that word. So "Sit_Idle" is not used for idle.
EXCLUDING_WORDS = frozenset({
    "back", "left", "right", "strafe", "jump", "land", "fall", "hang", "turn", "up", "sit", "lie", "death", "die",
    "dead", "attack", "hit", "swim", "crouch", "roll", "wheelchair", "crawl", "kneel", "sleep", "prone",
    "down", "climb", "slide",
})
# The stem of a word is its basic form. A word that is not listed here only loses any "ing" at its end.
STEMS = {
    "running": "run", "moving": "move", "jogging": "jog", "sliding": "slide", "idling": "idle", "hopping": "hop",
    "sitting": "sit", "swimming": "swim", "backward": "back", "backwards": "back", "backflip": "back flip",
    "pullup": "pull up", "l": "left", "r": "right", "walkcycle": "walk", "runcycle": "run", "breathing": "breathe",
    "bwd": "back", "fwd": "forward", "dying": "die", "runs": "run", "walks": "walk", "jumps": "jump", "flying": "fly",
    "seated": "sit", "lying": "lie", "laying": "lie", "crouched": "crouch", "shimmying": "shimmy",
    "rising": "rise", "ascend": "rise", "ascending": "rise", "descend": "down", "descending": "down",
    "upward": "up", "upwards": "up", "downward": "down", "downwards": "down",
}
# The words of the default names that programs give to clips.
DEFAULT_NAME_WORDS = frozenset({
    "clip", "take", "action", "anim", "animation", "armature", "mixamo", "com", "layer", "base", "scene", "default",
    "unreal", "nla", "track", "rig", "metarig", "all", "animations", "cinema", "d", "main",
})
# fmt: on


def match_clips(clips: Sequence[Candidate | None], motion_of: Callable[[int], Motion]) -> dict[str, int]:
    """Return the index of the best clip for each move that has one. A None in `clips` cannot be played.

    `motion_of` classifies the clip at an index. That is slow, so it is called only for clips that might be chosen.
    """
    playable = {index: clip for index, clip in enumerate(clips) if clip}
    stems = {index: _describing_stems(clip, partial(motion_of, index)) for index, clip in playable.items()}
    matched = _match_by_name(playable, stems, motion_of)

    # Unnamed clips may then take the moves that remain, starting with the file that was added last.
    for index in sorted(playable, key=lambda index: -playable[index].file_number):
        clip = playable[index]
        may_match_by_motion = is_unnamed(clip.name) or clip.file_stem != ""
        if not may_match_by_motion or index in matched.values() or stems[index] & EXCLUDING_WORDS:
            continue
        motion = motion_of(index)
        if motion == "idle" or motion in GAITS:
            matched.setdefault(motion, index)
        elif motion == "unknown" and "run" not in matched:
            matched.setdefault("walk", index)
    return matched


def is_unnamed(name: str) -> bool:
    """Return whether a clip's name is only a program's default, such as "Take 001" or "mixamo.com"."""
    return _stems_of(name) <= DEFAULT_NAME_WORDS


def names_an_action(name: str) -> bool:
    """Return whether a name, such as "Fast Run" or "Dying", describes something that a character does."""
    stems = _stems_of(name)
    return bool(_moves_fitted_by(stems) or stems & EXCLUDING_WORDS)


def stand_in(move: str, matched: Collection[str]) -> str:
    """Return `move` if it is in `matched`, or else its nearest fallback that is. The last resort is "idle"."""
    tried: list[str] = []
    nearest: str | None = move
    while nearest is not None and nearest not in tried:
        if nearest in matched:
            return nearest
        tried.append(nearest)
        nearest = MOVES[nearest].fallback
    return "idle"


def _match_by_name(
    clips: dict[int, Candidate], stems: dict[int, set[str]], motion_of: Callable[[int], Motion]
) -> dict[str, int]:
    # Among clips that fit equally well, prefer the one with the fewest words, and then the one added last.
    order = sorted(clips, key=lambda index: (len(stems[index]), -clips[index].file_number))
    matched = {}
    for move in MOVES:
        fitting = [index for words in _names_for(move) for index in order if _fits(stems[index], words, move)]
        # The user asked for the added clips, so they come before the model's own.
        fitting.sort(key=lambda index: clips[index].file_number == 0)
        for index in fitting:
            if move not in LASTING and clips[index].seconds > LONGEST_ACTION:
                continue
            if move not in UPRIGHT or _suits_upright_move(move, motion_of(index)):
                matched[move] = index
                break
    return matched


def _describing_stems(clip: Candidate, classify: Callable[[], Motion]) -> set[str]:
    """Return the stems of the clip's name. If those say nothing, use its file's name, unless the motion disagrees."""
    own_stems = _stems_of(clip.name)
    file_stems = _stems_of(clip.file_stem)
    if not file_stems or _moves_fitted_by(own_stems) or own_stems & EXCLUDING_WORDS:
        return own_stems
    file_moves = _moves_fitted_by(file_stems)
    if _contradicts(classify(), file_moves):
        return own_stems
    if not file_moves and clip.file_number == 0:  # the file is named after the character: dead_pirate.glb may walk
        return own_stems
    return file_stems


def _contradicts(motion: Motion, moves: set[str]) -> bool:
    """Return whether a clip with this motion cannot be the `moves` that its file's name suggests."""
    if motion == "idle":
        return not moves.isdisjoint(GAITS)
    if motion in GAITS:
        return "idle" in moves
    return motion == "still"


def _suits_upright_move(move: str, motion: Motion) -> bool:
    if motion == "still":
        return move not in GAITS
    return motion not in ("low", "wander")


def _stems_of(name: str) -> set[str]:
    stems = set()
    for word in words_of(name):
        stems.update(STEMS.get(word, word.removesuffix("ing")).split())
    return stems


def _names_for(move: str) -> list[set[str]]:
    """List the sets of words that name a move, best first."""
    return [set(name.split("+")) for name in MOVES[move].names.split()]


def _fits(stems: set[str], words: set[str], move: str) -> bool:
    """Return whether `stems` has all of `words`, and no other word that rules it out for the move."""
    other_words = stems - words
    is_ruled_out = other_words & EXCLUDING_WORDS or other_words.intersection(MOVES[move].unless.split())
    return words <= stems and not is_ruled_out


def _moves_fitted_by(stems: set[str]) -> set[str]:
    return {move for move in MOVES if any(_fits(stems, words, move) for words in _names_for(move))}
