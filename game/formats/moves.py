"""Parses the scripted moves of a lecture step, such as ["turn_left 4", "wait 2", "about_face"]."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from game.formats.errors import InputError
from game.formats.events import ACTIONS, Event, Press, Release
from game.formats.values import known_name, number_between, quoted, within

TAP = 0.1  # seconds: the length of a move that has no time
_SHORTEST_SECONDS = 0.01
_LONGEST_SECONDS = 3600


class Move(NamedTuple):
    """A set of actions that are held together for some time."""

    actions: tuple[str, ...]  # empty for a wait
    seconds: float


def parse_moves(value: object) -> tuple[Move, ...]:
    """Parse a list of moves, or one string of moves separated by commas. Raises InputError for a mistake."""
    texts = value
    if isinstance(value, str):
        texts = [text for text in value.split(",") if text.strip()]
    if not isinstance(texts, list) or not all(isinstance(text, str) for text in texts):
        raise InputError(f'must be a list such as ["turn_left 4", "wait 2"], not {quoted(value)}.')
    return tuple(_parse_move(text) for text in texts)


def events_of(moves: Iterable[Move], start: float) -> list[tuple[float, Event]]:
    """Return the (time, event) pairs that play the moves one after another, from `start` seconds."""
    events: list[tuple[float, Event]] = []
    for actions, seconds in moves:
        events += [(start, Press(action)) for action in actions]
        start += seconds
        events += [(start, Release(action)) for action in actions]
    return events


def _parse_move(text: str) -> Move:
    """Parse text such as "forward + turn_left 2"."""
    words, *number = re.split(r"\s(?=[-\d.])", text.strip(), maxsplit=1)  # Split at the space before a number.
    seconds = TAP
    with within(quoted(text)):
        names = [known_name(word.strip(), ("wait", *ACTIONS), "move") for word in words.split("+")]
        if number:
            seconds = number_between(number[0].removesuffix("s"), _SHORTEST_SECONDS, _LONGEST_SECONDS)
    actions = tuple(name for name in names if name != "wait")
    return Move(actions, seconds)
